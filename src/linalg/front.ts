import { exchange } from './arrays.js';
import type { LdlFactors } from './ldl-factors.js';
import { frontStorage, PANEL_WIDTH, updateTrailingBlock } from './schur-update.js';

/** Pivots that bound |L| by the inverse of this are taken first; weaker ones only to avoid a delay. */
export const STRONG_THRESHOLD = 0.1;
/** A number this small, relative to the terms that were summed into it, is rounding noise. */
const NOISE = 2e-15;
/** Up to this order every pivot updates the whole front at once, skipping zeros. */
const UNBLOCKED_ORDER = 48;

/**
 * A dense symmetric frontal matrix and its partial LDL' factorization, with the threshold tests of Duff and Reid for
 * 1x1 and 2x2 pivots. Entry (i, j), i >= j, is `matrix[i + j * order]`. Only the leading, fully summed variables may
 * be eliminated; those that find no stable pivot stay in the Schur complement, delayed.
 */
export class Front {
  matrix: Float64Array = new Float64Array(0);
  order = 0;
  /** Rows before this one are done. */
  eliminated = 0;
  /** The variable in each row. */
  readonly variables: Int32Array;
  /** By variable, the diagonal of |L| |D| |L'| so far: the scale of the rounding errors in its row. */
  readonly magnitude: Float64Array;
  /** Columns before this one are brought up to date after every pivot, the others after every panel. */
  private updateEnd = 0;
  /** The row, within the panel, of the largest entry that `largestInColumn` last saw there; -1 for none. */
  private partner = -1;
  private readonly nonzeroRows: Int32Array;

  constructor(
    size: number,
    private readonly factors: LdlFactors,
  ) {
    this.variables = new Int32Array(size);
    this.magnitude = new Float64Array(size);
    this.nonzeroRows = new Int32Array(size);
  }

  /** Starts a front of zeros. */
  reset(order: number): void {
    const matrix = (this.matrix = frontStorage(order));
    this.order = order;
    this.eliminated = 0;
    if (order <= UNBLOCKED_ORDER) matrix.fill(0, 0, order * order);
    else for (let j = 0; j < order; j++) matrix.fill(0, j * order + j, (j + 1) * order);
  }

  /** Eliminates as many of the first `summed` variables as `threshold` allows; at a root, all of them. */
  factor(summed: number, threshold: number): void {
    const { order, factors } = this;
    factors.reserve(summed * order - (summed * (summed - 1)) / 2);
    const isBlocked = order > UNBLOCKED_ORDER;
    let panelEnd = 0;
    while (this.eliminated < summed) {
      const first = this.eliminated;
      // Columns that failed stay in the panel, which always takes in some new ones.
      panelEnd = isBlocked ? Math.min(summed, Math.max(first + PANEL_WIDTH, panelEnd + PANEL_WIDTH / 4)) : summed;
      this.updateEnd = isBlocked ? panelEnd : order;
      const limit = isBlocked ? Math.min(panelEnd, first + PANEL_WIDTH) : panelEnd;
      this.factorPanel(panelEnd, limit, STRONG_THRESHOLD);
      if (threshold < STRONG_THRESHOLD) this.factorPanel(panelEnd, limit, threshold);
      if (isBlocked) updateTrailingBlock(order, first, this.eliminated - first, panelEnd, factors);
      if (panelEnd === summed && this.eliminated < limit) break;
    }
    // A whole matrix always offers a pivot unless all that is left is noise.
    if (summed === order) while (this.eliminated < order) this.eliminateZero();
  }

  /** Tries the panel's columns round and round, until `limit` rows are done or all have failed in a row. */
  private factorPanel(panelEnd: number, limit: number, threshold: number): void {
    let failures = 0;
    for (let k = this.eliminated; this.eliminated < limit && failures < panelEnd - this.eliminated;) {
      failures = this.tryPivot(k, panelEnd, threshold) ? 0 : failures + 1;
      k = k + 1 < panelEnd ? Math.max(k + 1, this.eliminated) : this.eliminated;
    }
  }

  private tryPivot(k: number, panelEnd: number, threshold: number): boolean {
    const diagonal = Math.abs(this.matrix[k * this.order + k]);
    const largest = this.largestInColumn(k, panelEnd, -1);
    const magnitude = this.magnitude[this.variables[k]];
    if (diagonal > NOISE * magnitude) {
      if (diagonal >= threshold * largest) {
        this.swap(this.eliminated, k);
        this.eliminateSingle();
        return true;
      }
    } else if (largest <= NOISE * Math.max(magnitude, Math.sqrt(magnitude))) {
      this.swap(this.eliminated, k);
      this.eliminateZero();
      return true;
    }
    if (this.partner < 0) return false;
    const first = Math.min(k, this.partner);
    const second = Math.max(k, this.partner);
    if (!this.isStablePair(first, second, threshold)) return false;
    this.swap(this.eliminated, first);
    this.swap(this.eliminated + 1, second);
    this.eliminatePair();
    return true;
  }

  /** The largest magnitude in column k of what remains, outside the diagonal and the panel row `skipped`. */
  private largestInColumn(k: number, panelEnd: number, skipped: number): number {
    const { matrix, order } = this;
    const column = k * order;
    let largest = 0;
    let partner = -1;
    for (let i = this.eliminated; i < panelEnd; i++) {
      const size = Math.abs(matrix[i < k ? i * order + k : column + i]);
      if (size > largest && i !== k && i !== skipped) {
        largest = size;
        partner = i;
      }
    }
    this.partner = partner;
    for (let p = column + panelEnd, end = column + order; p < end; p++) {
      const size = Math.abs(matrix[p]);
      if (size > largest) largest = size;
    }
    return largest;
  }

  /** Whether P = [a b; b c] on rows i < j is clearly regular, and |P^-1| (column maxima) <= 1 / threshold. */
  private isStablePair(i: number, j: number, threshold: number): boolean {
    const { matrix, order, magnitude, variables } = this;
    const a = Math.abs(matrix[i * order + i]);
    const b = Math.abs(matrix[i * order + j]);
    const c = Math.abs(matrix[j * order + j]);
    const determinant = Math.abs(matrix[i * order + i] * matrix[j * order + j] - b * b);
    const first = magnitude[variables[i]];
    const second = magnitude[variables[j]];
    // Cancellation in the determinant would spoil the explicit inverse; a 1x1 pivot then serves as well.
    if (!(determinant > 0.5 * b * b)) return false;
    if (determinant <= NOISE * (a * second + c * first + 2 * b * Math.sqrt(first * second))) return false;
    const restI = this.largestInColumn(i, j + 1, j);
    const restJ = this.largestInColumn(j, j + 1, i);
    return threshold * Math.max(c * restI + b * restJ, b * restI + a * restJ) <= determinant;
  }

  /** Exchanges rows and columns i <= j of what remains. */
  private swap(i: number, j: number): void {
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

  private eliminateZero(): void {
    this.factors.finishStep(this.variables[this.eliminated++], 0, 0, 0);
  }

  private eliminateSingle(): void {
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

  private eliminatePair(): void {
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
    let top = 0;
    for (let j = from; j < updateEnd; j++) {
      const weight = matrix[k * order + j];
      if (weight === 0) continue;
      while (top < count && nonzeroRows[top] < j) top++;
      const column = j * order;
      for (let t = top; t < count; t++) matrix[column + nonzeroRows[t]] -= entries[start + t] * weight;
    }
  }
}
