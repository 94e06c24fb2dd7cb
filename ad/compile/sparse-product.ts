import type { SparsePattern } from './functions.js';
import { assemblePattern } from './pattern.js';

export interface SparseMatrix extends SparsePattern {
  readonly entries: Float64Array;
}

export function zeroMatrix({ rowStart, columns }: SparsePattern): SparseMatrix {
  return { rowStart, columns, entries: new Float64Array(columns.length) };
}

/** A matrix whose entries are copies of another's, in other places. */
export class Rearrangement {
  readonly result: SparseMatrix;
  /** For each entry, the one that it is a copy of. */
  private readonly sources: Int32Array;

  /** The transpose of a matrix with `columnCount` columns, or the whole of a symmetric one from its lower triangle. */
  constructor(kind: 'transpose' | 'mirror', { rowStart, columns }: SparsePattern, columnCount: number) {
    const count = columns.length;
    const [newRows, newColumns] = [0, 1].map(() => new Int32Array(kind === 'mirror' ? 2 * count : count));
    newRows.set(columns);
    for (let i = 0; i < rowStart.length - 1; i++) newColumns.fill(i, rowStart[i], rowStart[i + 1]);
    if (kind === 'mirror') {
      newRows.set(newColumns.subarray(0, count), count);
      newColumns.set(columns, count);
    }
    const { pattern, slots } = assemblePattern(columnCount, rowStart.length - 1, newRows, newColumns);
    this.result = zeroMatrix(pattern);
    this.sources = new Int32Array(pattern.columns.length);
    for (let k = 0; k < slots.length; k++) this.sources[slots[k]] = k % count;
  }

  update(from: Float64Array): SparseMatrix {
    const { sources, result } = this;
    for (let k = 0; k < sources.length; k++) result.entries[k] = from[sources[k]];
    return result;
  }
}

/** A B + C for fixed patterns, a row at a time in a dense accumulator (Gustavson, 1978). */
export class SparseProduct {
  readonly pattern: SparsePattern;
  private readonly accumulator: Float64Array;

  /** With `isLower`, only the lower triangle is formed, and C must have no other entries. */
  constructor(
    a: SparsePattern,
    b: SparsePattern,
    columnCount: number,
    private readonly isLower = false,
    c?: SparsePattern,
  ) {
    const rowStart = new Int32Array(a.rowStart.length);
    const lastRow = new Int32Array(columnCount).fill(-1);
    const found: number[] = [];
    const include = ({ rowStart: start, columns }: SparsePattern, from: number, row: number): void => {
      const last = isLower ? row : columnCount;
      for (let k = start[from]; k < start[from + 1] && columns[k] <= last; k++) {
        if (lastRow[columns[k]] !== row) found.push(columns[k]);
        lastRow[columns[k]] = row;
      }
    };
    for (let i = 0; i < rowStart.length - 1; i++) {
      for (let k = a.rowStart[i]; k < a.rowStart[i + 1]; k++) include(b, a.columns[k], i);
      if (c) include(c, i, i);
      rowStart[i + 1] = found.length;
    }
    const columns = new Int32Array(found);
    for (let i = 0; i < rowStart.length - 1; i++) columns.subarray(rowStart[i], rowStart[i + 1]).sort();
    this.pattern = { rowStart, columns };
    this.accumulator = new Float64Array(columnCount);
  }

  multiply(a: SparseMatrix, b: SparseMatrix, entries: Float64Array, c?: SparseMatrix): void {
    const { accumulator, isLower } = this;
    const { rowStart, columns } = this.pattern;
    for (let i = 0; i < rowStart.length - 1; i++) {
      const last = isLower ? i : accumulator.length;
      for (let k = a.rowStart[i]; k < a.rowStart[i + 1]; k++) addRow(a.entries[k], b, a.columns[k], last, accumulator);
      if (c) addRow(1, c, i, last, accumulator);
      for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
        entries[k] = accumulator[columns[k]];
        accumulator[columns[k]] = 0;
      }
    }
  }
}

/** Adds a multiple of one row, up to the column `last`. */
function addRow(factor: number, matrix: SparseMatrix, row: number, last: number, sum: Float64Array): void {
  const { rowStart, columns, entries } = matrix;
  for (let k = rowStart[row], end = rowStart[row + 1]; k < end; k++) {
    const column = columns[k];
    if (column > last) return;
    sum[column] += factor * entries[k];
  }
}
