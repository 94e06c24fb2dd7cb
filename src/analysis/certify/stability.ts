import { InputError } from '../../../ad/errors.js';
import { checkOptionKeys } from '../../../ad/option-checks.js';
import { totalMoles, type Mixture, type PhaseKind } from '../../../formulations/thermo/mixture.js';
import { checkMixture } from '../../../formulations/thermo/mixture-checks.js';
import { Budget, RUN_OPTION_KEYS, type RunOptions } from '../../solvers/budget.js';
import { leastDistance, type LeastDistance } from '../../solvers/global/tangent-plane/least-distance.js';
import {
  Run,
  SEARCH_LIMIT_KEYS,
  type IterationBounds,
  type SearchLimits,
} from '../../solvers/global/tangent-plane/run.js';

export interface StabilityOptions extends RunOptions, SearchLimits {
  /** The kind of phase to test; by default the one with the lower energy at this composition. */
  readonly phase?: PhaseKind;
}

export interface StabilityResult extends LeastDistance {
  /** `certified` when `distance` and `bound` are proved to be within the gap. */
  readonly status: 'certified' | 'limit';
  /** False: the trial phase is proved to lower G. True: no phase lies more than the gap below the plane. Else null. */
  readonly stable: boolean | null;
  readonly nodes: number;
  readonly seconds: number;
  readonly history: readonly IterationBounds[];
  readonly reason?: string;
}

const AMOUNT_RANGE = { smallest: 1e-200, largest: 1e50 };

/** Whether one phase of this composition would split. It takes moles or mole fractions, and ignores reactions. */
export async function stability(
  mixture: Mixture,
  composition?: readonly number[],
  options: StabilityOptions = {},
): Promise<StabilityResult> {
  checkMixture(mixture);
  checkOptionKeys(options, ['phase', ...SEARCH_LIMIT_KEYS, ...RUN_OPTION_KEYS]);
  const amounts = Array.from(composition ?? mixture.feed);
  checkComposition(mixture, amounts);
  checkPhase(mixture, options.phase);
  const budget = new Budget(options);
  const run = new Run(options, budget);
  const least = await leastDistance(structuredClone(mixture), amounts, options.phase, run);
  const isProved = least.distance - least.bound < run.gap;
  return {
    status: isProved ? 'certified' : 'limit',
    stable: least.distance < 0 ? false : isProved || null,
    ...least,
    nodes: run.cells,
    seconds: budget.seconds,
    history: run.history,
    ...(isProved ? {} : { reason: run.shortfall }),
  };
}

function checkComposition({ components }: Mixture, amounts: readonly number[]): void {
  if (amounts.length !== components.length) {
    throw new InputError(
      `the composition has ${amounts.length} ${amounts.length === 1 ? 'entry' : 'entries'}, not ${components.length}`,
      `Give one amount for each of ${components.join(', ')}`,
    );
  }
  const { smallest, largest } = AMOUNT_RANGE;
  const wrong = amounts.findIndex((n) => !(n === 0 || (typeof n === 'number' && n >= smallest && n <= largest)));
  if (wrong >= 0) {
    throw new InputError(
      `the composition has ${amounts[wrong]} of ${components[wrong]}`,
      `Give 0, or ${smallest} to ${largest}`,
    );
  }
  if (totalMoles(amounts) === 0)
    throw new InputError('the composition is all zero', 'Give some component a positive amount');
}

function checkPhase(mixture: Mixture, phase: PhaseKind | undefined): void {
  const kinds = [...(mixture.phases?.liquid === 0 ? [] : ['liquid']), ...(mixture.vapor ? ['vapor'] : [])];
  if (phase !== undefined && !kinds.includes(phase)) {
    throw new InputError(`the mixture has no phase of the kind "${phase}"`, `Choose ${kinds.join(' or ')}`);
  }
}
