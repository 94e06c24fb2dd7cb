/**
 * Tells zero from small without a unit of measure. Each equation is disturbed in proportion to the terms that it
 * sums, and whatever a solve makes of that disturbance is the noise of each entry.
 */
import { axpy } from '../../linalg/vectors.js';
import {
  addProduct,
  addSymmetricProduct,
  addTransposedProduct,
  largestMagnitudes,
  magnitudes,
} from './guarded-products.js';
import { randomVector, type Drive, type KktSystem, type Step } from './kkt-system.js';
import type { Linearization, ParametricProgram } from './program.js';

/** One number for each equation of the optimality conditions. */
export interface EquationSizes {
  readonly stationarity: Float64Array;
  readonly residuals: Float64Array;
}

/** Some hundreds of roundings. */
const STEP_NOISE = 1e-13;

/** |H| |primal| + |J'| |dual| and |J| |primal|, plus the sizes of the drive. */
export function termSizes(
  program: ParametricProgram,
  at: Linearization,
  { primal, dual }: Pick<Step, 'primal' | 'dual'>,
  drive: Drive,
): EquationSizes {
  const [jacobian, moves] = [magnitudes(at.jacobian), magnitudes(primal)];
  const stationarity = magnitudes(drive.stationarity ?? new Float64Array(primal.length));
  const residuals = magnitudes(drive.residuals ?? new Float64Array(dual.length));
  addSymmetricProduct(program.hessianPattern, magnitudes(at.hessian), moves, stationarity);
  addTransposedProduct(program.jacobianPattern, jacobian, magnitudes(dual), stationarity);
  addProduct(program.jacobianPattern, jacobian, moves, residuals);
  return { stationarity, residuals };
}

/** The answer to one random disturbance of this relative size. */
export function disturbance(system: KktSystem, sizes: EquationSizes, level: number, seed: number): Step {
  return system.solve(
    { stationarity: shaken(sizes.stationarity, level, seed), residuals: shaken(sizes.residuals, level, -seed) },
    'rough',
  );
}

function shaken(sizes: Float64Array, level: number, seed: number): Float64Array {
  const draws = randomVector(sizes.length, seed);
  for (let k = 0; k < draws.length; k++) draws[k] *= level * sizes[k];
  return draws;
}

/** The largest size of each entry among some steps. */
export function envelope(steps: readonly Step[]): Step {
  const largest = (part: keyof Step): Float64Array => largestMagnitudes(steps.map((step) => step[part]));
  return {
    primal: largest('primal'),
    dual: largest('dual'),
    residuals: largest('residuals'),
    gradient: largest('gradient'),
  };
}

/** A solve in which every entry that rounding alone explains is exactly 0. */
export function solveCleanly(system: KktSystem, drive: Drive): Step {
  const step = system.solve(drive);
  const sizes = termSizes(system.program, system.at, step, drive);
  // An equation whose terms are all noise shows that only by its own residual.
  const { residuals, stationarity } = sizes;
  for (const i of system.rows) residuals[i] += (10 * Math.abs(step.residuals[i])) / STEP_NOISE;
  const anchors = new Set(system.anchors);
  for (const j of system.variables) {
    const pull = anchors.has(j) ? step.primal[j] : 0;
    stationarity[j] += (10 * Math.abs(step.gradient[j] + pull + (drive.stationarity?.[j] ?? 0))) / STEP_NOISE;
  }
  const noise = envelope([1, 2].map((seed) => disturbance(system, sizes, STEP_NOISE, seed)));
  axpy(STEP_NOISE, stationarity, noise.gradient);
  for (const part of ['primal', 'dual', 'residuals', 'gradient'] as const) {
    const values = step[part];
    for (let k = 0; k < values.length; k++) if (Math.abs(values[k]) <= noise[part][k]) values[k] = 0;
  }
  return step;
}
