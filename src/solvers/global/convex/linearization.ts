import type { Affine, ConvexFunctions, Subproblem } from './subproblem.js';

/** Covers the rounding errors of a sum, relative to the magnitudes of its terms. */
const ROUNDING = 8 * Number.EPSILON;
/** A row counts as met when it is off by this share of its variation over the box. */
const FEASIBLE_SHARE = 1e-9;

export function zeros(length: number): number[] {
  return new Array<number>(length).fill(0);
}

/**
 * The values and gradients of a subproblem at one point, in coordinates u that run from 0 to 1 across its box.
 * The rows are c - limits, then the cuts, and last the objective.
 */
export class Linearization {
  readonly size: number;
  readonly objectiveRow: number;
  readonly widths: number[] = [];
  readonly point: Float64Array;
  readonly values: number[];
  readonly gradients: number[][] = [];
  /** For each row, the size of the terms that its value is summed from. */
  private readonly magnitudes: number[];
  private readonly residual: number[];

  /** `raw` is scratch space for the kernels' values and Jacobian. */
  constructor(
    readonly shared: ConvexFunctions,
    readonly problem: Subproblem,
    private readonly raw: { values: Float64Array; entries: Float64Array },
  ) {
    this.size = problem.lower.length;
    this.objectiveRow = shared.isEquation.length + (problem.cuts?.length ?? 0);
    for (let j = 0; j < this.size; j++) this.widths.push(problem.upper[j] - problem.lower[j]);
    for (let r = 0; r <= this.objectiveRow; r++) this.gradients.push(zeros(this.size));
    this.point = new Float64Array(this.size);
    this.values = zeros(this.objectiveRow + 1);
    this.magnitudes = zeros(this.objectiveRow + 1);
    this.residual = zeros(this.size);
  }

  get objective(): number {
    return this.values[this.objectiveRow];
  }

  isEquation(row: number): boolean {
    return row < this.shared.isEquation.length && this.shared.isEquation[row];
  }

  isDropped(row: number): boolean {
    return row < this.shared.isEquation.length && this.problem.limits?.[row] === Infinity;
  }

  /** False if a value or a derivative is not finite at u. */
  moveTo(u: ArrayLike<number>): boolean {
    const { point, widths, objectiveRow } = this;
    const { lower, upper, cost, cuts = [], limits } = this.problem;
    for (let j = 0; j < this.size; j++) point[j] = Math.min(upper[j], lower[j] + widths[j] * u[j]);
    this.shared.functions.jacobian(point, this.raw.values, this.raw.entries);
    const count = this.shared.isEquation.length;
    for (let r = 0; r < count; r++) if (!this.isDropped(r)) this.load(r, r, limits ? limits[r] : 0);
    for (let k = 0; k < cuts.length; k++) {
      this.clear(count + k);
      this.add(count + k, cuts[k]);
    }
    this.load(objectiveRow, count, 0);
    if (cost) this.add(objectiveRow, cost);
    return this.magnitudes.every(Number.isFinite);
  }

  private clear(row: number): void {
    const gradient = this.gradients[row];
    for (let j = 0; j < gradient.length; j++) gradient[j] = 0;
    this.values[row] = this.magnitudes[row] = 0;
  }

  private load(row: number, source: number, limit: number): void {
    const { rowStart, columns } = this.shared.functions.jacobianPattern;
    const { values, entries } = this.raw;
    this.clear(row);
    let magnitude = Math.abs(values[source]) + Math.abs(limit);
    for (let p = rowStart[source]; p < rowStart[source + 1]; p++) {
      const j = columns[p];
      if (this.widths[j] === 0) continue;
      this.gradients[row][j] = entries[p] * this.widths[j];
      magnitude += Math.abs(entries[p] * this.point[j]);
    }
    this.values[row] = values[source] - limit;
    this.magnitudes[row] = magnitude;
  }

  private add(row: number, { slopes, offset }: Affine): void {
    const gradient = this.gradients[row];
    let [value, magnitude] = [offset, Math.abs(offset)];
    for (let j = 0; j < slopes.length; j++) {
      gradient[j] += slopes[j] * this.widths[j];
      value += slopes[j] * this.point[j];
      magnitude += Math.abs(slopes[j] * this.point[j]);
    }
    this.values[row] += value;
    this.magnitudes[row] += magnitude;
  }

  /** How much the tangent of a row varies over the box. */
  variation(row: number): number {
    const gradient = this.gradients[row];
    let total = 0;
    for (let j = 0; j < gradient.length; j++) total += Math.abs(gradient[j]);
    return total;
  }

  /** How far rounding may have moved a row's value. */
  noise(row: number): number {
    return ROUNDING * this.magnitudes[row];
  }

  isViolated(row: number): boolean {
    const excess = this.isEquation(row) ? Math.abs(this.values[row]) : this.values[row];
    return excess > 0 && excess > FEASIBLE_SHARE * this.variation(row) + this.noise(row);
  }

  isFeasible(): boolean {
    for (let r = 0; r < this.objectiveRow; r++) if (this.isViolated(r)) return false;
    return true;
  }

  /**
   * The least value on the box of the tangent of the Lagrangian at u. The Lagrangian is convex, so this is a lower
   * bound on the subproblem for any u and any multipliers of the right sign. With no weight on the objective, a
   * positive value proves that there is no feasible point.
   */
  dualBound(u: ArrayLike<number>, multipliers: ArrayLike<number>, objectiveWeight = 1): number {
    const { residual, size, objectiveRow } = this;
    let bound = 0;
    for (let j = 0; j < size; j++) residual[j] = 0;
    for (let r = 0; r <= objectiveRow; r++) {
      const weight = r < objectiveRow ? multipliers[r] : objectiveWeight;
      const gradient = this.gradients[r];
      bound += weight * this.values[r] - Math.abs(weight) * this.noise(r);
      for (let j = 0; j < size; j++) residual[j] += weight * gradient[j];
    }
    for (let j = 0; j < size; j++) bound += residual[j] * (residual[j] > 0 ? -u[j] : 1 - u[j]);
    return Number.isNaN(bound) ? -Infinity : bound;
  }
}
