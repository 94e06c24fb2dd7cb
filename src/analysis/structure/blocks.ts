/** Block lower triangular form: the over-specified part, the square blocks in the order of solution, then the rest. */
import type { Assignment } from './assignment.js';
import { linkedGroups } from './groups.js';
import { UNMATCHED } from './matching.js';
import type { Equation } from './system.js';

export interface Block {
  readonly kind: 'over' | 'square' | 'under';
  /** Matched ones come first, so that equation i is matched to variable i. */
  readonly equations: readonly Equation[];
  readonly variables: readonly number[];
}

/** Tarjan's strong components of the square rows, where a row points to the rows that determine its variables. */
function strongComponents(assignment: Assignment): number[][] {
  const { rowStart, columns } = assignment.pattern;
  const { rowOf, columnOf } = assignment.matching;
  const [NEW, DONE] = [0, 2 ** 31 - 1];
  const order = Int32Array.from(columnOf, (_, row) => (assignment.partOfRow(row) === 'square' ? NEW : DONE));
  const lowest = new Int32Array(order.length);
  const cursor = rowStart.slice();
  const [path, open, components]: [number[], number[], number[][]] = [[], [], []];
  // A row's order is its place on the open stack, from 1.
  const enter = (row: number): void => {
    order[row] = lowest[row] = open.push(row);
    path.push(row);
  };
  for (let root = 0; root < order.length; root++) {
    if (order[root] === NEW) enter(root);
    while (path.length > 0) {
      const row = path[path.length - 1];
      if (cursor[row] < rowStart[row + 1]) {
        const next = rowOf[columns[cursor[row]++]];
        if (order[next] === NEW) enter(next);
        else lowest[row] = Math.min(lowest[row], order[next]);
        continue;
      }
      path.pop();
      if (lowest[row] < order[row]) {
        const parent = path[path.length - 1];
        lowest[parent] = Math.min(lowest[parent], lowest[row]);
        continue;
      }
      const component = open.splice(order[row] - 1);
      for (const member of component) order[member] = DONE;
      components.push(component.sort((a, b) => a - b));
    }
  }
  return components;
}

function blockOf({ equations, variables, matching }: Assignment, kind: Block['kind'], rows: readonly number[]): Block {
  const matched = rows.filter((row) => matching.columnOf[row] !== UNMATCHED);
  const unmatched = rows.filter((row) => matching.columnOf[row] === UNMATCHED);
  return {
    kind,
    equations: [...matched, ...unmatched].map((row) => equations[row]),
    variables: matched.map((row) => variables[matching.columnOf[row]]),
  };
}

/** The connected pieces of the over- or the under-specified part. */
export function irregularBlocks(assignment: Assignment, kind: 'over' | 'under'): Block[] {
  const { pattern, matching, variables } = assignment;
  const ownColumns = (row: number): number[] =>
    [...pattern.columns.subarray(pattern.rowStart[row], pattern.rowStart[row + 1])].filter(
      (column) => kind === 'over' || assignment.isLoose(column),
    );
  const rows = [...matching.columnOf.keys()].filter((row) => assignment.partOfRow(row) === kind);
  return linkedGroups(rows, ownColumns).map((piece) => {
    const block = blockOf(assignment, kind, piece);
    const spare = new Set(piece.flatMap(ownColumns).filter((column) => matching.rowOf[column] === UNMATCHED));
    return { ...block, variables: [...block.variables, ...Array.from(spare, (column) => variables[column])] };
  });
}

export function blocksOf(assignment: Assignment): Block[] {
  return [
    ...irregularBlocks(assignment, 'over'),
    ...strongComponents(assignment).map((rows) => blockOf(assignment, 'square', rows)),
    ...irregularBlocks(assignment, 'under'),
  ];
}
