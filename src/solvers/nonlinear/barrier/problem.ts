import { norm1 } from '../../../linalg/vectors.js';
import type { Bounds } from './bounds.js';
import type { Iterate } from './iterate.js';
import type { Layout } from './layout.js';

/** Minimize f(x) subject to c(x) = 0 and bounds: the form in which the barrier method sees a problem. */
export interface BarrierProblem {
  readonly layout: Layout;
  readonly bounds: Bounds;
  /** Sets the point's objective and residuals. */
  evaluate(point: Iterate): void;
  /** Sets the point's gradient and Jacobian. False where they are undefined. */
  differentiate(point: Iterate): boolean;
  /** Writes the Hessian of f + y'c as entries on the functions' pattern, plus a diagonal over all variables. */
  curvature(point: Iterate, entries: Float64Array, diagonal: Float64Array): void;
  /** For an objective that depends on the barrier parameter: takes the new one, and brings the point up to date. */
  followBarrier?(mu: number, point: Iterate): void;
}

/** Evaluates all that the line search compares. False where a function is undefined. */
export function measure(problem: BarrierProblem, point: Iterate): boolean {
  problem.evaluate(point);
  point.infeasibility = norm1(point.residuals);
  point.barrier = problem.bounds.barrier(point);
  return Number.isFinite(point.objective + point.infeasibility + point.barrier);
}

/** Sets `trial` to `from` plus `length` times dx, and measures it. */
export function tryStep(
  problem: BarrierProblem,
  from: Iterate,
  dx: Float64Array,
  length: number,
  trial: Iterate,
): boolean {
  for (let j = 0; j < dx.length; j++) trial.x[j] = from.x[j] + length * dx[j];
  problem.bounds.advance(from, dx, length, trial);
  return measure(problem, trial);
}
