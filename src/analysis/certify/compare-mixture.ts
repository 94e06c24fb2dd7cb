/** Local multistart, the methods of McDonald and Floudas, and the tangent plane method on one mixture. */
import { InputError, NotApplicableError, suggest } from '../../../ad/errors.js';
import { checkCount, checkList, checkOptionKeys, checkPositive } from '../../../ad/option-checks.js';
import { sizeOf } from '../../../formulations/model/parts.js';
import { liquidCount, type Mixture, type PhaseMoles } from '../../../formulations/thermo/mixture.js';
import { checkMixture } from '../../../formulations/thermo/mixture-checks.js';
import { Budget, RUN_OPTION_KEYS, type RunOptions } from '../../solvers/budget.js';
import { loadLinearBackend } from '../../solvers/linear/backend.js';
import type { LinearBackendName } from '../../solvers/linear/program.js';
import { DEFAULT_ROW_SECONDS } from '../compare.js';
import { certify } from './certify.js';
import { FORMULATION_OF, rowOf, type Finding, type MixtureRow, type MixtureSolver } from './mixture-row.js';
import { multistart } from './multistart.js';
import {
  describeLimit,
  FORM_OF,
  liquidsToPostulate,
  solveByPaperMethod,
  unrestrictedMinimum,
} from './paper-methods.js';
import { PhaseModel } from './phase-model.js';

const OPTION_KEYS = ['solvers', 'formulations', 'gap', 'starts', 'seed', 'lp', 'onRun', ...RUN_OPTION_KEYS];
/** As many as McDonald and Floudas tried. */
const DEFAULT_STARTS = 100;

/** `timeLimit` is for each row. */
export interface MixtureCompareOptions extends RunOptions {
  /** Only these; by default all. */
  readonly solvers?: readonly string[];
  readonly formulations?: readonly string[];
  /** In G/RT per mole of feed. By default each method takes its own. */
  readonly gap?: number;
  /** The random starts of the local solver; 100 by default. */
  readonly starts?: number;
  readonly seed?: number;
  readonly lp?: LinearBackendName;
  /** Called before each row, with its name and how many rows of how many are done. */
  readonly onRun?: (name: string, done: number, total: number) => void;
}

export interface MixtureCompareResult {
  readonly rows: readonly MixtureRow[];
}

export async function compareMixture(
  given: Mixture,
  options: MixtureCompareOptions = {},
): Promise<MixtureCompareResult> {
  checkMixture(given);
  checkOptionKeys(options, OPTION_KEYS);
  checkPositive('the gap', options.gap);
  checkCount('the seed', options.seed);
  checkCount('the number of starts', options.starts, 1);
  const solvers = solversNamed(options);
  const mixture = structuredClone(given);
  const { timeLimit = DEFAULT_ROW_SECONDS, signal, onProgress } = options;
  const limits = { timeLimit, signal, onProgress };
  // These come first, so that no row's time includes them.
  await loadLinearBackend(options.lp);
  const free = await unrestrictedMinimum(mixture, Infinity, new Budget({ timeLimit, signal }));

  const findings: Finding[] = [];
  for (const solver of solvers) {
    options.onRun?.(`${FORMULATION_OF[solver]} / ${solver}`, findings.length, solvers.length);
    const clock = new Budget();
    const finding = await runSolver(solver, mixture, free.phases, options, limits).catch(asRefusal);
    findings.push({ ...finding, seconds: clock.seconds });
  }
  const least = Math.min(...findings.map(({ objective }) => objective ?? Infinity));
  return { rows: findings.map((finding, k) => rowOf(mixture, solvers[k], finding, least)) };
}

function solversNamed({ solvers = [], formulations = [] }: MixtureCompareOptions): MixtureSolver[] {
  const all = Object.keys(FORMULATION_OF) as MixtureSolver[];
  checkNames('solver', solvers, all);
  checkNames('formulation', formulations, Object.values(FORMULATION_OF));
  const allows = (names: readonly string[], name: string): boolean => names.length === 0 || names.includes(name);
  const chosen = all.filter((solver) => allows(solvers, solver) && allows(formulations, FORMULATION_OF[solver]));
  if (chosen.length > 0) return chosen;
  throw new InputError(
    `${solvers.join(', ')} cannot solve the formulation ${formulations.join(', ')}`,
    'Name only one of the two',
  );
}

function checkNames(kind: string, names: readonly string[], known: readonly string[]): void {
  checkList(`the ${kind}s`, names);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new InputError(`a mixture has no ${kind} "${unknown}"`, suggest(unknown, known));
}

function asRefusal(error: unknown): Finding {
  if (error instanceof NotApplicableError) return { status: 'not-applicable', reason: error.reason };
  throw error;
}

/** `freePhases` are those that form without a cap. */
async function runSolver(
  solver: MixtureSolver,
  mixture: Mixture,
  freePhases: readonly PhaseMoles[],
  options: MixtureCompareOptions,
  limits: RunOptions,
): Promise<Finding> {
  const { gap, lp } = options;
  const liquids = liquidsToPostulate(mixture, freePhases);
  if (solver === 'multistart') return searchLocally(mixture, liquids, options, new Budget(limits));
  if (solver !== 'tangent-plane') {
    const result = await solveByPaperMethod(mixture, solver, { gap, lp }, new Budget(limits));
    const size = sizeOf(new PhaseModel(mixture, FORM_OF[solver], liquids).model);
    return { ...result, size, relaxation: result.history[0]?.bound };
  }
  if (liquidCount(freePhases) <= liquids) return certify(mixture, { ...limits, gap, lp });
  const reason = `it cannot keep to the cap of ${liquids}, as ${liquidCount(freePhases)} liquids form without it`;
  return { status: 'not-applicable', reason };
}

async function searchLocally(
  mixture: Mixture,
  liquids: number,
  { starts = DEFAULT_STARTS, seed = 1 }: MixtureCompareOptions,
  budget: Budget,
): Promise<Finding> {
  const phaseModel = new PhaseModel(mixture, 'direct', liquids);
  const { best, objectives, iterations } = await multistart(phaseModel, starts, seed, budget);
  return {
    ...best,
    status: best ? 'local' : objectives.length < starts ? 'limit' : 'failed',
    reason: `${best ? 'the best' : 'no minimum'} from ${objectives.length} random starts, over ${describeLimit(liquids)}`,
    size: sizeOf(phaseModel.model),
    iterations,
    objectives,
  };
}
