import { axpy, clamp, dot, norm1, normInf } from '../../../linalg/vectors.js';
import type { BarrierProblem } from './problem.js';
import { InertiaCorrection } from './inertia-correction.js';
import { Direction, Iterate } from './iterate.js';
import type { KktMatrix } from './kkt-matrix.js';
import { addTransposeProduct } from './layout.js';
import { NewtonSystem } from './newton-system.js';

/** Errors in the multipliers' equations are measured relative to their mean, once that exceeds this. */
const LARGE_MULTIPLIER = 100;
/** z stays within this factor of mu / distance. */
const KAPPA_SIGMA = 1e10;
/** A larger estimate of y is not trusted. */
const LARGEST_ESTIMATE = 1e3;

/**
 * The current point of a barrier problem and the Newton step from it, towards
 *
 *     gradient + J' y - sum_k side_k z_k = 0,    c(x) = 0,    distance_k z_k = mu.
 */
export class BarrierState {
  current: Iterate;
  trial: Iterate;
  mu = 0.1;
  readonly direction: Direction;
  readonly system: NewtonSystem;
  readonly correction: InertiaCorrection;
  private readonly work: Float64Array;
  private readonly dz: Float64Array;

  constructor(
    readonly problem: BarrierProblem,
    matrix: KktMatrix,
  ) {
    const { layout, bounds } = problem;
    this.current = new Iterate(layout, bounds.count);
    this.trial = new Iterate(layout, bounds.count);
    this.direction = new Direction(layout);
    this.system = new NewtonSystem(matrix, layout);
    this.correction = new InertiaCorrection(this.system);
    this.work = new Float64Array(this.current.x.length);
    this.dz = new Float64Array(bounds.count);
  }

  /** The fraction of the way to a bound that a step may go. */
  get tau(): number {
    return clamp(1 - this.mu, 0.99, 1 - 1e-12);
  }

  phi(point: Iterate): number {
    return point.objective + this.mu * point.barrier;
  }

  /** The larger of the scaled errors in the first two equations. */
  equationError(): number {
    const { y, z, residuals } = this.current;
    const meanMultiplier = (norm1(y) + norm1(z)) / Math.max(1, y.length + z.length);
    const dualError = normInf(this.dualResiduals(this.current)) / Math.max(1, meanMultiplier / LARGE_MULTIPLIER);
    return Math.max(dualError, normInf(residuals));
  }

  /** The scaled error in distance z = target. */
  complementarityError(target: number): number {
    const { z, distance } = this.current;
    let largest = 0;
    for (let k = 0; k < z.length; k++) largest = Math.max(largest, Math.abs(distance[k] * z[k] - target));
    return largest / Math.max(1, norm1(z) / Math.max(1, z.length) / LARGE_MULTIPLIER);
  }

  /** The 1-norm of all three equations. */
  totalError(point: Iterate): number {
    let sum = point.infeasibility + norm1(this.dualResiduals(point));
    for (let k = 0; k < point.z.length; k++) sum += Math.abs(point.distance[k] * point.z[k] - this.mu);
    return sum;
  }

  /** Puts the Hessian of the barrier problem and the Jacobian at the current point into the system. */
  loadMatrix(): void {
    const { system, current } = this;
    const { variable, count } = this.problem.bounds;
    this.problem.curvature(current, system.matrix.hessian, system.diagonal);
    for (let k = 0; k < count; k++) system.diagonal[variable[k]] += current.z[k] / current.distance[k];
    system.setJacobian(current.jacobian);
  }

  /** False if no shift makes the system solvable. */
  computeDirection(): boolean {
    const { system, current, direction, mu, work: barrierGradient } = this;
    const { variable, side, damping, count } = this.problem.bounds;
    this.alignRowMultipliers();
    this.loadMatrix();
    barrierGradient.set(current.gradient);
    for (let k = 0; k < count; k++) {
      barrierGradient[variable[k]] += mu * side[k] * (damping[k] - 1 / current.distance[k]);
    }
    const { top, bottom } = system;
    top.set(barrierGradient);
    addTransposeProduct(this.problem.layout, current.jacobian, current.y, top);
    for (let j = 0; j < top.length; j++) top[j] = -top[j];
    for (let i = 0; i < bottom.length; i++) bottom[i] = -current.residuals[i];
    if (!this.correction.solve(mu, direction)) return false;
    direction.slope = dot(barrierGradient, direction.dx);
    return true;
  }

  /** Computes the step of z that goes with dx, and returns the longest length, at most 1, that keeps z positive. */
  longestDualStep(dx: Float64Array): number {
    const { variable, side } = this.problem.bounds;
    const { z, distance } = this.current;
    const { dz, mu, tau } = this;
    let length = 1;
    for (let k = 0; k < z.length; k++) {
      dz[k] = (mu - z[k] * side[k] * dx[variable[k]]) / distance[k] - z[k];
      if (length * dz[k] < -tau * z[k]) length = (-tau * z[k]) / dz[k];
    }
    return length;
  }

  /** Sets the multipliers of the trial point. Call `longestDualStep` first. */
  advanceMultipliers(dy: Float64Array, rowLength: number, boundLength: number): void {
    const { current, trial, dz, mu } = this;
    for (let i = 0; i < dy.length; i++) trial.y[i] = current.y[i] + rowLength * dy[i];
    for (let k = 0; k < dz.length; k++) {
      const central = mu / trial.distance[k];
      trial.z[k] = clamp(current.z[k] + boundLength * dz[k], central / KAPPA_SIGMA, central * KAPPA_SIGMA);
    }
  }

  /**
   * Where the step of x was cut far shorter than that of z, y must not lag with it: this moves the trial point's y on
   * along dy, by at most `length`, to where the first equation is best met.
   */
  catchUpRowMultipliers(dy: Float64Array, length: number): void {
    const { trial } = this;
    const change = this.system.top.fill(0);
    addTransposeProduct(this.problem.layout, trial.jacobian, dy, change);
    const best = -dot(this.dualResiduals(trial), change) / dot(change, change);
    if (best > 0) axpy(Math.min(best, length), dy, trial.y);
  }

  acceptTrial(): void {
    [this.current, this.trial] = [this.trial, this.current];
  }

  /** Sets y to the least-squares solution of the first equation, or to 0 if that is large or not unique. */
  estimateRowMultipliers(): void {
    const { system, current, direction } = this;
    current.y.fill(0);
    if (current.y.length === 0) return;
    system.matrix.hessian.fill(0);
    system.diagonal.fill(1);
    system.setJacobian(current.jacobian);
    if (system.factor(0, 0).negative !== current.y.length) return;
    system.top.set(this.dualResiduals(current));
    system.bottom.fill(0);
    system.solve(direction);
    if (!(normInf(direction.dy) <= LARGEST_ESTIMATE)) return;
    for (let i = 0; i < current.y.length; i++) current.y[i] = -direction.dy[i];
  }

  /**
   * At a solution the y of an inequality is the multiplier of its slack's bound. On the way it can take the other
   * sign, which turns the row's curvature upside down. Such a y is set from z, if that makes the Newton system convex.
   */
  private alignRowMultipliers(): void {
    const { variableCount, slackRow, slackSign } = this.problem.layout;
    const { variable, side, count } = this.problem.bounds;
    const { y, z, gradient } = this.current;
    let before: Float64Array | undefined;
    for (let k = count - 1; k >= 0 && variable[k] >= variableCount; k--) {
      const j = variable[k];
      const row = slackRow[j - variableCount];
      const aligned = slackSign[j - variableCount] * side[k] * z[k];
      if (y[row] * aligned >= 0 || gradient[j] !== 0 || this.problem.layout.isLinearRow[row]) continue;
      if (variable[k - 1] === j || (k + 1 < count && variable[k + 1] === j)) continue;
      before ??= y.slice();
      y[row] = aligned;
    }
    if (!before) return;
    this.loadMatrix();
    if (this.system.factor(0, 0).positive < variableCount) y.set(before);
  }

  private dualResiduals(point: Iterate): Float64Array {
    const { variable, side, count } = this.problem.bounds;
    const { work } = this;
    work.set(point.gradient);
    addTransposeProduct(this.problem.layout, point.jacobian, point.y, work);
    for (let k = 0; k < count; k++) work[variable[k]] -= side[k] * point.z[k];
    return work;
  }
}
