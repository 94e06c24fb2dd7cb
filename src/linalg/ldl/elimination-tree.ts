import { inversePermutation, type Groups } from '../arrays.js';

/** The shape of the Cholesky factor under one order. Nodes are positions in that order. */
export interface EliminationTree {
  readonly order: Int32Array;
  /** The first row below the diagonal in each column of L; -1 at a root. */
  readonly parent: Int32Array;
  /** The entries below the diagonal in each column of L. */
  readonly count: Int32Array;
}

/** Row i of L is the union of the tree's paths from the earlier neighbors of i up to i (Liu, 1990). */
export function eliminationTree({ start, items }: Groups, order: Int32Array): EliminationTree {
  const rank = inversePermutation(order);
  const parent = new Int32Array(order.length).fill(-1);
  const count = new Int32Array(order.length);
  const visitedBy = new Int32Array(order.length);
  for (let i = 0; i < order.length; i++) {
    visitedBy[i] = i;
    for (let p = start[order[i]], end = start[order[i] + 1]; p < end; p++) {
      for (let j = rank[items[p]]; j < i && visitedBy[j] !== i; j = parent[j]) {
        if (parent[j] < 0) parent[j] = i;
        visitedBy[j] = i;
        count[j]++;
      }
    }
  }
  return { order, parent, count };
}

/** The position of each node in a postorder of a forest in which parents come after their children. */
export function postorderRanks(parent: Int32Array): Int32Array {
  const size = new Int32Array(parent.length).fill(1);
  for (let j = 0; j < parent.length; j++) if (parent[j] >= 0) size[parent[j]] += size[j];
  const rank = new Int32Array(parent.length);
  // From the top down, each subtree takes the last free block of its parent's range.
  const free = new Int32Array(parent.length + 1);
  free[0] = parent.length;
  for (let j = parent.length - 1; j >= 0; j--) {
    free[j + 1] = rank[j] = free[parent[j] + 1] - 1;
    free[parent[j] + 1] -= size[j];
  }
  return rank;
}
