import { halves, wholeSimplex, type Box } from '../../../verify/box.js';
import { cellBoundOf, type CellBound } from '../../../verify/cell.js';
import type { Leaf, Split } from '../../../verify/certificate.js';
import { expand } from '../../../verify/expansion.js';
import { exact } from '../../../verify/interval.js';
import type { Energy } from '../../../verify/problem.js';
import { crudeMinimum } from './crude-minimum.js';
import { Descent } from './descent.js';
import { Minorant } from './minorant.js';
import type { Surface } from './surface.js';

/** The lowest cell is taken first until this many are open; then each is finished depth first, to bound memory. */
const MOST_QUEUED = 256;
const ROUNDING_MULTIPLE = 6;
const DESCENT_ROUNDS = 6;
/** Below this relative width a cut gains nothing that rounding does not take away. */
const NARROWEST = 1e-13;
/** How often a cell may halve the depth of the rough bound that it inherits. */
const MOST_REFINEMENTS = 12;

/** A bound that is too low to close a cell, but stands in for it if the search is stopped. */
interface RoughBound {
  readonly value: number;
  readonly proof?: { readonly box: Box; readonly leaf: Leaf };
}

interface TreeNode {
  entry?: Split | Leaf;
  children?: readonly TreeNode[];
}

interface OpenCell {
  readonly node: TreeNode;
  readonly box: Box;
  readonly start: Float64Array;
  readonly rough: RoughBound;
}

/** The tightest tolerance that cells can meet: a multiple of the rounding error at these compositions. */
export function leastTolerance(enclosure: Energy, compositions: readonly Float64Array[]): number {
  const values = compositions.map((moles) => expand(enclosure, Array.from(moles, exact)).value);
  return ROUNDING_MULTIPLE * Math.max(...values.map(({ lo, hi }) => hi - lo));
}

/** The global half of the method: branch and bound on a tangent plane distance over one composition simplex. */
export class CellTree {
  /** The lowest point seen. */
  lowest: { readonly value: number; readonly x: Float64Array };

  private readonly root: TreeNode = {};
  /** Sorted so that the lowest rough bound comes last. */
  private readonly queue: OpenCell[] = [];
  private readonly stack: OpenCell[] = [];
  /** Cells that are too narrow to cut and cannot be closed. */
  private readonly stuck: OpenCell[] = [];
  private closedMinimum = Infinity;
  private readonly floor: number;
  private readonly descent: Descent;
  private readonly minorant: Minorant;
  private readonly prove: CellBound;

  /** `surface` and `enclosure` are the same distance, in floating point and in the checker's intervals. */
  constructor(surface: Surface, enclosure: Energy) {
    this.descent = new Descent(surface);
    this.minorant = new Minorant(this.descent);
    this.prove = cellBoundOf(enclosure);
    this.floor = crudeMinimum(enclosure);
    const start = new Float64Array(surface.size).fill(1 / surface.size);
    this.lowest = { value: Infinity, x: start };
    this.queue.push({ node: this.root, box: wholeSimplex(surface.size), start, rough: { value: -Infinity } });
  }

  get hasWork(): boolean {
    return this.queue.length + this.stack.length > 0;
  }

  /** Whether leaves cover the simplex. */
  get isComplete(): boolean {
    return !this.hasWork && this.stuck.length === 0;
  }

  /** Takes one open cell. It is closed if the checker proves a bound of at least `level - tolerance`; else it is cut. */
  examineCell(level: number, tolerance: number): void {
    const cell = this.stack.pop() ?? this.queue.pop();
    if (!cell) return;
    const { descent, minorant } = this;
    const target = level - tolerance / 2;
    descent.minimize(cell.box, cell.start, target, tolerance / 100, DESCENT_ROUNDS);
    if (descent.value < this.lowest.value) this.lowest = { value: descent.value, x: descent.x.slice() };
    minorant.build(cell.box);
    if (minorant.reaches(target)) {
      const leaf = minorant.hints();
      const bound = this.prove(cell.box, leaf);
      if (bound >= level - tolerance) {
        cell.node.entry = leaf;
        this.closedMinimum = Math.min(this.closedMinimum, bound);
        return;
      }
    }
    this.cut(cell, target);
  }

  /** The least distance anywhere is at least this, with rounding accounted for. */
  provedMinimum(): number {
    const proofs = new Set(this.openCells().map(({ rough }) => rough.proof));
    const bounds = Array.from(proofs, (proof) => (proof ? this.prove(proof.box, proof.leaf) : -Infinity));
    return this.minimumWith(bounds);
  }

  /** The same in plain floating point, which is much cheaper while cells are open. */
  estimatedMinimum(): number {
    return this.minimumWith(this.openCells().map(({ rough }) => rough.value));
  }

  /** A complete tree in preorder. */
  entries(): (Split | Leaf)[] {
    const entries: (Split | Leaf)[] = [];
    const pending = [this.root];
    for (let node = pending.pop(); node?.entry; node = pending.pop()) {
      entries.push(node.entry);
      if (node.children) pending.push(node.children[1], node.children[0]);
    }
    return entries;
  }

  /** The floor helps only the open cells, since a certificate has no place for it. */
  private minimumWith(openBounds: readonly number[]): number {
    return openBounds.reduce((least, bound) => Math.min(least, Math.max(bound, this.floor)), this.closedMinimum);
  }

  private openCells(): OpenCell[] {
    return [...this.queue, ...this.stack, ...this.stuck];
  }

  private cut(cell: OpenCell, target: number): void {
    const { box, node } = cell;
    const split = this.minorant.mostUncertain();
    const isQueued = this.queue.length < MOST_QUEUED && this.stack.length === 0;
    const rough = isQueued ? this.refine(cell, target) : cell.rough;
    if (!(box.upper[split] - box.lower[split] > NARROWEST * box.upper[split] + Number.EPSILON ** 4)) {
      this.stuck.push({ ...cell, rough });
      return;
    }
    node.entry = { split, at: (box.lower[split] + box.upper[split]) / 2 };
    const start = this.descent.x.slice();
    const children = halves(box, node.entry).map((half) => ({ node: {}, box: half, start, rough }));
    node.children = children.map((child) => child.node);
    if (!isQueued) this.stack.push(...children);
    else this.queue.splice(this.queue.findLastIndex((open) => open.rough.value >= rough.value) + 1, 0, ...children);
  }

  /** The best bound on this cell that the minorant reaches, within a factor of 2 in depth. */
  private refine({ box, rough }: OpenCell, target: number): RoughBound {
    const { minorant } = this;
    const top = Math.min(target, this.descent.value);
    let depth = rough.proof ? (top - rough.value) / 2 : 1;
    if (!rough.proof) while (depth < Infinity && !minorant.reaches(top - depth)) depth *= 2;
    const first = depth;
    for (let k = 0; k < MOST_REFINEMENTS && minorant.reaches(top - depth); k++) depth /= 2;
    if (depth === first || !minorant.reaches(top - 2 * depth)) return rough;
    return { value: top - 2 * depth, proof: { box, leaf: minorant.hints() } };
  }
}
