import type { Box } from '../../../verify/box.js';
import { downhillStep } from './downhill.js';
import type { Surface } from './surface.js';

/** Mole fractions are kept at or above this, so that logarithms stay finite and products do not underflow. */
export const SMALLEST_FRACTION = 1e-150;
const LARGEST_LOG_STEP = 300;
const MAX_HALVINGS = 12;
/** The search in a cell ends once its slopes can cost no more than this share of the room above the target. */
const SHARE_OF_ROOM = 0.05;

/** Local minimization of a surface over a cell. It steps in ln x, so traces converge as fast as major components. */
export class Descent {
  /** The point reached. It is also the surface's last point. */
  readonly x: Float64Array;
  value = NaN;
  /** The multiplier of sum x = 1 in the linearization at x. */
  multiplier = NaN;

  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly trial: Float64Array;
  private readonly logStep: Float64Array;
  private readonly isMoving: Uint8Array;
  private readonly isLoose: Uint8Array;
  private readonly free: Int32Array;
  private readonly hessian: Float64Array;
  private readonly reduced: Float64Array;
  private readonly step: Float64Array;

  constructor(readonly surface: Surface) {
    const { size } = surface;
    const vector = (): Float64Array => new Float64Array(size);
    [this.x, this.lower, this.upper] = [vector(), vector(), vector()];
    [this.trial, this.logStep, this.step] = [vector(), vector(), vector()];
    [this.isMoving, this.isLoose] = [new Uint8Array(size), new Uint8Array(size)];
    [this.hessian, this.reduced] = [new Float64Array(size * size), new Float64Array(size * size)];
    this.free = new Int32Array(size);
  }

  /** Descends from `start` until the slopes are small beside the height above `target`, or beside `tolerance`. */
  minimize(box: Box, start: ArrayLike<number>, target: number, tolerance: number, maxRounds: number): void {
    for (let i = 0; i < this.x.length; i++) {
      this.lower[i] = Math.max(box.lower[i], SMALLEST_FRACTION);
      this.upper[i] = box.upper[i];
      this.x[i] = Math.max(start[i], SMALLEST_FRACTION);
    }
    this.isMoving.fill(1);
    this.project(this.x);
    this.value = this.surface.evaluate(this.x);
    for (let steps = 0; ; steps++) {
      const drop = this.linearDrop();
      if (!(drop > Math.max(tolerance, SHARE_OF_ROOM * (this.value - target))) || steps >= 2 * maxRounds) return;
      if (steps % 2 === 0) this.aimBySubstitution();
      else if (!this.aimByNewton()) continue;
      this.searchLine();
    }
  }

  /** How far the linearization at x falls within the cell; zero at a stationary point. Sets the multiplier. */
  private linearDrop(): number {
    const { x, lower, upper } = this;
    const { gradient } = this.surface;
    let least = Infinity;
    for (let k = 0; k < x.length; k++) {
      let drop = 0;
      for (let i = 0; i < x.length; i++) {
        const slope = gradient[i] - gradient[k];
        drop += slope * (x[i] - (slope > 0 ? lower[i] : upper[i]));
      }
      if (drop < least) {
        least = drop;
        this.multiplier = gradient[k];
      }
    }
    return least;
  }

  /** Successive substitution: the minimum if the activity coefficients stayed as they are. It finds the active bounds. */
  private aimBySubstitution(): void {
    for (let i = 0; i < this.x.length; i++) this.logStep[i] = this.multiplier - this.surface.gradient[i];
    this.isMoving.fill(1);
  }

  /** Newton's step among the fractions that are off their bounds, along e_j - e_m for the largest of them. */
  private aimByNewton(): boolean {
    const { x, free, hessian: H, reduced, step, logStep, surface } = this;
    const { size, gradient } = surface;
    let m = -1;
    for (let i = 0; i < size; i++) {
      this.isMoving[i] = x[i] > this.lower[i] && x[i] < this.upper[i] ? 1 : 0;
      if (this.isMoving[i] && (m < 0 || x[i] > x[m])) m = i;
    }
    let count = 0;
    for (let i = 0; i < size; i++) if (this.isMoving[i] && i !== m) free[count++] = i;
    if (count === 0) return false;
    surface.excessHessian(H);
    for (let row = 0; row < count; row++) {
      const i = free[row];
      step[row] = Math.sqrt(x[i]) * (gradient[i] - gradient[m]);
      for (let column = 0; column <= row; column++) {
        const j = free[column];
        const curvature = H[i * size + j] - H[i * size + m] - H[m * size + j] + H[m * size + m] + 1 / x[m];
        reduced[row * count + column] = Math.sqrt(x[i] * x[j]) * curvature + (i === j ? 1 : 0);
      }
    }
    downhillStep(reduced, step, count);
    logStep.fill(0);
    for (let row = 0; row < count; row++) {
      const root = Math.sqrt(x[free[row]]);
      logStep[free[row]] = step[row] / root;
      logStep[m] -= (step[row] * root) / x[m];
    }
    return true;
  }

  private searchLine(): void {
    const { x, trial, logStep, surface } = this;
    const allowed = this.value + surface.noise;
    for (let halvings = 0, length = 1; halvings < MAX_HALVINGS; halvings++, length /= 2) {
      for (let i = 0; i < x.length; i++) {
        trial[i] = x[i] * Math.exp(Math.max(-LARGEST_LOG_STEP, Math.min(LARGEST_LOG_STEP, length * logStep[i])));
      }
      this.project(trial);
      const value = surface.evaluate(trial);
      if (value <= allowed) {
        x.set(trial);
        this.value = value;
        return;
      }
    }
    surface.evaluate(x);
  }

  /** Scales the moving fractions by one factor, clipped to the cell, so that all add up to 1. */
  private project(y: Float64Array): void {
    const { lower, upper, isLoose } = this;
    isLoose.set(this.isMoving);
    for (let pass = 0; pass < y.length; pass++) {
      let room = 1;
      let loose = 0;
      for (let i = 0; i < y.length; i++) {
        if (isLoose[i]) loose += y[i];
        else room -= y[i];
      }
      const factor = room / loose;
      let over = 0;
      let under = 0;
      for (let i = 0; i < y.length; i++) {
        if (!isLoose[i]) continue;
        over += Math.max(0, factor * y[i] - upper[i]);
        under += Math.max(0, lower[i] - factor * y[i]);
      }
      // The bounds on the side with the larger violation are sure to be active in the result.
      for (let i = 0; i < y.length; i++) {
        if (!isLoose[i]) continue;
        const scaled = factor * y[i];
        const isClipped = over > under ? scaled > upper[i] : scaled < lower[i];
        if (isClipped) isLoose[i] = 0;
        if (isClipped || over === under) y[i] = Math.min(upper[i], Math.max(lower[i], scaled));
      }
      if (over === under) return;
    }
  }
}
