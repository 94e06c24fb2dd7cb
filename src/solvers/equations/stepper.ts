/** How every method turns a direction into a new point: within the bounds, and where the functions are defined. */
import { axpy, norm2, normInf } from '../../linalg/vectors.js';
import type { LinearModel } from './linear-model.js';
import { Linearizer } from './linearizer.js';
import type { Residuals } from './residuals.js';
import type { EquationSystem, Point } from './system.js';

/** A variable that would overshoot its bound keeps at most this share of its distance from it. */
const SHARE_KEPT = 0.03;
/** An overshoot below this share of the distance is rounding error: the variable lands on its bound. */
const LANDING = 1e-9;
/** A leap may raise the scaled residual to this many times its value, or this many times 1. */
const LARGEST_RISE = 100;
/** A leap that gains nothing is cut to this scaled length. */
const LONGEST_LEAP = 1e3;
const MOST_HALVINGS = 40;
/** A leap that leaves more than this share of the residual meets a rival, damped by these weights times |F|^2. */
const GOOD_GAIN = 0.25;
const WEIGHT_AT_BOUNDS = 1e-4;
const WEIGHT_AT_OVERSHOOT = 0.1;
/** Beyond this many variables the damping falls with their number, as the least singular value of a network does. */
const SMALL_SYSTEM = 20;
/** Against a leap that goes uphill, which may be crossing a jump, the rival must leave at most this share. */
const OVERSHOOT_GAIN = 0.5;
/** A leap that changes the residual by less than this share is stuck. */
const STUCK = 0.05;
/** A leap that leaves more than this share of the residual is tried at up to this many times its length. */
const FAST_GAIN = 0.1;
const LONGEST_STRETCH = 8;
const MOST_BOUND_PASSES = 3;
const SUFFICIENT_DECREASE = 1e-4;

/**
 * Where a variable ends that aims at `target`. An overshoot is reflected, not projected: a logarithm stays finite, and a
 * solution on the bound is still approached at Newton's rate.
 */
function withinBounds(from: number, target: number, lower: number, upper: number): number {
  const bound = Math.min(upper, Math.max(lower, target));
  if (bound === target) return target;
  const share = Math.abs(target - bound) / Math.abs(from - bound);
  return share < LANDING ? bound : bound + Math.min(SHARE_KEPT, share) * (from - bound);
}

export class Stepper {
  readonly linearizer: Linearizer;
  /** Each is valid until the scaling changes. */
  private readonly merits = new WeakMap<Point, { merit: number; updates: number }>();

  constructor(
    readonly system: EquationSystem,
    private readonly residualsAt: (system: EquationSystem, point: Point) => Residuals,
    /** Resets the variables that a formulation added. */
    private readonly complete?: (x: Float64Array) => void,
  ) {
    this.linearizer = new Linearizer(system);
  }

  modelAt(point: Point): LinearModel {
    return this.linearizer.linearize(this.residualsAt(this.system, point));
  }

  /** |F|; Infinity where F is undefined, and for no point. */
  merit(point?: Point): number {
    if (!point) return Infinity;
    const { updates } = this.system.scaling;
    const known = this.merits.get(point);
    if (known?.updates === updates) return known.merit;
    const norm = norm2(this.residualsAt(this.system, point).values);
    const merit = Number.isNaN(norm) ? Infinity : norm;
    this.merits.set(point, { merit, updates });
    return merit;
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

  /** The columns, among the first `count` variables, that the step takes out of their bounds. */
  overshooting({ x }: Point, step: Float64Array, count = this.system.userCount): number[] {
    const { lower, upper, scaling } = this.system;
    const columns: number[] = [];
    this.linearizer.free.forEach((j, column) => {
      const target = x[j] + step[column] * scaling.variableUnits[j];
      if (j < count && (target < lower[j] || target > upper[j])) columns.push(column);
    });
    return columns;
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

  /** A leap along the step, unless bounds or curvature spoil it and a damped step does better. */
  boldStep(point: Point, model: LinearModel, step = model.newtonStep()): Point | undefined {
    const leapt = this.stretched(point, step, this.leap(point, step));
    const [before, after] = [this.merit(point), this.merit(leapt)];
    if (after < GOOD_GAIN * before) return leapt;
    const rivalFor = (weight: number): Point | undefined =>
      this.leap(
        point,
        this.boundedStep(point, model, weight * (Math.min(1, before) * Math.min(1, SMALL_SYSTEM / step.length)) ** 2),
      );
    if (this.overshooting(point, step).length > 0) {
      const rival = rivalFor(WEIGHT_AT_BOUNDS);
      const isStuck = Math.abs(after - before) < STUCK * before;
      return rival && (isStuck || this.merit(rival) < after) ? rival : leapt;
    }
    const rival = after > before ? rivalFor(WEIGHT_AT_OVERSHOOT) : undefined;
    return this.merit(rival) < OVERSHOOT_GAIN * before ? rival : leapt;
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

  /**
   * The damped step, solved again for the other variables after holding those that a bound stops. Added variables are
   * not held: one that turns negative marks a crossing, which completion carries out.
   */
  boundedStep(point: Point, model: LinearModel, damping: number): Float64Array {
    const { free } = this.linearizer;
    const isHeld = new Uint8Array(free.length);
    const heldStep = new Float64Array(free.length);
    for (let pass = 1; ; pass++) {
      const residuals = model.times(heldStep);
      axpy(1, model.residuals, residuals);
      const step = model.damped(damping, isHeld)(residuals);
      axpy(1, heldStep, step);
      const stopped = this.overshooting(point, step).filter((column) => !isHeld[column]);
      if (stopped.length === 0 || pass === MOST_BOUND_PASSES) return step;
      const reached = this.moved(point, step);
      for (const column of stopped) {
        const j = free[column];
        heldStep[column] = (reached[j] - point.x[j]) / this.system.scaling.variableUnits[j];
        isHeld[column] = 1;
      }
    }
  }

  /** Newton's step falls short by a constant factor near a pole or a multiple root. So it is doubled while that gains. */
  private stretched(point: Point, step: Float64Array, whole?: Point): Point | undefined {
    const share = this.merit(whole) / this.merit(point);
    if (!(share > FAST_GAIN && share < 1)) return whole;
    let best = whole;
    for (let length = 2; length <= LONGEST_STRETCH; length *= 2) {
      const trial = this.completedTrial(point, step, length);
      if (!(this.merit(trial) < this.merit(best))) break;
      best = trial;
    }
    return best;
  }

  /** The point with its added variables reset, which carries them across any boundary that the step has crossed. */
  private completedTrial(point: Point, step: Float64Array, length: number): Point {
    const x = this.moved(point, step, length);
    this.complete?.(x);
    return this.system.at(x);
  }
}
