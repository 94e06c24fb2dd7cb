import type { SmoothFunctions } from '../../../ad/compile/functions.js';
import type { Status } from '../status.js';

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

export interface NonlinearResult extends PrimalDualPoint {
  readonly status: Extract<Status, 'local' | 'locally-infeasible' | 'limit' | 'failed'>;
  readonly objective: number;
  /** The largest violation of a row or a bound, unscaled. */
  readonly violation: number;
  readonly iterations: number;
  /** Why the run ended, when the status is not `local`. */
  readonly reason?: string;
  /** The objective fell without end along nearly feasible points. This suggests, but does not prove, unboundedness. */
  readonly diverged?: boolean;
}
