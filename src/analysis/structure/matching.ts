/** Maximum matching of rows to columns, by Hopcroft and Karp's phases of disjoint augmenting paths. */
import type { SparsePattern } from '../../../ad/compile/functions.js';

export const UNMATCHED = -1;

export interface Matching {
  readonly columnOf: Int32Array;
  readonly rowOf: Int32Array;
}

/** For each row, the fewest matched edges on an alternating path to it from an unmatched row; -1 if there is none. */
export function alternatingLevels({ rowStart, columns }: SparsePattern, { columnOf, rowOf }: Matching): Int32Array {
  const level = new Int32Array(columnOf.length).fill(-1);
  const queue = new Int32Array(columnOf.length);
  let end = 0;
  for (let row = 0; row < columnOf.length; row++) if (columnOf[row] === UNMATCHED) level[(queue[end++] = row)] = 0;
  for (let at = 0; at < end; at++) {
    const row = queue[at];
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      const next = rowOf[columns[k]];
      if (next !== UNMATCHED && level[next] < 0) level[(queue[end++] = next)] = level[row] + 1;
    }
  }
  return level;
}

/** One phase. Only columns with `isOpen` may become matched. Says whether the matching grew. */
function augment(pattern: SparsePattern, matching: Matching, isOpen?: Uint8Array): boolean {
  const { rowStart, columns } = pattern;
  const { columnOf, rowOf } = matching;
  const level = alternatingLevels(pattern, matching);
  const cursor = rowStart.slice();
  const freeColumnIn = (row: number): number => {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++)
      if (rowOf[columns[k]] === UNMATCHED && (!isOpen || isOpen[columns[k]])) return columns[k];
    return UNMATCHED;
  };
  let hasGrown = false;
  const path: number[] = [];
  for (let root = 0; root < columnOf.length; root++) {
    if (columnOf[root] === UNMATCHED) path.push(root);
    while (path.length > 0) {
      const row = path[path.length - 1];
      let column = cursor[row] === rowStart[row] ? freeColumnIn(row) : UNMATCHED;
      if (column !== UNMATCHED) {
        for (let on; (on = path.pop()) !== undefined;) {
          rowOf[column] = on;
          [columnOf[on], column] = [column, columnOf[on]];
        }
        hasGrown = true;
      } else if (cursor[row] === rowStart[row + 1]) {
        path.pop();
      } else {
        const next = rowOf[columns[cursor[row]++]];
        if (next === UNMATCHED || level[next] !== path.length) continue;
        level[next] = -1;
        path.push(next);
      }
    }
  }
  return hasGrown;
}

/** Grows from the columns in `start`, and takes `preferred` columns first. */
export function maximumMatching(
  pattern: SparsePattern,
  columnCount: number,
  { preferred, start }: { preferred?: Uint8Array; start?: Int32Array } = {},
): Matching {
  const matching = {
    columnOf: start?.slice() ?? new Int32Array(pattern.rowStart.length - 1).fill(UNMATCHED),
    rowOf: new Int32Array(columnCount).fill(UNMATCHED),
  };
  start?.forEach((column, row) => column === UNMATCHED || (matching.rowOf[column] = row));
  // A column that is matched stays so along every augmenting path.
  if (preferred) while (augment(pattern, matching, preferred));
  while (augment(pattern, matching));
  return matching;
}

export function transposedMatching({ columnOf, rowOf }: Matching): Matching {
  return { columnOf: rowOf, rowOf: columnOf };
}

/** For each row that a maximum matching leaves out, until `allowance` is used up: it and those it could displace. */
export function circuitsOf({ rowStart, columns }: SparsePattern, matching: Matching, allowance: number): number[][] {
  const circuits: number[][] = [];
  for (let root = 0, size = 0; root < matching.columnOf.length && size < allowance; root++) {
    if (matching.columnOf[root] !== UNMATCHED) continue;
    const circuit = new Set([root]);
    for (const row of circuit)
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) circuit.add(matching.rowOf[columns[k]]);
    circuits.push([...circuit]);
    size += circuit.size;
  }
  return circuits;
}
