import type { Groups } from './arrays.js';
import type { SymmetricPattern } from './symmetric.js';

/** The neighbors of each vertex in the graph of a symmetric matrix, without loops or repeats. */
export function adjacencyOf({ size, rows, columns }: SymmetricPattern): Groups {
  const start = new Int32Array(size + 2);
  for (let k = 0; k < rows.length; k++) {
    if (rows[k] === columns[k]) continue;
    start[rows[k] + 2]++;
    start[columns[k] + 2]++;
  }
  for (let i = 2; i < start.length; i++) start[i] += start[i - 1];
  const items = new Int32Array(start[size + 1]);
  for (let k = 0; k < rows.length; k++) {
    if (rows[k] === columns[k]) continue;
    items[start[rows[k] + 1]++] = columns[k];
    items[start[columns[k] + 1]++] = rows[k];
  }
  return withoutRepeats({ start: start.subarray(0, size + 1), items });
}

function withoutRepeats({ start, items }: Groups): Groups {
  const seenBy = new Int32Array(start.length).fill(-1);
  let count = 0;
  for (let i = 0, p = 0; i < start.length - 1; i++) {
    for (const end = start[i + 1]; p < end; p++) {
      if (seenBy[items[p]] === i) continue;
      seenBy[items[p]] = i;
      items[count++] = items[p];
    }
    start[i + 1] = count;
  }
  return { start, items: items.subarray(0, count) };
}
