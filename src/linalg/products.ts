import type { SparsePattern } from '../../ad/compile/functions.js';
import { groupByKey } from './arrays.js';

/** y = A x. */
export function multiply(
  { rowStart, columns }: SparsePattern,
  entries: Float64Array,
  x: Float64Array,
  y: Float64Array,
): void {
  for (let i = 0; i < rowStart.length - 1; i++) {
    let sum = 0;
    for (let p = rowStart[i], end = rowStart[i + 1]; p < end; p++) sum += entries[p] * x[columns[p]];
    y[i] = sum;
  }
}

/** y = A' x. */
export function multiplyTransposed(
  { rowStart, columns }: SparsePattern,
  entries: Float64Array,
  x: Float64Array,
  y: Float64Array,
): void {
  y.fill(0);
  for (let i = 0; i < rowStart.length - 1; i++) {
    const weight = x[i];
    for (let p = rowStart[i], end = rowStart[i + 1]; p < end; p++) y[columns[p]] += entries[p] * weight;
  }
}

/** y = A x for the symmetric A whose lower triangle is given by rows. */
export function multiplySymmetric(
  { rowStart, columns }: SparsePattern,
  entries: Float64Array,
  x: Float64Array,
  y: Float64Array,
): void {
  for (let i = 0; i < rowStart.length - 1; i++) {
    let sum = 0;
    for (let p = rowStart[i], end = rowStart[i + 1]; p < end; p++) {
      const j = columns[p];
      sum += entries[p] * x[j];
      if (j !== i) y[j] += entries[p] * x[i];
    }
    y[i] = sum; // Only later rows add to it.
  }
}

/** The row of each entry. */
export function rowIndices({ rowStart }: SparsePattern): Int32Array {
  const rows = new Int32Array(rowStart[rowStart.length - 1]);
  for (let i = 0; i < rowStart.length - 1; i++) for (let p = rowStart[i]; p < rowStart[i + 1]; p++) rows[p] = i;
  return rows;
}

/** The pattern of A', whose entry p is entry `source[p]` of A. */
export function transposePattern(
  pattern: SparsePattern,
  columnCount: number,
): SparsePattern & { readonly source: Int32Array } {
  const rows = rowIndices(pattern);
  const { start, items } = groupByKey(pattern.columns.subarray(0, rows.length), columnCount);
  return { rowStart: start, columns: items.map((p) => rows[p]), source: items };
}
