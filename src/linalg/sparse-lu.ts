import type { SparsePattern } from '../../ad/compile/functions.js';
import { InputError } from '../../ad/errors.js';
import { withCapacity } from './arrays.js';
import { columnOrder } from './minimum-degree.js';
import { multiply, transposePattern } from './products.js';

/** Among the rows within this factor of the largest candidate, the shortest becomes the pivot. */
const PIVOT_THRESHOLD = 0.25;
/** The pivots of the last factorization are kept as long as they stay within this factor. */
const REUSE_THRESHOLD = 0.05;
/** A pivot this small against its column of U raises the question whether it is rounding noise. */
const SUSPECT = 1e-8;
/** A matrix whose condition number exceeds this under every scaling is singular to working precision. */
const LARGEST_CONDITION = 1e13;
const POWER_SWEEPS = 3;

/** Sparse columns, appended one after another. */
class Columns {
  readonly start: Int32Array;
  indices: Int32Array = new Int32Array(0);
  entries: Float64Array = new Float64Array(0);

  constructor(size: number) {
    this.start = new Int32Array(size + 1);
  }

  reserve(length: number): void {
    this.indices = withCapacity(this.indices, length);
    this.entries = withCapacity(this.entries, length);
  }
}

/**
 * P R A Q = L U for a square sparse matrix, column by column with threshold partial pivoting (Gilbert and Peierls,
 * 1988). Q is chosen once for sparsity, and R scales each row to a unit sum. Later factorizations keep the pivots and
 * patterns of the one before, up to the first column where that would be unstable.
 */
export class SparseLu {
  private readonly size: number;
  private readonly byColumn: ReturnType<typeof transposePattern>;
  private readonly order: Int32Array;
  private readonly rowScale: Float64Array;
  /** L is indexed by the rows of A, and U by steps, in an order in which they can be applied. */
  private readonly lower: Columns;
  private readonly upper: Columns;
  private readonly pivots: Float64Array;
  private readonly pivotRow: Int32Array;
  /** The step at which each row became a pivot; -1 before. */
  private readonly stepOf: Int32Array;
  private steps = 0;
  private isRegular = false;
  /** The column in hand, dense; all zeros between steps. */
  private readonly column: Float64Array;
  private readonly work: Float64Array;
  private readonly visitedAt: Int32Array;
  private readonly path: Int32Array;
  private readonly resumeAt: Int32Array;

  constructor(private readonly pattern: SparsePattern) {
    const size = (this.size = pattern.rowStart.length - 1);
    if (pattern.columns.some((j) => j < 0 || j >= size)) {
      throw new InputError(`a matrix of ${size} rows has a column outside 0 to ${size - 1}`, 'Give a square matrix');
    }
    this.byColumn = transposePattern(pattern, size);
    this.order = columnOrder(pattern, size);
    this.lower = new Columns(size);
    this.upper = new Columns(size);
    this.rowScale = new Float64Array(size);
    this.pivots = new Float64Array(size);
    this.column = new Float64Array(size);
    this.work = new Float64Array(size);
    this.pivotRow = new Int32Array(size);
    this.stepOf = new Int32Array(size).fill(-1);
    this.visitedAt = new Int32Array(size);
    this.path = new Int32Array(size);
    this.resumeAt = new Int32Array(size);
  }

  /** A matrix with a NaN or infinite entry counts as singular. Solves with a singular matrix give NaN. */
  factor(entries: Float64Array): 'regular' | 'singular' {
    const isScaled = this.scaleRows(entries);
    let k = 0;
    while (isScaled && k < this.steps && this.repeatStep(k, entries)) k++;
    while (this.steps > k) this.stepOf[this.pivotRow[--this.steps]] = -1;
    this.visitedAt.fill(-1);
    while (isScaled && this.steps < this.size && this.newStep(this.steps, entries)) this.steps++;
    this.isRegular = this.steps === this.size;
    this.isRegular &&= !(this.hasSuspectPivot() && this.isIllConditioned(entries));
    return this.isRegular ? 'regular' : 'singular';
  }

  /** b := A^-1 b. */
  solve(b: Float64Array): void {
    const { size, lower, upper, work } = this;
    if (!this.isRegular) return void b.fill(NaN);
    for (let i = 0; i < size; i++) b[i] *= this.rowScale[i];
    for (let k = 0; k < size; k++) subtractColumn(lower, k, (work[k] = b[this.pivotRow[k]]), b);
    for (let k = size - 1; k >= 0; k--) subtractColumn(upper, k, (b[this.order[k]] = work[k] / this.pivots[k]), work);
  }

  private scaleRows(entries: Float64Array): boolean {
    const { rowStart } = this.pattern;
    for (let i = 0; i < this.size; i++) {
      let sum = 0;
      for (let p = rowStart[i]; p < rowStart[i + 1]; p++) sum += Math.abs(entries[p]);
      if (!(sum < Infinity && 1 / sum < Infinity)) return false;
      this.rowScale[i] = 1 / sum;
    }
    return true;
  }

  private repeatStep(k: number, entries: Float64Array): boolean {
    this.eliminate(k, entries);
    const largest = this.largestCandidate(k);
    return this.finishStep(k, Math.abs(this.column[this.pivotRow[k]]) >= REUSE_THRESHOLD * largest);
  }

  private newStep(k: number, entries: Float64Array): boolean {
    this.findPattern(k);
    this.eliminate(k, entries);
    const { indices, start } = this.lower;
    const { rowStart } = this.pattern;
    const floor = PIVOT_THRESHOLD * this.largestCandidate(k);
    let best = -1;
    let bestScore = Infinity;
    for (let p = start[k]; p < start[k + 1]; p++) {
      const i = indices[p];
      const size = Math.abs(this.column[i]);
      // Length decides, and size breaks a tie.
      const score = rowStart[i + 1] - rowStart[i] + (floor > 0 ? floor / size : 0);
      if (size >= floor && score < bestScore) [best, bestScore] = [p, score];
    }
    if (best < 0) {
      this.column.fill(0);
      return false;
    }
    this.pivotRow[k] = indices[best];
    indices[best] = indices[--start[k + 1]];
    if (!this.finishStep(k, true)) return false;
    this.stepOf[this.pivotRow[k]] = k;
    return true;
  }

  /** The rows that column k reaches in the graph of L, by depth-first search: pivots go to U, the others to L. */
  private findPattern(k: number): void {
    const { lower, upper, stepOf, visitedAt, path, resumeAt } = this;
    const { rowStart, columns: rows } = this.byColumn;
    let lowerEnd = lower.start[k];
    let upperEnd = upper.start[k];
    lower.reserve(lowerEnd + this.size - k);
    upper.reserve(upperEnd + k);
    const { indices, start } = lower;
    let depth = -1;
    for (let root = rowStart[this.order[k]], end = rowStart[this.order[k] + 1]; root < end || depth >= 0;) {
      if (depth >= 0 && resumeAt[depth] === start[path[depth] + 1]) {
        upper.indices[upperEnd++] = path[depth--];
        continue;
      }
      const i = depth < 0 ? rows[root++] : indices[resumeAt[depth]++];
      if (visitedAt[i] === k) continue;
      visitedAt[i] = k;
      if (stepOf[i] < 0) {
        indices[lowerEnd++] = i;
      } else {
        path[++depth] = stepOf[i];
        resumeAt[depth] = start[stepOf[i]];
      }
    }
    lower.start[k + 1] = lowerEnd;
    upper.start[k + 1] = upperEnd;
  }

  /** Solves with L for column k. That gives its part of U, and leaves the candidates for the pivot in `column`. */
  private eliminate(k: number, entries: Float64Array): void {
    const { column, lower, upper, pivotRow, rowScale } = this;
    const { rowStart, columns: rows, source } = this.byColumn;
    const j = this.order[k];
    for (let p = rowStart[j]; p < rowStart[j + 1]; p++) column[rows[p]] += entries[source[p]] * rowScale[rows[p]];
    for (let p = upper.start[k + 1] - 1; p >= upper.start[k]; p--) {
      const step = upper.indices[p];
      const value = (upper.entries[p] = column[pivotRow[step]]);
      column[pivotRow[step]] = 0;
      subtractColumn(lower, step, value, column);
    }
  }

  private largestCandidate(k: number): number {
    const { indices, start } = this.lower;
    let largest = 0;
    for (let p = start[k]; p < start[k + 1]; p++) largest = Math.max(largest, Math.abs(this.column[indices[p]]));
    return largest;
  }

  /** Stores the pivot and column k of L, clears `column`, and tells whether the step stands. */
  private finishStep(k: number, isStable: boolean): boolean {
    const { column } = this;
    const { indices, entries, start } = this.lower;
    const pivot = (this.pivots[k] = column[this.pivotRow[k]]);
    column[this.pivotRow[k]] = 0;
    for (let p = start[k]; p < start[k + 1]; p++) {
      entries[p] = column[indices[p]] / pivot;
      column[indices[p]] = 0;
    }
    return isStable && Number.isFinite(pivot) && pivot !== 0;
  }

  private hasSuspectPivot(): boolean {
    const { start, entries } = this.upper;
    for (let k = 0; k < this.size; k++) {
      const ceiling = Math.abs(this.pivots[k]) / SUSPECT;
      for (let p = start[k]; p < start[k + 1]; p++) if (Math.abs(entries[p]) > ceiling) return true;
    }
    return false;
  }

  /**
   * Estimates the spectral radius of |A| |A^-1|, which is the condition number under the best scaling of rows and
   * columns (Bauer, 1963), by power iteration with irregular signs. Trace quantities thus do not pass for singularity.
   */
  private isIllConditioned(entries: Float64Array): boolean {
    const magnitudes = entries.map(Math.abs);
    const weights = this.rowScale.map((scale) => 1 / scale);
    const next = new Float64Array(this.size);
    for (let sweep = 0; sweep < POWER_SWEEPS; sweep++) {
      const x = weights.map((weight, i) => weight * Math.sin((i + 1) * (i + sweep + 1)));
      this.solve(x);
      multiply(this.pattern, magnitudes, x.map(Math.abs), next);
      if (sweep > 0 && next.every((value, i) => value <= LARGEST_CONDITION * weights[i])) return false;
      for (let i = 0; i < next.length; i++) weights[i] += next[i];
    }
    return true;
  }
}

/** x -= weight (column k). */
function subtractColumn({ start, indices, entries }: Columns, k: number, weight: number, x: Float64Array): void {
  if (weight === 0) return;
  for (let p = start[k], end = start[k + 1]; p < end; p++) x[indices[p]] -= entries[p] * weight;
}
