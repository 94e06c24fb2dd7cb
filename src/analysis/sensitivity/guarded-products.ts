/**
 * Sparse products in which a zero of the vector cancels even an infinite entry. The slope of sqrt(x) at an active
 * bound x = 0 then spoils only those results in which x moves.
 */
import type { SparsePattern } from '../../../ad/compile/functions.js';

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

export function guardedDot(entries: Float64Array, x: Float64Array): number {
  let total = 0;
  for (let j = 0; j < x.length; j++) if (x[j] !== 0) total += entries[j] * x[j];
  return total;
}

/** The largest finite absolute value of each entry among vectors of one length. */
export function largestMagnitudes(vectors: readonly Float64Array[]): Float64Array {
  const sizes = new Float64Array(vectors[0].length);
  for (const vector of vectors) {
    for (let k = 0; k < sizes.length; k++) {
      const size = Math.abs(vector[k]);
      if (size > sizes[k] && size < Infinity) sizes[k] = size;
    }
  }
  return sizes;
}

/** Absolute values, with 0 for those that are not finite. */
export function magnitudes(values: Float64Array): Float64Array {
  const sizes = new Float64Array(values.length);
  for (let k = 0; k < values.length; k++) sizes[k] = Number.isFinite(values[k]) ? Math.abs(values[k]) : 0;
  return sizes;
}
