/** The convex subproblems of a search over boxes. They share their functions, and differ in all that is linear. */
import type { SmoothFunctions } from '../../../../ad/compile/functions.js';

export interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** Convex rows c, and then a convex objective f as the last row. The rows that are equations are affine. */
export interface ConvexFunctions {
  readonly functions: SmoothFunctions;
  readonly isEquation: readonly boolean[];
  /** Whether every row is affine in the variables that the boxes leave free. */
  readonly isLinear: boolean;
}

/** slopes'z + offset. */
export interface Affine {
  readonly slopes: readonly number[];
  readonly offset: number;
}

/** Minimize f(z) + cost(z) over a finite box, subject to c(z) <= limits (or = limits) and cuts(z) <= 0. */
export interface Subproblem extends Box {
  readonly cost?: Affine;
  readonly cuts?: readonly Affine[];
  /** Zero by default. Infinity drops a row. */
  readonly limits?: ArrayLike<number>;
}

/** When to stop. */
export interface Goal {
  /** A bound that reaches this is good enough. */
  readonly cutoff: number;
  /** So is one within this of the minimum. */
  readonly tolerance: number;
  /** Whether the box will be split if its bound falls short. Then a rough bound will do. */
  readonly canSplit?: boolean;
}

export interface SubproblemResult {
  /** Holds however far `point` is from the minimum. Infinity if the subproblem is infeasible. */
  readonly bound: number;
  readonly point?: Float64Array;
  /** Of the rows c. Those of inequalities are not negative. */
  readonly multipliers?: Float64Array;
  /** Whether the goal was met. */
  readonly isSettled: boolean;
}

/** A box that stays open will be split anyway, so its bound may miss this share of the way to the cutoff. */
const OPEN_BOX_SLACK = 0.02;

/** Whether the bound meets the goal, given the objective at a feasible point. */
export function isCloseEnough(objective: number, bound: number, { cutoff, tolerance, canSplit }: Goal): boolean {
  const slack = canSplit && cutoff < Infinity ? OPEN_BOX_SLACK * (cutoff - objective) : 0;
  return objective - bound <= Math.max(tolerance, slack);
}

export function centreOf({ lower, upper }: Box): Float64Array {
  return lower.map((least, j) => (least + upper[j]) / 2);
}

export function clampedTo({ lower, upper }: Box, point: Float64Array): Float64Array {
  return point.map((value, j) => Math.min(upper[j], Math.max(lower[j], value)));
}

/** The least and the greatest value on a box. */
export function extremesOf({ slopes, offset }: Affine, { lower, upper }: Box): [number, number] {
  let [least, most] = [offset, offset];
  for (let j = 0; j < slopes.length; j++) {
    least += slopes[j] * (slopes[j] > 0 ? lower[j] : upper[j]);
    most += slopes[j] * (slopes[j] > 0 ? upper[j] : lower[j]);
  }
  return [least, most];
}
