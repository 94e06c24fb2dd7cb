/**
 * Maximizes a weighted sum over discrete nodes under local constraints, by eliminating one node after another
 * (bucket elimination). The work is the size of the tables: linear in the length of a chain, exponential in its width.
 */
import { adjacencyOf } from '../../linalg/graph.js';
import { inversePermutation } from '../../linalg/arrays.js';
import { minimumDegreeOrder } from '../../linalg/minimum-degree.js';

/** True when the node has a value with `holds`. */
export interface Literal {
  readonly node: number;
  readonly holds: readonly boolean[];
}

export interface LocalConstraint {
  /** Distinct nodes. */
  readonly scope: readonly number[];
  readonly allows: (...values: number[]) => boolean;
}

export interface Optimum {
  /** -Infinity if the constraints allow nothing. */
  readonly value: number;
  /** The value of each node at an optimum. */
  readonly values: Int32Array;
  /** The maximum over the assignments that make the literal true. Valid until the next call of `maximize`. */
  bestWith(literal: Literal): number;
}

/** A table over a node and its separator, the later nodes that it is still tied to. The node's value runs fastest. */
interface Bucket {
  readonly node: number;
  readonly separator: readonly number[];
  readonly start: number;
  readonly size: number;
  readonly messageStart: number;
  /** The bucket of the separator's first node, which takes this one's message. */
  parent?: Bucket;
  /** For each cell of the parent, the entry of the message that belongs to it. */
  entryOf?: Int32Array;
}

/** For each cell of a table over `scope`, the cell of a table over `part` that agrees with it. */
function projection(scope: readonly number[], part: readonly number[], sizes: readonly number[]): Int32Array {
  const strides = new Map<number, number>();
  part.reduce((stride, node) => (strides.set(node, stride), stride * sizes[node]), 1);
  const cells = new Int32Array(cellsOver(scope, sizes));
  let filled = 1;
  for (const node of scope) {
    const stride = strides.get(node) ?? 0;
    for (let cell = filled; cell < filled * sizes[node]; cell++) cells[cell] = cells[cell - filled] + stride;
    filled *= sizes[node];
  }
  return cells;
}

function cellsOver(scope: readonly number[], sizes: readonly number[]): number {
  return scope.reduce((cells, node) => cells * sizes[node], 1);
}

function eliminationOrder(size: number, constraints: readonly LocalConstraint[]): Int32Array {
  const [rows, columns]: number[][] = [[], []];
  for (const { scope } of constraints) {
    for (let i = 1; i < scope.length; i++) {
      for (let k = 0; k < i; k++) [rows[rows.length], columns[columns.length]] = [scope[i], scope[k]];
    }
  }
  return minimumDegreeOrder(adjacencyOf({ size, rows: Int32Array.from(rows), columns: Int32Array.from(columns) }));
}

export class Elimination {
  /** 0 in a cell that the constraints allow, and -Infinity elsewhere. Sums of small integers are exact in float32. */
  private readonly base: Float32Array;
  private readonly tables: Float32Array;
  private readonly messages: Float32Array;
  private readonly bucketOf: Bucket[] = [];

  /** Undefined if one pass would visit more than `mostCells` cells. */
  static plan(
    sizes: readonly number[],
    constraints: readonly LocalConstraint[],
    mostCells: number,
  ): Elimination | undefined {
    const order = eliminationOrder(sizes.length, constraints);
    const rank = inversePermutation(order);
    const byRank = (a: number, b: number): number => rank[a] - rank[b];
    const scopes: (readonly number[])[][] = sizes.map(() => []);
    const owners = constraints.map(({ scope }) => [...scope].sort(byRank)[0]);
    constraints.forEach(({ scope }, i) => scopes[owners[i]].push(scope));

    const buckets: Bucket[] = [];
    let [start, messageStart, work] = [0, 0, 0];
    for (const node of order) {
      const separator = [...new Set(scopes[node].flat())].filter((other) => other !== node).sort(byRank);
      const size = sizes[node] * cellsOver(separator, sizes);
      work += size * (1 + scopes[node].length);
      if (work > mostCells) return undefined;
      if (separator.length > 0) scopes[separator[0]].push(separator);
      buckets.push({ node, separator, start, size, messageStart });
      start += size;
      messageStart += size / sizes[node];
    }
    const elimination = new Elimination(sizes, buckets, start, messageStart);
    constraints.forEach((constraint, i) => elimination.impose(constraint, owners[i]));
    return elimination;
  }

  private constructor(
    private readonly sizes: readonly number[],
    private readonly buckets: readonly Bucket[],
    cellCount: number,
    entryCount: number,
  ) {
    this.base = new Float32Array(cellCount);
    this.tables = new Float32Array(cellCount);
    this.messages = new Float32Array(entryCount);
    for (const bucket of buckets) this.bucketOf[bucket.node] = bucket;
    for (const bucket of buckets) {
      if (bucket.separator.length === 0) continue;
      const parent = (bucket.parent = this.bucketOf[bucket.separator[0]]);
      bucket.entryOf = projection([parent.node, ...parent.separator], bucket.separator, sizes);
    }
  }

  private impose({ scope, allows }: LocalConstraint, owner: number): void {
    const { sizes, base } = this;
    const isAllowed = Array.from({ length: cellsOver(scope, sizes) }, (_, cell) => {
      let rest = cell;
      const values = scope.map((node) => {
        const value = rest % sizes[node];
        rest = (rest - value) / sizes[node];
        return value;
      });
      return allows(...values);
    });
    const { node, separator, start } = this.bucketOf[owner];
    const cells = projection([node, ...separator], scope, sizes);
    for (let cell = 0; cell < cells.length; cell++) if (!isAllowed[cells[cell]]) base[start + cell] = -Infinity;
  }

  /** The number of assignments that the constraints allow. */
  count(): bigint {
    const tables = new Map<Bucket, bigint[]>();
    const tableOf = (bucket: Bucket): bigint[] =>
      tables.get(bucket) ??
      Array.from(this.base.subarray(bucket.start, bucket.start + bucket.size), (cell) => (cell === 0 ? 1n : 0n));
    let total = 1n;
    for (const bucket of this.buckets) {
      const { node, size, parent, entryOf } = bucket;
      const message = new Array<bigint>(size / this.sizes[node]).fill(0n);
      tableOf(bucket).forEach((ways, cell) => (message[Math.floor(cell / this.sizes[node])] += ways));
      tables.delete(bucket);
      if (!parent || !entryOf) total *= message[0];
      else
        tables.set(
          parent,
          tableOf(parent).map((ways, cell) => ways * message[entryOf[cell]]),
        );
    }
    return total;
  }

  /** Maximizes the sum of the weights, which are integers, of the true literals. */
  maximize(weights: Iterable<readonly [Literal, number]>): Optimum {
    const { tables, sizes, bucketOf } = this;
    tables.set(this.base);
    for (const [{ node, holds }, weight] of weights) {
      const { start, size } = bucketOf[node];
      for (let cell = 0; cell < size; cell++) if (holds[cell % sizes[node]]) tables[start + cell] += weight;
    }
    const value = this.collect();
    const values = this.traceBack();
    let isDistributed = false;
    const bestWith = ({ node, holds }: Literal): number => {
      if (!isDistributed) this.distribute();
      isDistributed = true;
      const { start, size } = bucketOf[node];
      let best = -Infinity;
      for (let cell = 0; cell < size; cell++)
        if (holds[cell % sizes[node]]) best = Math.max(best, tables[start + cell]);
      return value === -Infinity ? value : value + best;
    };
    return { value, values, bestWith };
  }

  /** Each bucket maximizes over its node, and adds the result to its parent. */
  private collect(): number {
    const { tables, messages } = this;
    let total = 0;
    for (const { node, start, size, messageStart, parent, entryOf } of this.buckets) {
      const width = this.sizes[node];
      for (let cell = 0, entry = messageStart; cell < size; entry++) {
        let best = -Infinity;
        for (const end = cell + width; cell < end; cell++) if (tables[start + cell] > best) best = tables[start + cell];
        messages[entry] = best;
      }
      if (!parent || !entryOf) total += messages[messageStart];
      else
        for (let cell = 0; cell < parent.size; cell++)
          tables[parent.start + cell] += messages[messageStart + entryOf[cell]];
    }
    return total;
  }

  private traceBack(): Int32Array {
    const { tables, sizes, buckets } = this;
    const values = new Int32Array(sizes.length);
    for (let b = buckets.length - 1; b >= 0; b--) {
      const { node, separator, start } = buckets[b];
      const first =
        start + sizes[node] * separator.reduceRight((cell, other) => cell * sizes[other] + values[other], 0);
      for (let value = 1; value < sizes[node]; value++)
        if (tables[first + value] > tables[first + values[node]]) values[node] = value;
    }
    return values;
  }

  /** Afterwards each cell holds the best sum of any assignment that agrees with it, less the maximum. */
  private distribute(): void {
    const { tables, messages, buckets } = this;
    const outside = new Float32Array(messages.length).fill(-Infinity);
    for (let b = buckets.length - 1; b >= 0; b--) {
      const { node, start, size, messageStart, parent, entryOf } = buckets[b];
      if (!parent || !entryOf) outside[messageStart] = 0;
      else {
        for (let cell = 0; cell < parent.size; cell++) {
          const entry = messageStart + entryOf[cell];
          if (tables[parent.start + cell] > outside[entry]) outside[entry] = tables[parent.start + cell];
        }
      }
      const width = this.sizes[node];
      for (let cell = 0, entry = messageStart; cell < size; entry++) {
        const shift = messages[entry] === -Infinity ? 0 : outside[entry] - messages[entry];
        for (const end = cell + width; cell < end; cell++) tables[start + cell] += shift;
      }
    }
  }
}
