import { TILE } from './dense-kernels.js';
import type { Front } from './front.js';
import { PANEL_WIDTH } from './schur-update.js';

/** Pivots that bound |L| by the inverse of this are taken first; weaker ones only to avoid a delay. */
export const STRONG_THRESHOLD = 0.1;
/** A number this small, relative to the terms that were summed into it, is rounding noise. */
const NOISE = 2e-15;

/**
 * Chooses 1x1 and 2x2 pivots in a front by the threshold tests of Duff and Reid. Only the leading, fully summed
 * variables may be eliminated; those that find no stable pivot stay in the Schur complement, delayed.
 */
export class PivotSearch {
  /** The row, within the panel, of the largest entry that `largestInColumn` last saw there; -1 for none. */
  private partner = -1;

  constructor(private readonly front: Front) {}

  /** Eliminates as many of the first `summed` variables as `threshold` allows; at a root, all of them. */
  factor(summed: number, threshold: number): void {
    const { front } = this;
    const { order } = front;
    if (front.kernels) {
      this.sweepNarrowPanels(summed, threshold);
      this.sweepGrowingPanel(summed, threshold);
    } else {
      this.factorPanel(summed, summed, threshold);
    }
    // A whole matrix always offers a pivot unless all that is left is noise.
    if (summed === order) while (front.eliminated < order) front.eliminateZero();
  }

  /** Tries every column once. Those that fail go to the back, where later pivots may fill their diagonals. */
  private sweepNarrowPanels(summed: number, threshold: number): void {
    const { front } = this;
    for (let untriedEnd = summed; untriedEnd - front.eliminated > PANEL_WIDTH;) {
      const panelEnd = front.eliminated + PANEL_WIDTH;
      this.factorPanel(panelEnd, panelEnd, threshold);
      for (let k = front.eliminated; k < panelEnd && k < untriedEnd; k++) front.swap(k, --untriedEnd);
    }
  }

  /** Columns that fail stay in the panel, so that in the end every pair has met. */
  private sweepGrowingPanel(summed: number, threshold: number): void {
    const { front } = this;
    for (let panelEnd = 0; front.eliminated < summed;) {
      const first = front.eliminated;
      const limit = Math.min(summed, first + PANEL_WIDTH);
      panelEnd = Math.min(summed, Math.max(limit, panelEnd + PANEL_WIDTH / 2));
      this.factorPanel(panelEnd, limit, threshold);
      if (panelEnd === summed && front.eliminated < limit) return;
    }
  }

  /** Takes pivots from the columns before `panelEnd` until `limit` rows are done or none is left, strong ones first. */
  private factorPanel(panelEnd: number, limit: number, threshold: number): void {
    const { front } = this;
    front.openPanel(panelEnd);
    this.takePivots(panelEnd, limit, STRONG_THRESHOLD);
    if (threshold < STRONG_THRESHOLD) this.takePivots(panelEnd, limit, threshold);
    front.closePanel();
  }

  /** Goes round the panel until all of its columns have failed in a row. */
  private takePivots(panelEnd: number, limit: number, threshold: number): void {
    const { front } = this;
    let failures = 0;
    for (let k = front.eliminated; front.eliminated < limit && failures < panelEnd - front.eliminated;) {
      failures = this.tryPivot(k, panelEnd, threshold) ? 0 : failures + 1;
      k = k + 1 < panelEnd ? Math.max(k + 1, front.eliminated) : front.eliminated;
    }
  }

  private tryPivot(k: number, panelEnd: number, threshold: number): boolean {
    const { front } = this;
    const diagonal = Math.abs(front.matrix[k * front.order + k]);
    const largest = this.largestInColumn(k, panelEnd, -1);
    const magnitude = front.magnitude[front.variables[k]];
    if (diagonal > NOISE * magnitude) {
      if (diagonal >= threshold * largest) {
        front.swap(front.eliminated, k);
        front.eliminateSingle();
        return true;
      }
    } else if (largest <= NOISE * Math.max(magnitude, Math.sqrt(magnitude))) {
      front.swap(front.eliminated, k);
      front.eliminateZero();
      return true;
    }
    if (this.partner < 0) return false;
    const first = Math.min(k, this.partner);
    const second = Math.max(k, this.partner);
    if (!this.isStablePair(first, second, threshold)) return false;
    front.swap(front.eliminated, first);
    front.swap(front.eliminated + 1, second);
    front.eliminatePair();
    return true;
  }

  /** The largest magnitude in column k of what remains, outside the diagonal and the panel row `skipped`. */
  private largestInColumn(k: number, panelEnd: number, skipped: number): number {
    const { front } = this;
    const { matrix, order } = front;
    const column = k * order;
    let largest = 0;
    let partner = -1;
    for (let i = front.eliminated; i < panelEnd; i++) {
      const size = Math.abs(matrix[i < k ? i * order + k : column + i]);
      if (size > largest && i !== k && i !== skipped) {
        largest = size;
        partner = i;
      }
    }
    this.partner = partner;
    let p = column + panelEnd;
    if (front.kernels && order - panelEnd >= TILE) {
      const tiles = ((order - panelEnd) / TILE) | 0;
      largest = Math.max(largest, front.kernels.largest(p, tiles));
      p += TILE * tiles;
    }
    for (const end = column + order; p < end; p++) {
      const size = Math.abs(matrix[p]);
      if (size > largest) largest = size;
    }
    return largest;
  }

  /** Whether P = [a b; b c] on rows i < j is clearly regular, and |P^-1| (column maxima) <= 1 / threshold. */
  private isStablePair(i: number, j: number, threshold: number): boolean {
    const { matrix, order, magnitude, variables } = this.front;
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
}
