import { type BarrierProblem, measure } from './barrier/problem.js';
import type { Bounds } from './barrier/bounds.js';
import type { Iterate } from './barrier/iterate.js';
import { type Layout, sizeOf } from './barrier/layout.js';
import type { ScaledProblem } from './scaled-problem.js';

/** rho, the weight of the violation. */
export const VIOLATION_WEIGHT = 1000;

/**
 * The problem of least violation near a point r. Each row gets two more slacks, its excess p and its shortfall n:
 *
 *     minimize rho sum (p + n) + sqrt(mu) / 2 sum ((x - r) / max(1, |r|))^2
 *     subject to c(x) - p + n = 0, p >= 0, n >= 0, and the bounds on x.
 *
 * Its variables and its bounds begin with those of the original problem.
 */
export class RestorationProblem implements BarrierProblem {
  readonly layout: Layout;
  readonly bounds: Bounds;
  /** The rows that are not ignored. The r-th has its p at `firstElastic + 2 r`, and its n next. */
  private readonly rows: number[] = [];
  private readonly firstElastic: number;
  private readonly centre: Float64Array;
  private readonly closeness: Float64Array;
  private proximity = 0;

  constructor(
    private readonly original: ScaledProblem,
    { variables }: Iterate,
  ) {
    const { layout } = original;
    for (let i = 0; i < layout.rowCount; i++) if (!layout.isIgnoredRow[i]) this.rows.push(i);
    const slackCount = layout.slackRow.length;
    const slackRow = new Int32Array(slackCount + 2 * this.rows.length);
    const slackSign = new Int8Array(slackRow.length).fill(-1);
    slackRow.set(layout.slackRow);
    this.firstElastic = sizeOf(layout);
    this.bounds = original.bounds.extended(2 * this.rows.length);
    for (let e = 0; e < 2 * this.rows.length; e++) {
      slackRow[slackCount + e] = this.rows[e >> 1];
      if (e % 2 === 1) slackSign[slackCount + e] = 1;
      this.bounds.addRange(this.firstElastic + e, 0, Infinity, 0, false);
    }
    this.layout = { ...layout, slackRow, slackSign };
    this.centre = variables.slice();
    this.closeness = variables.map((value) => 1 / Math.max(1, value * value));
  }

  evaluate(point: Iterate): void {
    const { rows, firstElastic, centre, closeness } = this;
    const { x, residuals } = point;
    this.original.evaluate(point);
    // The search must stay where the original objective is defined.
    if (!Number.isFinite(point.objective)) return;
    let violation = 0;
    for (let r = 0, e = firstElastic; r < rows.length; r++, e += 2) {
      residuals[rows[r]] += x[e + 1] - x[e];
      violation += x[e] + x[e + 1];
    }
    let squares = 0;
    for (let j = 0; j < centre.length; j++) squares += closeness[j] * (x[j] - centre[j]) ** 2;
    point.objective = VIOLATION_WEIGHT * violation + 0.5 * this.proximity * squares;
  }

  differentiate(point: Iterate): boolean {
    const { centre, closeness, proximity } = this;
    if (!this.original.differentiate(point)) return false;
    for (let j = 0; j < centre.length; j++) point.gradient[j] = proximity * closeness[j] * (point.x[j] - centre[j]);
    point.gradient.fill(VIOLATION_WEIGHT, this.firstElastic);
    return true;
  }

  curvature(point: Iterate, entries: Float64Array, diagonal: Float64Array): void {
    this.original.weightedHessian(point, 0, entries);
    diagonal.fill(0);
    for (let j = 0; j < this.centre.length; j++) diagonal[j] = this.proximity * this.closeness[j];
  }

  followBarrier(mu: number, point: Iterate): void {
    this.proximity = Math.sqrt(mu);
    measure(this, point);
    this.differentiate(point);
  }

  /** Gives p, n and their multipliers the values that solve the barrier problem while x is held. */
  centreElastics(point: Iterate, mu: number): void {
    const firstBound = this.original.bounds.count;
    const half = mu / (2 * VIOLATION_WEIGHT);
    this.original.evaluate(point);
    this.rows.forEach((row, r) => {
      const residual = point.residuals[row];
      const size = Math.abs(residual) / 2;
      const smaller = half + (half * half) / (Math.hypot(size, half) + size);
      for (let e = 2 * r; e < 2 * r + 2; e++) {
        const value = smaller + Math.max(0, e % 2 === 0 ? residual : -residual);
        point.x[this.firstElastic + e] = point.distance[firstBound + e] = value;
        point.z[firstBound + e] = mu / value;
      }
    });
    this.followBarrier(mu, point);
  }
}
