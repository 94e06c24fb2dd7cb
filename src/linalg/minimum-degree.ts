import type { SparsePattern } from '../../ad/compile/functions.js';
import { withCapacity, type Groups } from './arrays.js';
import { BucketQueue } from './bucket-queue.js';
import { transposePattern } from './products.js';

/** A row with more entries than this would make the ordering quadratic, and is left to the end. */
function denseThreshold(size: number): number {
  return Math.max(16, 10 * Math.sqrt(size));
}

const KEYS_PER_DEGREE = 4;

/**
 * Ranks a pivot by the fill it may cause, in units of a degree: the pairs among its neighbors, less those that the
 * newest clique already joins, with a discount for eliminating several variables at once.
 */
function fillKey(degree: number, inClique: number, weight: number): number {
  const pairs = Math.max(0, degree * (degree - 1) - inClique * (inClique - 1));
  return Math.floor(KEYS_PER_DEGREE * Math.sqrt(pairs / Math.sqrt(weight)));
}

/** An elimination order that keeps the factor of a symmetric matrix sparse. */
export function minimumDegreeOrder({ start, items }: Groups): Int32Array {
  const size = start.length - 1;
  const graph = new QuotientGraph(size, 0, items.length);
  const limit = denseThreshold(size);
  for (let i = 0; i < size; i++) if (start[i + 1] - start[i] > limit) graph.postpone(i);
  for (let i = 0; i < size; i++) graph.linkToVariables(i, items, start[i], start[i + 1]);
  return graph.eliminateAll();
}

/** A column order that keeps L and U sparse under any row pivoting: that of A'A, in whose graph each row is a clique. */
export function columnOrder(pattern: SparsePattern, columnCount: number): Int32Array {
  const rowCount = pattern.rowStart.length - 1;
  const { rowStart: columnStart, columns: rows } = transposePattern(pattern, columnCount);
  const graph = new QuotientGraph(columnCount, rowCount, 2 * rows.length);
  const limit = denseThreshold(columnCount);
  for (let j = 0; j < columnCount; j++) if (columnStart[j + 1] - columnStart[j] > limit) graph.postpone(j);
  for (let i = 0; i < rowCount; i++) {
    const [from, to] = [pattern.rowStart[i], pattern.rowStart[i + 1]];
    if (to - from <= limit) graph.linkToVariables(columnCount + i, pattern.columns, from, to);
  }
  for (let j = 0; j < columnCount; j++) graph.linkToCliques(j, rows, columnStart[j], columnStart[j + 1]);
  return graph.eliminateAll();
}

/**
 * Approximate minimum degree (Amestoy, Davis and Duff, 1996). An eliminated variable becomes an element, which stands
 * for the clique of its neighbors, so fill is never stored. Variables with the same neighbors merge into one.
 */
class QuotientGraph {
  /** Node v lists `lists[start[v] .. start[v] + length[v])`: an element its variables, a variable its elements first. */
  private lists: Int32Array;
  private listEnd = 0;
  private readonly start: Int32Array;
  private readonly length: Int32Array;
  private readonly elementCount: Int32Array;
  /** How many variables a variable stands for: 0 once it is gone, and negated while it is in the pivot's element. */
  private readonly weight: Int32Array;
  /** For a variable, a bound on its external degree. For an element, its variables' weight, or 0 once absorbed. */
  private readonly degree: Int32Array;
  /** For an element that `stamp` marks as current, the weight of its variables outside the pivot's element. */
  private readonly outside: Int32Array;
  private readonly stamp: Int32Array;
  private clock = 0;
  /** A ring through the variables that have merged. */
  private readonly nextMerged: Int32Array;
  private readonly hash: Int32Array;
  private readonly hashHead: Int32Array;
  private readonly hashNext: Int32Array;
  private readonly queue: BucketQueue;
  private readonly order: Int32Array;
  private ordered = 0;
  private postponed = 0;

  /** Nodes from `size` on are cliques given at the outset. */
  constructor(
    private readonly size: number,
    cliqueCount: number,
    entryCount: number,
  ) {
    const perNode = (): Int32Array => new Int32Array(size + cliqueCount);
    this.lists = new Int32Array(2 * entryCount + size);
    this.start = perNode();
    this.length = perNode();
    this.elementCount = perNode();
    this.weight = perNode().fill(1, 0, size);
    this.degree = perNode();
    this.outside = perNode();
    this.stamp = perNode();
    this.nextMerged = perNode();
    for (let i = 0; i < size; i++) this.nextMerged[i] = i;
    this.hash = perNode();
    this.hashHead = perNode().fill(-1);
    this.hashNext = perNode();
    this.queue = new BucketQueue(size, KEYS_PER_DEGREE * size);
    this.order = new Int32Array(size);
  }

  /** Leaves a variable out of the graph and puts it last. Call it before any linking. */
  postpone(i: number): void {
    this.weight[i] = 0;
    this.order[this.size - ++this.postponed] = i;
  }

  linkToVariables(node: number, variables: Int32Array, from: number, to: number): void {
    this.start[node] = this.listEnd;
    for (let p = from; p < to; p++) if (this.weight[variables[p]] > 0) this.lists[this.listEnd++] = variables[p];
    this.degree[node] = this.length[node] = this.listEnd - this.start[node];
  }

  linkToCliques(i: number, cliques: Int32Array, from: number, to: number): void {
    this.start[i] = this.listEnd;
    for (let p = from; p < to; p++) {
      const e = this.size + cliques[p];
      if (this.degree[e] === 0) continue;
      this.lists[this.listEnd++] = e;
      this.degree[i] = Math.min(this.size, this.degree[i] + this.degree[e] - 1);
    }
    this.elementCount[i] = this.length[i] = this.listEnd - this.start[i];
  }

  eliminateAll(): Int32Array {
    const { queue } = this;
    for (let i = this.size - 1; i >= 0; i--) if (this.weight[i] > 0) queue.insert(i, fillKey(this.degree[i], 0, 1));
    while (queue.count > 0) {
      const pivot = queue.popLeast();
      this.emit(pivot);
      this.formElement(pivot);
      this.measureOverlaps(pivot);
      this.updateVariables(pivot);
      this.mergeTwins(pivot);
      this.requeue(pivot);
    }
    return this.order;
  }

  private emit(variable: number): void {
    let i = variable;
    do this.order[this.ordered++] = i;
    while ((i = this.nextMerged[i]) !== variable);
    this.weight[variable] = 0;
  }

  /** The pivot's element is the union of its variables and its elements, which it absorbs. */
  private formElement(pivot: number): void {
    if (this.listEnd + this.size > this.lists.length) this.lists = withCapacity(this.lists, this.listEnd + this.size);
    const { lists, start, length } = this;
    const first = this.listEnd;
    const elementEnd = start[pivot] + this.elementCount[pivot];
    for (let p = start[pivot]; p < elementEnd; p++) {
      const e = lists[p];
      this.gather(start[e], start[e] + length[e]);
      this.degree[e] = 0;
    }
    this.gather(elementEnd, start[pivot] + length[pivot]);
    start[pivot] = first;
    length[pivot] = this.listEnd - first;
  }

  private gather(from: number, to: number): void {
    const { lists, weight } = this;
    for (let p = from; p < to; p++) {
      const i = lists[p];
      if (weight[i] <= 0) continue;
      weight[i] = -weight[i];
      lists[this.listEnd++] = i;
      this.queue.remove(i);
    }
  }

  /** Finds `outside` for every element that shares a variable with the pivot's. */
  private measureOverlaps(pivot: number): void {
    const { lists, start, elementCount, weight, degree, outside, stamp } = this;
    const now = ++this.clock;
    for (let q = start[pivot]; q < this.listEnd; q++) {
      const i = lists[q];
      for (let p = start[i], end = p + elementCount[i]; p < end; p++) {
        const e = lists[p];
        outside[e] = (stamp[e] === now ? outside[e] : degree[e]) + weight[i];
        stamp[e] = now;
      }
    }
  }

  /** Prunes the list of each variable in the pivot's element, and bounds its degree outside that element. */
  private updateVariables(pivot: number): void {
    const { lists, start, length, elementCount, weight, degree, outside } = this;
    for (let q = start[pivot]; q < this.listEnd; q++) {
      const i = lists[q];
      const first = start[i];
      let kept = first;
      let external = 0;
      let hash = 0;
      let p = first;
      for (const end = first + elementCount[i]; p < end; p++) {
        const e = lists[p];
        if (outside[e] <= 0) {
          degree[e] = 0; // It lies within the pivot's element.
          continue;
        }
        external += outside[e];
        hash = (hash + e) | 0;
        lists[kept++] = e;
      }
      const elementEnd = kept;
      for (const end = first + length[i]; p < end; p++) {
        const j = lists[p];
        if (weight[j] <= 0) continue;
        external += weight[j];
        hash = (hash + j) | 0;
        lists[kept++] = j;
      }
      if (external === 0) {
        this.emit(i); // It has no other neighbors, so it follows the pivot without fill.
        continue;
      }
      // The list lost the pivot or one of its elements, so the new element fits.
      lists[kept] = lists[elementEnd];
      lists[elementEnd] = pivot;
      elementCount[i] = elementEnd + 1 - first;
      length[i] = kept + 1 - first;
      if (external < degree[i]) degree[i] = external;
      const bucket = (this.hash[i] = (hash & 0x3fffffff) % this.size);
      this.hashNext[i] = this.hashHead[bucket];
      this.hashHead[bucket] = i;
    }
  }

  /** Merges variables of the pivot's element whose lists are equal. */
  private mergeTwins(pivot: number): void {
    const { lists, weight, hash, hashHead, hashNext } = this;
    for (let q = this.start[pivot]; q < this.listEnd; q++) {
      if (weight[lists[q]] === 0) continue;
      const bucket = hash[lists[q]];
      for (let i = hashHead[bucket]; i >= 0 && hashNext[i] >= 0; i = hashNext[i]) {
        if (weight[i] !== 0) this.absorbTwinsOf(i);
      }
      hashHead[bucket] = -1;
    }
  }

  private absorbTwinsOf(i: number): void {
    const { lists, start, length, weight, stamp, nextMerged, hashNext } = this;
    const now = ++this.clock;
    for (let p = start[i], end = p + length[i]; p < end; p++) stamp[lists[p]] = now;
    for (let j = hashNext[i]; j >= 0; j = hashNext[j]) {
      if (weight[j] === 0 || length[j] !== length[i]) continue;
      let p = start[j];
      const end = p + length[j];
      while (p < end && stamp[lists[p]] === now) p++;
      if (p < end) continue;
      weight[i] += weight[j];
      weight[j] = 0;
      const next = nextMerged[i];
      nextMerged[i] = nextMerged[j];
      nextMerged[j] = next;
    }
  }

  /** Completes the degrees with the pivot's element, from which the variables that are gone are dropped. */
  private requeue(pivot: number): void {
    const { lists, weight, degree } = this;
    const first = this.start[pivot];
    let end = first;
    let total = 0;
    for (let q = first; q < this.listEnd; q++) {
      const i = lists[q];
      if (weight[i] === 0) continue;
      weight[i] = -weight[i];
      total += weight[i];
      lists[end++] = i;
    }
    const remaining = this.size - this.postponed - this.ordered;
    for (let q = first; q < end; q++) {
      const i = lists[q];
      degree[i] = Math.min(degree[i] + total, remaining) - weight[i];
      this.queue.insert(i, fillKey(degree[i], total - weight[i], weight[i]));
    }
    degree[pivot] = total;
    this.length[pivot] = end - first;
    this.listEnd = end;
  }
}
