import { checkLength, withCapacity } from '../arrays.js';
import type { AssemblyTree } from './assembly-tree.js';
import { Front } from './front.js';
import { LdlFactors } from './factors.js';
import { PivotSearch, STRONG_THRESHOLD } from './pivoting.js';
import { ScaledMatrix, type Equilibration } from './scaled-matrix.js';
import type { Inertia, SymmetricFactorization, SymmetricPattern } from '../symmetric.js';

interface Strictness extends Equilibration {
  /** The weakest pivot, relative to its column, that is taken rather than delayed. */
  readonly threshold: number;
  /** How many more pivots a front may delay than it has border rows, which is all that zero diagonals call for. */
  readonly spareDelays: number;
}

/** From fast to careful. */
const LEVELS: readonly Strictness[] = [
  { threshold: 1e-5, spareDelays: 16, sweeps: 6, spread: 4 },
  { threshold: 1e-3, spareDelays: 64, sweeps: 12, spread: 2 },
  { threshold: STRONG_THRESHOLD, spareDelays: 256, sweeps: 24, spread: 2 },
];

/** Past its allowance a front takes ever weaker pivots, or delays would pile up along a chain at cubic cost. */
const RELAXATION = 1e-2;
const WEAKEST_THRESHOLD = 1e-10;

/**
 * Multifrontal LDL' (Duff and Reid, 1983). Each front sums its own columns of the matrix and its children's Schur
 * complements, eliminates what it stably can, and leaves its own Schur complement on a stack for its parent.
 */
export class MultifrontalLdl implements SymmetricFactorization {
  readonly factors: LdlFactors;
  private readonly matrix: ScaledMatrix;
  private readonly front: Front;
  private readonly search: PivotSearch;
  private strictness = 0;
  private isFinite = true;
  /** The row of each variable in the open front, and of each row of one child there. */
  private readonly rowOf: Int32Array;
  private readonly childRows: Int32Array;
  private readonly work: Float64Array;
  /** The stack of Schur complements: packed lower triangles, and their variables with the delayed ones first. */
  private stackEntries: Float64Array = new Float64Array(0);
  private stackVariables: Int32Array = new Int32Array(0);
  private readonly entryStart: Int32Array;
  private readonly variableStart: Int32Array;
  private readonly delayedCount: Int32Array;
  private depth = 0;

  constructor(
    pattern: SymmetricPattern,
    private readonly tree: AssemblyTree,
  ) {
    const { size } = pattern;
    this.matrix = new ScaledMatrix(pattern, tree.order);
    this.factors = new LdlFactors(size, tree.factorEntries + size);
    this.front = new Front(size, this.factors);
    this.search = new PivotSearch(this.front);
    this.rowOf = new Int32Array(size);
    this.childRows = new Int32Array(size);
    this.work = new Float64Array(size);
    this.entryStart = new Int32Array(tree.childCount.length + 1);
    this.variableStart = new Int32Array(tree.childCount.length + 1);
    this.delayedCount = new Int32Array(tree.childCount.length);
  }

  factor(values: Float64Array): Inertia {
    this.factors.clear();
    this.isFinite = this.matrix.load(values, LEVELS[this.strictness]);
    if (this.isFinite) this.factorFronts(LEVELS[this.strictness]);
    return this.factors.inertia();
  }

  solve(rightHandSide: Float64Array): void {
    const { work } = this;
    const { order } = this.tree;
    const { scale } = this.matrix;
    if (rightHandSide.length < work.length) checkLength('the right-hand side', rightHandSide, work.length);
    for (let i = 0; i < work.length; i++) work[i] = rightHandSide[order[i]] * scale[i];
    if (this.isFinite) this.factors.solve(work);
    else work.fill(NaN);
    for (let i = 0; i < work.length; i++) rightHandSide[order[i]] = work[i] * scale[i];
  }

  improveStability(): boolean {
    if (this.strictness === LEVELS.length - 1) return false;
    this.strictness++;
    return true;
  }

  resetStability(): void {
    this.strictness = 0;
  }

  private factorFronts(level: Strictness): void {
    const { front, tree } = this;
    front.magnitude.fill(0);
    this.depth = 0;
    for (let f = 0; f < tree.childCount.length; f++) {
      const summed = this.openFront(f);
      this.addOwnColumns(f);
      for (let child = 0; child < tree.childCount[f]; child++) this.addSchurComplement(--this.depth);
      this.eliminate(summed, level);
      if (summed < front.order) this.pushSchurComplement(summed - front.eliminated);
    }
  }

  private eliminate(summed: number, level: Strictness): void {
    const { front, search } = this;
    const allowance = front.order - summed + level.spareDelays;
    let { threshold } = level;
    do search.factor(summed, threshold);
    while (summed - front.eliminated > allowance && (threshold *= RELAXATION) >= WEAKEST_THRESHOLD);
  }

  /** Lists the front's variables (delayed, own, border) and returns how many are fully summed. */
  private openFront(f: number): number {
    const { pivotStart, borderStart, border, childCount } = this.tree;
    const { rowOf, stackVariables, depth } = this;
    const { variables } = this.front;
    let order = 0;
    for (let child = depth - childCount[f]; child < depth; child++) {
      const start = this.variableStart[child];
      for (let p = start, end = start + this.delayedCount[child]; p < end; p++) variables[order++] = stackVariables[p];
    }
    for (let j = pivotStart[f], end = pivotStart[f + 1]; j < end; j++) variables[order++] = j;
    const summed = order;
    for (let p = borderStart[f], end = borderStart[f + 1]; p < end; p++) variables[order++] = border[p];
    for (let i = 0; i < order; i++) rowOf[variables[i]] = i;
    this.front.reset(order);
    return summed;
  }

  private addOwnColumns(f: number): void {
    const { columnStart, rows, entries, scale } = this.matrix;
    const { matrix, order } = this.front;
    const { rowOf } = this;
    for (let j = this.tree.pivotStart[f], last = this.tree.pivotStart[f + 1]; j < last; j++) {
      const column = rowOf[j] * order;
      const columnScale = scale[j];
      for (let p = columnStart[j], end = columnStart[j + 1]; p < end; p++) {
        const i = rows[p];
        matrix[column + rowOf[i]] = entries[p] * columnScale * scale[i];
      }
    }
  }

  /** A child's variables keep their order in the parent, so its lower triangle lands in the lower triangle. */
  private addSchurComplement(level: number): void {
    const { rowOf, childRows, stackEntries, stackVariables } = this;
    const { matrix, order } = this.front;
    const start = this.variableStart[level];
    const size = this.variableStart[level + 1] - start;
    for (let i = 0; i < size; i++) childRows[i] = rowOf[stackVariables[start + i]];
    let p = this.entryStart[level];
    for (let j = 0; j < size; j++) {
      const column = childRows[j] * order;
      for (let i = j; i < size; i++) matrix[column + childRows[i]] += stackEntries[p++];
    }
  }

  private pushSchurComplement(delayed: number): void {
    const { matrix, order, eliminated, variables } = this.front;
    const level = this.depth++;
    const size = order - eliminated;
    let p = this.entryStart[level];
    let q = this.variableStart[level];
    const entryEnd = (this.entryStart[level + 1] = p + (size * (size + 1)) / 2);
    this.variableStart[level + 1] = q + size;
    this.delayedCount[level] = delayed;
    if (entryEnd > this.stackEntries.length) this.stackEntries = withCapacity(this.stackEntries, entryEnd);
    if (q + size > this.stackVariables.length) this.stackVariables = withCapacity(this.stackVariables, q + size);
    const { stackEntries, stackVariables } = this;
    for (let j = eliminated; j < order; j++) {
      stackVariables[q++] = variables[j];
      for (let i = j * order + j, end = (j + 1) * order; i < end; i++) stackEntries[p++] = matrix[i];
    }
  }
}
