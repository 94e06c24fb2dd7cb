/**
 * Products with compressed sparse rows. A zero of the vector cancels even an infinite entry, so the slope of sqrt(x)
 * at a bound x = 0 spoils only those results in which x moves.
 */
import type { SparsePattern } from '../../ad/compile/functions.js';
import { groupByKey } from './arrays.js';

/** One entry of A x. */
export function rowProduct(
  { rowStart, columns }: SparsePattern,
  entries: Float64Array,
  row: number,
  x: Float64Array,
): number {
  let total = 0;
  for (let k = rowStart[row], end = rowStart[row + 1]; k < end; k++) {
    const factor = x[columns[k]];
    if (factor !== 0) total += entries[k] * factor;
  }
  return total;
}

/** y += factor times one row of A. */
export function addRow(
  { rowStart, columns }: SparsePattern,
  entries: Float64Array,
  row: number,
  factor: number,
  y: Float64Array,
): void {
  if (factor === 0) return;
  for (let k = rowStart[row], end = rowStart[row + 1]; k < end; k++) {
    if (entries[k] !== 0) y[columns[k]] += entries[k] * factor;
  }
}

/** y += A x. */
export function addProduct(pattern: SparsePattern, entries: Float64Array, x: Float64Array, y: Float64Array): void {
  for (let i = 0, rows = pattern.rowStart.length - 1; i < rows; i++) y[i] += rowProduct(pattern, entries, i, x);
}

/** y += A' x. */
export function addTransposedProduct(
  pattern: SparsePattern,
  entries: Float64Array,
  x: Float64Array,
  y: Float64Array,
): void {
  for (let i = 0, rows = pattern.rowStart.length - 1; i < rows; i++) addRow(pattern, entries, i, x[i], y);
}

/** y += A x for the symmetric A whose lower triangle is given. */
export function addSymmetricProduct(
  { rowStart, columns }: SparsePattern,
  entries: Float64Array,
  x: Float64Array,
  y: Float64Array,
): void {
  for (let i = 0; i < rowStart.length - 1; i++) {
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
      const j = columns[k];
      if (x[j] !== 0) y[i] += entries[k] * x[j];
      if (j !== i && x[i] !== 0) y[j] += entries[k] * x[i];
    }
  }
}

/** y = A x. */
export function multiply(pattern: SparsePattern, entries: Float64Array, x: Float64Array, y: Float64Array): void {
  addProduct(pattern, entries, x, y.fill(0));
}

/** y = A' x. */
export function multiplyTransposed(
  pattern: SparsePattern,
  entries: Float64Array,
  x: Float64Array,
  y: Float64Array,
): void {
  addTransposedProduct(pattern, entries, x, y.fill(0));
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
