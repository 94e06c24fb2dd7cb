import type { SparsePattern } from './functions.js';

/** The order that sorts `order` by `keys`, stably. */
function countingSort(order: Int32Array, keys: ArrayLike<number>, keyCount: number): Int32Array {
  const next = new Int32Array(keyCount + 1);
  for (let k = 0; k < order.length; k++) next[keys[k] + 1]++;
  for (let key = 0; key < keyCount; key++) next[key + 1] += next[key];
  const sorted = new Int32Array(order.length);
  for (let k = 0; k < order.length; k++) sorted[next[keys[order[k]]]++] = order[k];
  return sorted;
}

/** The pattern that holds the given positions, and the slot of each in it. Repeated positions share a slot. */
export function assemblePattern(
  rowCount: number,
  columnCount: number,
  rows: ArrayLike<number>,
  columns: ArrayLike<number>,
): { pattern: SparsePattern; slots: Int32Array } {
  const given = new Int32Array(rows.length).map((_, k) => k);
  const order = countingSort(countingSort(given, columns, columnCount), rows, rowCount);
  const rowStart = new Int32Array(rowCount + 1);
  const distinct = new Int32Array(order.length);
  const slots = new Int32Array(order.length);
  let size = 0;
  for (let k = 0; k < order.length; k++) {
    const at = order[k];
    if (k === 0 || rows[at] !== rows[order[k - 1]] || columns[at] !== columns[order[k - 1]]) {
      distinct[size++] = columns[at];
      rowStart[rows[at] + 1]++;
    }
    slots[at] = size - 1;
  }
  for (let row = 0; row < rowCount; row++) rowStart[row + 1] += rowStart[row];
  return { pattern: { rowStart, columns: distinct.slice(0, size) }, slots };
}
