import { withCapacity } from '../arrays.js';
import type { Inertia } from '../symmetric.js';

/**
 * L and the inverse of D, in the order of elimination. Step k eliminates `variable[k]`; its column of L, without the
 * unit diagonal and without zeros, is `rows` and `entries` over `columnStart[k] .. columnStart[k + 1]`.
 */
export class LdlFactors {
  readonly variable: Int32Array;
  readonly columnStart: Int32Array;
  rows: Int32Array;
  entries: Float64Array;
  readonly inverseDiagonal: Float64Array;
  /** Entry (k + 1, k) of the inverse of D: not zero exactly where a 2x2 pivot starts. */
  readonly inverseCoupling: Float64Array;
  steps = 0;
  positive = 0;
  negative = 0;

  constructor(size: number, expectedEntries: number) {
    this.variable = new Int32Array(size);
    this.columnStart = new Int32Array(size + 1);
    this.rows = new Int32Array(expectedEntries);
    this.entries = new Float64Array(expectedEntries);
    this.inverseDiagonal = new Float64Array(size);
    this.inverseCoupling = new Float64Array(size);
  }

  clear(): void {
    this.steps = this.positive = this.negative = 0;
  }

  inertia(): Inertia {
    const { positive, negative } = this;
    return { positive, negative, zero: this.variable.length - positive - negative };
  }

  /** Makes room for `count` more entries of L. */
  reserve(count: number): void {
    const length = this.columnStart[this.steps] + count;
    if (length <= this.rows.length) return;
    this.rows = withCapacity(this.rows, length);
    this.entries = withCapacity(this.entries, length);
  }

  /** Closes a step whose `count` entries have been written. */
  finishStep(variable: number, count: number, inverseDiagonal: number, inverseCoupling: number): void {
    const k = this.steps++;
    this.variable[k] = variable;
    this.columnStart[k + 1] = this.columnStart[k] + count;
    this.inverseDiagonal[k] = inverseDiagonal;
    this.inverseCoupling[k] = inverseCoupling;
  }

  /** x := (L D L')^-1 x. */
  solve(x: Float64Array): void {
    this.solveLower(x);
    this.solveDiagonal(x);
    this.solveUpper(x);
  }

  private solveLower(x: Float64Array): void {
    const { variable, columnStart, rows, entries, steps } = this;
    for (let k = 0; k < steps; k++) {
      const value = x[variable[k]];
      if (value === 0) continue;
      for (let p = columnStart[k], end = columnStart[k + 1]; p < end; p++) x[rows[p]] -= entries[p] * value;
    }
  }

  private solveDiagonal(x: Float64Array): void {
    const { variable, inverseDiagonal, inverseCoupling, steps } = this;
    for (let k = 0; k < steps; k++) {
      const i = variable[k];
      const coupling = inverseCoupling[k];
      if (coupling === 0) {
        x[i] *= inverseDiagonal[k];
        continue;
      }
      const j = variable[k + 1];
      const first = x[i];
      x[i] = inverseDiagonal[k] * first + coupling * x[j];
      x[j] = coupling * first + inverseDiagonal[++k] * x[j];
    }
  }

  private solveUpper(x: Float64Array): void {
    const { variable, columnStart, rows, entries, steps } = this;
    for (let k = steps - 1; k >= 0; k--) {
      let sum = 0;
      for (let p = columnStart[k], end = columnStart[k + 1]; p < end; p++) sum += entries[p] * x[rows[p]];
      x[variable[k]] -= sum;
    }
  }
}
