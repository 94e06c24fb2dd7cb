/**
 * The exact penalty function mu = omega f + sum_i |violation of row i| + sum over the pairs of min(a, b).
 * Each variable, each row and f is measured in a unit of its own, which is fixed at the start.
 */
import type { NonlinearProgram } from '../nonlinear/program.js';
import type { Pair } from './standard-form.js';

export interface PairedProgram extends NonlinearProgram {
  readonly pairs: readonly Pair[];
}

/** A point with its rows, the objective last, and their Jacobian. */
export interface Linearization {
  readonly x: Float64Array;
  readonly values: Float64Array;
  readonly entries: Float64Array;
}

/** It must be below the inverse of the largest multiplier, but the smaller it is, the more steps curvature spoils. */
const FIRST_WEIGHT = 0.1;
/** A row that is flat at the start says little about its size elsewhere. */
const SMALLEST_ROW_UNIT = 1e-4;
/** A row cannot be closed more tightly than this part of the magnitude of its terms. */
const ROUNDING = 4e-15;

export function linearize({ functions }: NonlinearProgram, x: Float64Array): Linearization | undefined {
  const values = new Float64Array(functions.rowCount);
  const entries = new Float64Array(functions.jacobianPattern.columns.length);
  functions.jacobian(x, values, entries);
  return values.every(Number.isFinite) && entries.every(Number.isFinite) ? { x, values, entries } : undefined;
}

export class PenaltyFunction {
  /** omega */
  weight = FIRST_WEIGHT;
  /** The weight of the pairs beside the rows. */
  pairWeight = 1;
  /** The number of constraint rows, which is also the index of the objective's. */
  readonly rowCount: number;
  readonly variableUnit: Float64Array;
  /** The largest change of the row for a unit step in one variable. */
  readonly rowUnit: Float64Array;

  constructor(
    readonly program: PairedProgram,
    start: Linearization,
  ) {
    const { lower, upper, functions } = program;
    const { rowStart, columns } = functions.jacobianPattern;
    this.rowCount = functions.rowCount - 1;
    this.variableUnit = start.x.map((value, j) => Math.min(Math.max(1, Math.abs(value)), upper[j] - lower[j] || 1));
    this.rowUnit = start.values.map((_, i) => {
      let largest = 0;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const j = columns[k];
        if (lower[j] < upper[j]) largest = Math.max(largest, Math.abs(start.entries[k]) * this.variableUnit[j]);
      }
      return largest === 0 ? 1 : Math.max(largest, SMALLEST_ROW_UNIT);
    });
  }

  value(x: Float64Array, values: Float64Array): number {
    return this.weight * this.objective(values) + this.infeasibility(x, values);
  }

  objective(values: Float64Array): number {
    return values[this.rowCount] / this.rowUnit[this.rowCount];
  }

  infeasibility(x: Float64Array, values: Float64Array): number {
    const { variableUnit: unit } = this;
    let total = 0;
    for (let i = 0; i < this.rowCount; i++) total += this.excess(i, values[i]) / this.rowUnit[i];
    for (const [a, b] of this.program.pairs) total += this.pairWeight * Math.min(x[a] / unit[a], x[b] / unit[b]);
    return total;
  }

  /** The largest violation, in the model's own units. */
  violation({ x, values }: Linearization): number {
    let most = 0;
    for (let i = 0; i < this.rowCount; i++) most = Math.max(most, this.excess(i, values[i]));
    return this.program.pairs.reduce((worst, [a, b]) => Math.max(worst, Math.min(x[a], x[b])), most);
  }

  /** Each row holds to the tolerance, both in its own unit and as written, or else to rounding error. */
  isFeasible({ x, values, entries }: Linearization, tolerance: number): boolean {
    const { rowStart, columns } = this.program.functions.jacobianPattern;
    for (let i = 0; i < this.rowCount; i++) {
      let magnitude = 0;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) magnitude += Math.abs(entries[k] * x[columns[k]]);
      if (this.excess(i, values[i]) > tolerance * Math.min(1, this.rowUnit[i]) + ROUNDING * magnitude) return false;
    }
    return this.program.pairs.every(([a, b]) => Math.min(x[a], x[b]) <= tolerance);
  }

  /** The rows at `target` according to the linearization. */
  predict({ x, values, entries }: Linearization, target: Float64Array): Float64Array {
    const { rowStart, columns } = this.program.functions.jacobianPattern;
    return values.map((value, i) => {
      let change = 0;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) change += entries[k] * (target[columns[k]] - x[columns[k]]);
      return value + change;
    });
  }

  /** The largest move of a variable, in its unit. */
  distance(from: Float64Array, to: Float64Array): number {
    return from.reduce((most, value, j) => Math.max(most, Math.abs(to[j] - value) / this.variableUnit[j]), 0);
  }

  /** For each pair, the variable that is nearer to 0. */
  zeroSides(x: Float64Array): number[] {
    const { variableUnit: unit } = this;
    return this.program.pairs.map(([a, b]) => (x[a] / unit[a] < x[b] / unit[b] ? a : b));
  }

  private excess(row: number, value: number): number {
    return Math.max(0, this.program.rowLower[row] - value, value - this.program.rowUpper[row]);
  }
}
