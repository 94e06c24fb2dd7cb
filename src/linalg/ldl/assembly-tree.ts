import { groupByKey, identityPermutation, inversePermutation, type Groups } from '../arrays.js';
import { postorderRanks, type EliminationTree } from './elimination-tree.js';

/** The fronts of a multifrontal factorization, children before parents. Variables are numbered in pivot order. */
export interface AssemblyTree {
  /** The original index of each variable. */
  readonly order: Int32Array;
  /** Front f owns the variables `pivotStart[f] .. pivotStart[f + 1]`. */
  readonly pivotStart: Int32Array;
  /** The later variables that front f updates, ascending: `border[borderStart[f] .. borderStart[f + 1])`. */
  readonly borderStart: Int32Array;
  readonly border: Int32Array;
  readonly childCount: Int32Array;
  /** Entries of L below the diagonal if no pivot is delayed. */
  readonly factorEntries: number;
}

/** The whole matrix as one dense front. */
export function singleFront(size: number): AssemblyTree {
  return {
    order: identityPermutation(size),
    pivotStart: Int32Array.of(0, size),
    borderStart: new Int32Array(2),
    border: new Int32Array(0),
    childCount: new Int32Array(1),
    factorEntries: (size * (size - 1)) / 2,
  };
}

/** The fronts for an elimination tree: relaxed supernodes, renumbered so that each front's pivots are consecutive. */
export function assemblyTree(graph: Groups, tree: EliminationTree): AssemblyTree {
  const { frontOf, tops } = amalgamate(tree);
  const unorderedParent = tops.map((top) => (tree.parent[top] < 0 ? -1 : frontOf[tree.parent[top]]));
  const rank = postorderRanks(unorderedParent);
  for (let j = 0; j < frontOf.length; j++) frontOf[j] = rank[frontOf[j]];

  const parent = new Int32Array(tops.length).fill(-1);
  const childCount = new Int32Array(tops.length);
  const borderStart = new Int32Array(tops.length + 1);
  for (let f = 0; f < tops.length; f++) {
    borderStart[rank[f] + 1] = tree.count[tops[f]];
    if (unorderedParent[f] >= 0) childCount[(parent[rank[f]] = rank[unorderedParent[f]])]++;
  }
  for (let f = 0; f < tops.length; f++) borderStart[f + 1] += borderStart[f];

  const { start: pivotStart, items } = groupByKey(frontOf, tops.length);
  const order = items.map((j) => tree.order[j]);
  const border = findBorders(
    graph,
    order,
    items.map((j) => frontOf[j]),
    parent,
    borderStart,
  );
  const factorEntries = tree.count.reduce((sum, count) => sum + count, 0);
  return { order, pivotStart, borderStart, border, childCount, factorEntries };
}

/** A rough time for one front, in nanoseconds: fixed work, clearing, passing the border up, scans, and updates. */
function frontCost(pivots: number, border: number): number {
  const order = pivots + border;
  const updates = (order * order * order - border * border * border) / 6;
  return 80 + 0.15 * order * order + 1.5 * border * border + 1.5 * pivots * (order + border) + 0.2 * updates;
}

/** Merges a child into its parent wherever one front costs less than two. `tops` has each front's last node. */
function amalgamate({ parent, count }: EliminationTree): { frontOf: Int32Array; tops: Int32Array } {
  const pivots = new Int32Array(parent.length).fill(1);
  const frontOf = new Int32Array(parent.length);
  const tops = new Int32Array(parent.length);
  let frontCount = 0;
  for (let j = 0; j < parent.length; j++) {
    const p = parent[j];
    const apart = p < 0 ? 0 : frontCost(pivots[j], count[j]) + frontCost(pivots[p], count[p]);
    if (p >= 0 && frontCost(pivots[j] + pivots[p], count[p]) <= apart) {
      pivots[p] += pivots[j];
      frontOf[j] = -1;
    } else {
      tops[(frontOf[j] = frontCount++)] = j;
    }
  }
  for (let j = parent.length - 1; j >= 0; j--) if (frontOf[j] < 0) frontOf[j] = frontOf[parent[j]];
  return { frontOf, tops: tops.subarray(0, frontCount) };
}

/** Variable i borders every front on the paths from its earlier neighbors up to its own front. */
function findBorders(
  { start, items }: Groups,
  order: Int32Array,
  frontOf: Int32Array,
  parent: Int32Array,
  borderStart: Int32Array,
): Int32Array {
  const rank = inversePermutation(order);
  const border = new Int32Array(borderStart[parent.length]);
  const next = borderStart.slice();
  const visitedBy = new Int32Array(parent.length).fill(-1);
  for (let i = 0; i < order.length; i++) {
    for (let p = start[order[i]], end = start[order[i] + 1]; p < end; p++) {
      for (let f = frontOf[rank[items[p]]]; f < frontOf[i] && visitedBy[f] !== i; f = parent[f]) {
        visitedBy[f] = i;
        border[next[f]++] = i;
      }
    }
  }
  return border;
}
