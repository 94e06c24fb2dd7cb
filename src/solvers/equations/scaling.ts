import type { SparsePattern } from '../../../ad/compile/functions.js';

/** A variable near 0 is measured in this share of its range, or in 1 if that is less. */
const SHARE_OF_RANGE = 0.1;
/** A row with next to no slope is scaled to at most this residual. */
const LARGEST_SCALED_RESIDUAL = 100;

export interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/**
 * A unit for each variable and each row. A row's unit is how much it changes when the variables change by theirs, so a
 * scaled residual is about the relative distance to where the row is 0.
 */
export class Scaling {
  /** 0 for a fixed variable. */
  readonly variableUnits: Float64Array;
  readonly rowUnits: Float64Array;
  updates = 0;

  /** Variables from `userCount` on were added by a formulation, and take their units from the rows that define them. */
  constructor(
    private readonly pattern: SparsePattern,
    private readonly box: Box,
    private readonly userCount: number,
  ) {
    this.variableUnits = new Float64Array(box.lower.length);
    this.rowUnits = new Float64Array(pattern.rowStart.length - 1).fill(1);
  }

  update(x: Float64Array, values: Float64Array, entries: Float64Array): void {
    const { variableUnits, rowUnits, userCount } = this;
    const { lower, upper } = this.box;
    this.updates++;
    for (let j = 0; j < x.length; j++) {
      const width = upper[j] - lower[j];
      const own = Math.min(width, Math.max(Math.abs(x[j]), Math.min(1, SHARE_OF_RANGE * width)));
      variableUnits[j] = j < userCount ? own : 0;
    }
    if (userCount < x.length) this.deriveAddedUnits(x, entries);
    for (let i = 0; i < rowUnits.length; i++) {
      const unit = Math.max(this.sensitivity(i, entries, variableUnits), Math.abs(values[i]) / LARGEST_SCALED_RESIDUAL);
      rowUnits[i] = unit > 0 && unit < Infinity ? unit : 1;
    }
  }

  /** sum_j |J_ij size_j|. */
  sensitivity(row: number, entries: Float64Array, sizes: Float64Array): number {
    const { rowStart, columns } = this.pattern;
    let total = 0;
    for (let p = rowStart[row]; p < rowStart[row + 1]; p++) total += Math.abs(entries[p] * sizes[columns[p]]);
    return total;
  }

  private deriveAddedUnits(x: Float64Array, entries: Float64Array): void {
    const { rowStart, columns } = this.pattern;
    const { variableUnits, userCount } = this;
    const least = new Float64Array(x.length).fill(Infinity);
    for (let i = 0; i < this.rowUnits.length; i++) {
      const unit = this.sensitivity(i, entries, variableUnits);
      for (let p = rowStart[i]; unit > 0 && p < rowStart[i + 1]; p++) {
        least[columns[p]] = Math.min(least[columns[p]], unit / Math.abs(entries[p]));
      }
    }
    for (let j = userCount; j < x.length; j++) {
      const width = this.box.upper[j] - this.box.lower[j];
      variableUnits[j] = width < Infinity ? width : Math.max(x[j], least[j] < Infinity ? least[j] : 1);
    }
  }
}
