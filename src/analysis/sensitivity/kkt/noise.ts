/**
 * Tells zero from small without a unit of measure. Each equation is disturbed in proportion to the terms that it
 * sums, and whatever a solve makes of that disturbance is the noise of each entry.
 */
import { addProduct, addSymmetricProduct, addTransposedProduct } from '../../../linalg/products.js';
import { axpy } from '../../../linalg/vectors.js';
import type { Linearization, ParametricProgram } from '../program/program.js';
import { largestMagnitudes, magnitudes, shaken } from '../vectors.js';
import type { Drive, KktSystem, Step } from './kkt-system.js';

/** One number for each equation of the optimality conditions. */
export interface EquationSizes {
  readonly stationarity: Float64Array;
  readonly residuals: Float64Array;
}

/** Some hundreds of roundings. */
const STEP_NOISE = 1e-13;
/** An error that can be measured counts this many times in the noise. */
export const ERROR_MARGIN = 10;
/** Noise made from noise is smaller by the rounding unit each time. */
const MOST_SCALES = 4;
const EQUATIONS = ['stationarity', 'residuals'] as const;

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
  const errors = errorsOf(system, step, drive);
  const spurious = answersToEach(system, unmet(errors, sizes));
  // An equation whose terms are all noise shows that only by its own error.
  for (const part of EQUATIONS) axpy(ERROR_MARGIN / STEP_NOISE, errors[part], sizes[part]);
  const noise = envelope([...spurious, ...[1, 2].map((seed) => disturbance(system, sizes, STEP_NOISE, seed))]);
  axpy(STEP_NOISE, sizes.stationarity, noise.gradient);
  for (const part of ['primal', 'dual', 'residuals', 'gradient'] as const) {
    const values = step[part];
    for (let k = 0; k < values.length; k++) if (Math.abs(values[k]) <= noise[part][k]) values[k] = 0;
  }
  return step;
}

/** By how much a step misses each equation of the matrix. */
function errorsOf({ rows, variables, anchors }: KktSystem, step: Step, drive: Drive): EquationSizes {
  const stationarity = new Float64Array(step.primal.length);
  const residuals = new Float64Array(step.dual.length);
  for (const j of anchors) stationarity[j] = step.primal[j];
  for (const j of variables) {
    stationarity[j] = Math.abs(step.gradient[j] + stationarity[j] + (drive.stationarity?.[j] ?? 0));
  }
  for (const i of rows) residuals[i] = Math.abs(step.residuals[i]);
  return { stationarity, residuals };
}

/** `kept` in the equations whose error is over half their size, and 0 in the others. Undefined if there are none. */
function unmet(errors: EquationSizes, sizes: EquationSizes, kept = errors): EquationSizes | undefined {
  let found: EquationSizes | undefined;
  for (const part of EQUATIONS) {
    for (let k = 0; k < errors[part].length; k++) {
      if (!(errors[part][k] > sizes[part][k] / 2 && kept[part][k] > 0)) continue;
      found ??= {
        stationarity: new Float64Array(errors.stationarity.length),
        residuals: new Float64Array(errors.residuals.length),
      };
      found[part][k] = kept[part][k];
    }
  }
  return found;
}

/** A small error is lost in the rounding of a solve for larger ones, so those that were lost get a solve of their own. */
function answersToEach(system: KktSystem, errors: EquationSizes | undefined): Step[] {
  const answers: Step[] = [];
  for (let left = errors; left && answers.length < MOST_SCALES;) {
    const drive = {
      stationarity: shaken(left.stationarity, ERROR_MARGIN, 3),
      residuals: shaken(left.residuals, ERROR_MARGIN, -3),
    };
    const answer = system.solve(drive, 'rough');
    answers.push(answer);
    left = unmet(errorsOf(system, answer, drive), left, left);
  }
  return answers;
}
