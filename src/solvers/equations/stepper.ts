/** How every method turns a direction into a new point: within the bounds, and where the functions are defined. */
import { norm2, normInf } from '../../linalg/vectors.js';
import { Linearizer } from './linear-model.js';
import type { Residuals } from './residuals.js';
import type { EquationSystem, Point } from './system.js';

/** A variable that would overshoot its bound keeps at most this share of its distance from it. */
const SHARE_KEPT = 0.1;
/** An overshoot below this share of the distance is rounding error: the variable lands on its bound. */
const LANDING = 1e-9;
/** A bold step may raise the scaled residual to this many times its value, or this many times 1. */
const LARGEST_RISE = 100;
/** A bold step that gains nothing is cut to this scaled length. */
const LONGEST_LEAP = 1e3;
const MOST_HALVINGS = 40;
const SUFFICIENT_DECREASE = 1e-4;

/**
 * Where a variable ends that aims at `target`. An overshoot is reflected, not projected: a logarithm stays finite, and a
 * solution on the bound is still approached at Newton's rate.
 */
export function withinBounds(from: number, target: number, lower: number, upper: number): number {
  const bound = Math.min(upper, Math.max(lower, target));
  if (bound === target) return target;
  const share = Math.abs(target - bound) / Math.abs(from - bound);
  return share < LANDING ? bound : bound + Math.min(SHARE_KEPT, share) * (from - bound);
}

export class Stepper {
  readonly linearizer: Linearizer;

  constructor(
    readonly system: EquationSystem,
    readonly residualsAt: (point: Point) => Residuals,
    /** Resets the variables that a formulation added. */
    readonly complete?: (x: Float64Array) => void,
  ) {
    this.linearizer = new Linearizer(system);
  }

  /** |F|, and Infinity where F is undefined. */
  merit(point: Point): number {
    const norm = norm2(this.residualsAt(point).values);
    return Number.isNaN(norm) ? Infinity : norm;
  }

  /** x + length * step, kept within the bounds. */
  moved({ x }: Point, step: Float64Array, length = 1): Float64Array {
    const { lower, upper, scaling } = this.system;
    const next = x.slice();
    this.linearizer.free.forEach((j, column) => {
      next[j] = withinBounds(x[j], x[j] + length * step[column] * scaling.variableUnits[j], lower[j], upper[j]);
    });
    return next;
  }

  /** The point with its added variables reset, which carries them across any boundary that the step has crossed. */
  completedTrial(point: Point, step: Float64Array, length = 1): Point {
    const x = this.moved(point, step, length);
    this.complete?.(x);
    return this.system.at(x);
  }

  /** The better of the plain step and the completed one. */
  trial(point: Point, step: Float64Array, length = 1): Point {
    const completed = this.completedTrial(point, step, length);
    if (!this.complete) return completed;
    const plain = this.system.at(this.moved(point, step, length));
    return this.merit(plain) < this.merit(completed) ? plain : completed;
  }

  /** The whole step, even uphill; shortened only to stay in the domain, and short of an explosion. */
  leap(point: Point, step: Float64Array): Point | undefined {
    const merit = this.merit(point);
    const size = normInf(step);
    for (let halvings = 0, length = 1; size > 0 && halvings < MOST_HALVINGS; halvings++) {
      const trial = this.completedTrial(point, step, length);
      const allowed = length * size > LONGEST_LEAP ? merit : LARGEST_RISE * Math.max(1, merit);
      if (this.merit(trial) < allowed) return trial;
      length = Math.min(length / 2, LONGEST_LEAP / size);
    }
    return undefined;
  }

  /** Halves the step until |F| falls by a share of what a Newton step of that length promises (Armijo). */
  backtrack(point: Point, step: Float64Array, longest: number, shortest: number): Point | undefined {
    const merit = this.merit(point);
    for (let length = longest; length >= shortest; length /= 2) {
      const trial = this.trial(point, step, length);
      if (this.merit(trial) < (1 - SUFFICIENT_DECREASE * length) * merit) return trial;
    }
    return undefined;
  }
}
