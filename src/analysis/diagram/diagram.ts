import { InputError, NotApplicableError } from '../../../ad/errors.js';
import { checkCount, checkFlag, checkOptionKeys, checkPositive } from '../../../ad/option-checks.js';
import { temperatureDependentKey, type Mixture } from '../../../formulations/thermo/mixture.js';
import { checkMixture } from '../../../formulations/thermo/mixture-checks.js';
import { Budget, RUN_OPTION_KEYS, type RunOptions } from '../../solvers/budget.js';
import { gibbsCurve, temperatureDiagram } from './binary.js';
import { runDiagramTask, type DiagramPart, type DiagramTask, type Perform } from './task.js';
import { ternaryDiagram } from './ternary.js';
import type { DiagramGeometry, PhaseDiagram } from './types.js';

export interface DiagramOptions extends Omit<RunOptions, 'onProgress'> {
  /** Neighbouring tie lines are at most 1 / resolution apart. 40 by default. */
  readonly resolution?: number;
  /** The ends of a T-x diagram in K; by default around the boiling points, or around the mixture's temperature. */
  readonly temperatureRange?: readonly [number, number];
  /** Draws a binary's Gibbs curve at its temperature, even if a T-x diagram could be drawn. */
  readonly isothermal?: boolean;
  readonly gap?: number;
  /** The total grows as the diagram finds where to look. */
  readonly onProgress?: (progress: { readonly done: number; readonly total: number }) => void;
}

/** Runs tasks, on this thread or on others, and calls `onDone` after each. */
export type TaskRunner = (tasks: readonly DiagramTask[], onDone: () => void) => Promise<DiagramPart[]>;

const DEFAULT_RESOLUTION = 40;
const RESOLUTIONS = { least: 4, most: 400 };
/** K */
const MARGINS = { belowBoiling: 25, aboveBoiling: 10, aroundTemperature: 60 };
export const NOT_RUN: DiagramPart = { ties: [], triangles: [], equilibria: 0, isComplete: false };

/** The phase diagram of two or three components. Every tie line in it is a certified equilibrium. */
export function phaseDiagram(mixture: Mixture, options: DiagramOptions = {}): Promise<PhaseDiagram> {
  return phaseDiagramWith(undefined, mixture, options);
}

/** The same, with the work handed to `runner` if there is one. */
export async function phaseDiagramWith(
  runner: TaskRunner | undefined,
  mixture: Mixture,
  options: DiagramOptions,
): Promise<PhaseDiagram> {
  checkDrawable(mixture, options);
  const budget = new Budget({ timeLimit: options.timeLimit, signal: options.signal });
  const deadline = Date.now() + 1000 * budget.secondsLeft;
  const run = runner ?? inTurn(budget, options.signal);
  const tally = { done: 0, total: 0, equilibria: 0, isComplete: true };
  const perform: Perform = async (work) => {
    tally.total += work.length;
    const tasks = work.map((each) => ({ mixture, work: each, gap: options.gap, deadline }));
    const onDone = (): void => {
      tally.done++;
      options.onProgress?.({ done: tally.done, total: tally.total });
    };
    const parts = budget.isSpent ? work.map(() => NOT_RUN) : await run(tasks, onDone);
    tally.equilibria += parts.reduce((total, part) => total + part.equilibria, 0);
    tally.isComplete &&= parts.every((part) => part.isComplete);
    return parts;
  };
  const geometry = await draw(mixture, options, perform);
  return {
    status: tally.isComplete ? 'certified' : 'limit',
    name: mixture.name ?? mixture.components.join(', '),
    components: mixture.components,
    temperature: geometry.temperatureRange ? undefined : mixture.temperature,
    pressure: mixture.pressure,
    ...geometry,
    equilibria: tally.equilibria,
    seconds: budget.seconds,
  };
}

function inTurn(budget: Budget, signal?: AbortSignal): TaskRunner {
  return async (tasks, onDone) => {
    const parts: DiagramPart[] = [];
    for (const task of tasks) {
      parts.push((await budget.shouldStop()) ? NOT_RUN : await runDiagramTask(task, signal));
      onDone();
    }
    return parts;
  };
}

function draw(mixture: Mixture, options: DiagramOptions, perform: Perform): Promise<DiagramGeometry> {
  const { resolution = DEFAULT_RESOLUTION, temperatureRange } = options;
  const obstacle = whyIsothermal(mixture, options);
  if (obstacle === undefined) {
    const range = temperatureRange ?? defaultRange(mixture);
    checkRange(mixture, range);
    return temperatureDiagram(perform, range, resolution);
  }
  if (temperatureRange) {
    throw new InputError(`a range of temperatures is given, but ${obstacle}`, 'Leave the range out');
  }
  return mixture.components.length === 3 ? ternaryDiagram(perform, resolution) : gibbsCurve(mixture, perform);
}

function whyIsothermal(mixture: Mixture, { isothermal }: DiagramOptions): string | undefined {
  if (mixture.components.length === 3) return 'a ternary diagram holds at one temperature';
  if (isothermal) return 'the diagram is to be isothermal';
  if (mixture.vapor?.formation) return 'vapor.formation holds at one temperature only';
  return temperatureDependentKey(mixture) ? undefined : 'no parameter of the mixture depends on the temperature';
}

function defaultRange({ vapor, pressure = NaN, temperature = NaN }: Mixture): [number, number] {
  const antoine = vapor?.antoine ?? [];
  const coldest = Math.max(0, ...antoine.map(([, , C]) => -C)) + 1;
  const boiling = antoine
    .map(([A, B, C]) => B / (A - Math.log10(pressure)) - C)
    .filter((T) => T > coldest && T < Infinity);
  const [from, to] =
    boiling.length > 0
      ? [Math.min(...boiling) - MARGINS.belowBoiling, Math.max(...boiling) + MARGINS.aboveBoiling]
      : [Math.max(temperature / 2, temperature - MARGINS.aroundTemperature), temperature + MARGINS.aroundTemperature];
  return [Math.max(coldest, Math.floor(from)), Math.ceil(to)];
}

function checkRange(mixture: Mixture, range: readonly [number, number]): void {
  const [from, to] = range.length === 2 ? range : [NaN, NaN];
  if (!(from > 0 && from < to && to < Infinity)) {
    throw new InputError(`the temperatures run from ${from} to ${to}`, 'Give two temperatures in K, the lower first');
  }
  checkMixture({ ...mixture, temperature: from });
}

function checkDrawable(mixture: Mixture, options: DiagramOptions): void {
  checkMixture(mixture);
  checkOptionKeys(options, ['resolution', 'temperatureRange', 'isothermal', 'gap', ...RUN_OPTION_KEYS]);
  checkFlag('isothermal', options.isothermal);
  checkPositive('the gap', options.gap);
  checkCount('the resolution', options.resolution, RESOLUTIONS.least, RESOLUTIONS.most);
  const size = mixture.components.length;
  if (size !== 2 && size !== 3) {
    throw new NotApplicableError(
      `a diagram takes 2 or 3 components, and the mixture has ${size}`,
      'Use certify for one feed at a time',
    );
  }
  if (mixture.elements) {
    throw new NotApplicableError(
      'the mixture reacts, so its mole fractions are not free to be axes',
      'Remove elements to draw it without reactions',
    );
  }
  if ((mixture.phases?.liquid ?? size) < size) {
    throw new NotApplicableError(
      'a diagram shows every phase that forms, and phases.liquid caps them',
      'Remove phases',
    );
  }
}
