import { exchange } from '../arrays.js';
import { TILE, type DenseKernels } from './dense-kernels.js';
import type { LdlFactors } from './factors.js';
import { kernelsFor, PANEL_WIDTH, updateTrailingBlock, workStart } from './schur-update.js';

/** Up to this order every pivot updates the whole front at once, skipping zeros. */
const UNBLOCKED_ORDER = 40;
/** A column with fewer nonzeros than one in this many is applied entry by entry. */
const SPARSE_SHARE = 5;

/**
 * A dense symmetric frontal matrix, and the steps of its elimination. Entry (i, j), i >= j, is `matrix[i + j * order]`.
 * Pivots are taken at row `eliminated`, and their columns of L go to `factors`.
 */
export class Front {
  matrix: Float64Array;
  order = 0;
  /** Rows before this one are done. */
  eliminated = 0;
  /** The variable in each row. */
  readonly variables: Int32Array;
  /** By variable, the diagonal of |L| |D| |L'| so far: the scale of the rounding errors in its row. */
  readonly magnitude: Float64Array;
  private panelStart = 0;
  /** Columns before this one are brought up to date after every pivot, the others after every panel. */
  private updateEnd = 0;
  private readonly nonzeroRows: Int32Array;
  private readonly smallMatrix: Float64Array;
  /** Those of the open front if it is blocked, and those kept for the next one. */
  kernels?: DenseKernels;
  private keptKernels?: DenseKernels;

  constructor(
    size: number,
    private readonly factors: LdlFactors,
  ) {
    this.variables = new Int32Array(size);
    this.magnitude = new Float64Array(size);
    this.matrix = this.smallMatrix = new Float64Array(Math.min(size, UNBLOCKED_ORDER) ** 2);
    this.nonzeroRows = new Int32Array(size);
  }

  /** Starts a front of zeros. */
  reset(order: number): void {
    this.order = order;
    this.eliminated = 0;
    if (order <= UNBLOCKED_ORDER) {
      this.kernels = undefined;
      this.matrix = this.smallMatrix.fill(0, 0, order * order);
      return;
    }
    this.kernels = this.keptKernels = kernelsFor(order, this.keptKernels);
    this.matrix = this.kernels.data;
    for (let j = 0; j < order; j++) this.matrix.fill(0, j * order + j, (j + 1) * order);
  }

  /** Pivots will be taken from the columns before `panelEnd`. */
  openPanel(panelEnd: number): void {
    this.panelStart = this.eliminated;
    this.updateEnd = this.kernels ? panelEnd : this.order;
    this.factors.reserve(
      Math.min(panelEnd - this.eliminated, this.kernels ? PANEL_WIDTH + 1 : this.order) *
        (this.order - this.eliminated),
    );
  }

  /** Brings the columns after the panel up to date. */
  closePanel(): void {
    const { kernels, order, panelStart, eliminated, updateEnd, factors } = this;
    if (kernels) updateTrailingBlock(kernels, order, panelStart, eliminated - panelStart, updateEnd, factors);
  }

  /** Exchanges rows and columns i <= j of what remains. */
  swap(i: number, j: number): void {
    if (i === j) return;
    const { matrix, order, variables } = this;
    for (let k = this.eliminated; k < i; k++) exchange(matrix, k * order + i, k * order + j);
    exchange(matrix, i * order + i, j * order + j);
    for (let k = i + 1; k < j; k++) exchange(matrix, i * order + k, k * order + j);
    for (let k = j + 1; k < order; k++) exchange(matrix, i * order + k, j * order + k);
    const variable = variables[i];
    variables[i] = variables[j];
    variables[j] = variable;
  }

  eliminateZero(): void {
    this.factors.finishStep(this.variables[this.eliminated++], 0, 0, 0);
  }

  eliminateSingle(): void {
    const { matrix, order, factors, variables, magnitude, nonzeroRows } = this;
    const { rows, entries } = factors;
    const k = this.eliminated++;
    const column = k * order;
    const inverse = 1 / matrix[column + k];
    const start = factors.columnStart[factors.steps];
    let count = 0;
    for (let i = k + 1; i < order; i++) {
      const entry = matrix[column + i];
      if (entry === 0) continue;
      const multiplier = entry * inverse;
      const variable = variables[i];
      magnitude[variable] += Math.abs(multiplier * entry);
      rows[start + count] = variable;
      entries[start + count] = multiplier;
      nonzeroRows[count++] = i;
    }
    if (inverse > 0) factors.positive++;
    else factors.negative++;
    factors.finishStep(variables[k], count, inverse, 0);
    this.subtractOuterProduct(start, count, k, k + 1);
  }

  eliminatePair(): void {
    const { matrix, order, factors } = this;
    const k = this.eliminated;
    this.eliminated += 2;
    const a = matrix[k * order + k];
    const b = matrix[k * order + k + 1];
    const c = matrix[(k + 1) * order + k + 1];
    const determinant = a * c - b * b;
    const positive = determinant < 0 ? 1 : a > 0 ? 2 : 0;
    factors.positive += positive;
    factors.negative += 2 - positive;
    const coupling = -b / determinant;
    this.eliminateHalfOfPair(k, k + 1, c / determinant, coupling, Math.abs(a) + Math.abs(b));
    this.eliminateHalfOfPair(k + 1, k, a / determinant, coupling, Math.abs(c) + Math.abs(b));
  }

  /** Column k of L = W P^-1, where W is the pair of columns k and `other`; `weight` is the sum of |P| over row k. */
  private eliminateHalfOfPair(k: number, other: number, inverse: number, coupling: number, weight: number): void {
    const { matrix, order, factors, variables, magnitude, nonzeroRows } = this;
    const { rows, entries } = factors;
    const start = factors.columnStart[factors.steps];
    let count = 0;
    for (let i = this.eliminated; i < order; i++) {
      const multiplier = matrix[k * order + i] * inverse + matrix[other * order + i] * coupling;
      if (multiplier === 0) continue;
      const variable = variables[i];
      magnitude[variable] += multiplier * multiplier * weight;
      rows[start + count] = variable;
      entries[start + count] = multiplier;
      nonzeroRows[count++] = i;
    }
    factors.finishStep(variables[k], count, inverse, k < other ? coupling : 0);
    this.subtractOuterProduct(start, count, k, this.eliminated);
  }

  /** Subtracts l w' from the columns `from .. updateEnd`: l is the newest column of L, and w is column k. */
  private subtractOuterProduct(start: number, count: number, k: number, from: number): void {
    const { matrix, order, nonzeroRows, updateEnd } = this;
    const { entries } = this.factors;
    if (this.kernels && SPARSE_SHARE * count > order - from)
      return this.subtractDensely(this.kernels, start, count, k, from);
    let top = 0;
    for (let j = from; j < updateEnd; j++) {
      const weight = matrix[k * order + j];
      if (weight === 0) continue;
      while (top < count && nonzeroRows[top] < j) top++;
      const column = j * order;
      for (let t = top; t < count; t++) matrix[column + nonzeroRows[t]] -= entries[start + t] * weight;
    }
  }

  /** The same with l spread out, and padded with zeros so that whole tiles may run past the end of a column. */
  private subtractDensely(kernels: DenseKernels, start: number, count: number, k: number, from: number): void {
    const { matrix, order, nonzeroRows, updateEnd } = this;
    const { entries } = this.factors;
    const l = workStart(order);
    matrix.fill(0, l + from, l + order + TILE);
    for (let t = 0; t < count; t++) matrix[l + nonzeroRows[t]] = entries[start + t];
    for (let j = from; j < updateEnd; j++) {
      const weight = matrix[k * order + j];
      if (weight !== 0) kernels.subtractMultiple(j * order + j, l + j, ((order - j + TILE - 1) / TILE) | 0, weight);
    }
  }
}
