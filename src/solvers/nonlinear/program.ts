import type { SmoothFunctions } from '../../../ad/compile/functions.js';
import type { Status } from '../status.js';

/** Bounds of this size or more count as absent, as they do in files written for other solvers. */
export const INFINITE_BOUND = 1e19;

/**
 * Minimize f(x) subject to rowLower <= c(x) <= rowUpper and lower <= x <= upper.
 * Bounds may be infinite; equal ones make an equation or fix a variable.
 */
export interface NonlinearProgram {
  /** The m rows of c, and then f as the last row. */
  readonly functions: SmoothFunctions;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  readonly start: Float64Array;
}

/** A point with multipliers y and z such that, at a solution, grad f + J' y + z = 0. */
export interface PrimalDualPoint {
  readonly x: Float64Array;
  /** y: positive at a row's upper bound, negative at its lower one. */
  readonly rowMultipliers: Float64Array;
  /** z: positive at a variable's upper bound, negative at its lower one. */
  readonly boundMultipliers: Float64Array;
}

export interface NonlinearOptions {
  /** The goal for the scaled error in the optimality conditions. The default is 1e-8. */
  readonly tolerance?: number;
  /** The default is 3000. */
  readonly maxIterations?: number;
  /** The solution of a similar program, used in place of `start`. It may violate the bounds. */
  readonly warmStart?: PrimalDualPoint;
}

export interface NonlinearResult extends PrimalDualPoint {
  readonly status: Extract<Status, 'local' | 'locally-infeasible' | 'limit' | 'failed'>;
  readonly objective: number;
  /** The largest violation of a row or a bound, unscaled. */
  readonly violation: number;
  readonly iterations: number;
  /** Why the run ended, when the status is not `local`; and else a warning. */
  readonly reason?: string;
  /** The objective fell without end along nearly feasible points. This suggests, but does not prove, unboundedness. */
  readonly diverged?: boolean;
}

/** The values of all rows at x, and the entries of their Jacobian. */
export function linearize(functions: SmoothFunctions, x: Float64Array): Record<'values' | 'jacobian', Float64Array> {
  const values = new Float64Array(functions.rowCount);
  const jacobian = new Float64Array(functions.jacobianPattern.columns.length);
  functions.jacobian(x, values, jacobian);
  return { values, jacobian };
}
