import { checkLength, groupByKey, inversePermutation } from '../arrays.js';
import type { SymmetricPattern } from '../symmetric.js';

/** Equilibration stops after `sweeps`, or once a sweep found all row sums within a factor `spread` of 1. */
export interface Equilibration {
  readonly sweeps: number;
  readonly spread: number;
}

const float = new Float64Array(1);
const words = new Int32Array(float.buffer);
const HIGH_WORD = new Uint8Array(Uint16Array.of(1).buffer)[0];

/** A power of two within a factor of 2 of 1 / sqrt(x), for x > 0, read off the exponent bits. */
function inverseRootAsPowerOfTwo(x: number): number {
  float[0] = x;
  const exponent = (words[HIGH_WORD] >> 20) - 1022;
  words[HIGH_WORD] = (1023 - (exponent >> 1)) << 20;
  words[1 - HIGH_WORD] = 0;
  return float[0];
}

/**
 * The lower triangle of S P A P' S by columns, with repeated triplets summed. P is the pivot order. S brings the
 * sum of each row near 1 (Ruiz's iteration), in powers of two so that scaling rounds nothing. Sums, unlike maxima,
 * shrink the long rows, whose entries would otherwise veto the pivots of all the short ones.
 */
export class ScaledMatrix {
  readonly columnStart: Int32Array;
  readonly rows: Int32Array;
  readonly entries: Float64Array;
  readonly scale: Float64Array;
  /** Where each triplet goes in `entries`. */
  private readonly slot: Int32Array;
  private readonly rowNorm: Float64Array;

  constructor({ size, rows, columns }: SymmetricPattern, order: Int32Array) {
    const rank = inversePermutation(order);
    const newColumns = new Int32Array(rows.length);
    for (let k = 0; k < rows.length; k++) newColumns[k] = Math.min(rank[rows[k]], rank[columns[k]]);
    const { start, items } = groupByKey(newColumns, size);
    const lastSlot = new Int32Array(size).fill(-1);
    this.columnStart = new Int32Array(size + 1);
    this.rows = new Int32Array(rows.length);
    this.slot = newColumns;
    let count = 0;
    for (let j = 0; j < size; j++) {
      for (let p = start[j]; p < start[j + 1]; p++) {
        const k = items[p];
        const i = Math.max(rank[rows[k]], rank[columns[k]]);
        if (lastSlot[i] < this.columnStart[j]) this.rows[(lastSlot[i] = count++)] = i;
        this.slot[k] = lastSlot[i];
      }
      this.columnStart[j + 1] = count;
    }
    this.entries = new Float64Array(count);
    this.scale = new Float64Array(size);
    this.rowNorm = new Float64Array(size);
  }

  /** Takes new values and finds their scaling; `entries` stay unscaled. False if one is NaN or infinite. */
  load(values: Float64Array, { sweeps, spread }: Equilibration): boolean {
    const { entries, slot } = this;
    if (values.length < slot.length) checkLength('the array of values', values, slot.length);
    entries.fill(0);
    let poison = 0;
    for (let k = 0; k < slot.length; k++) {
      entries[slot[k]] += values[k];
      poison += 0 * values[k];
    }
    if (poison !== 0) return false;
    this.scale.fill(1);
    for (let sweep = 0; sweep < sweeps; sweep++) {
      this.measureRows();
      if (!this.rescale(spread)) break;
    }
    return true;
  }

  private measureRows(): void {
    const { columnStart, rows, entries, scale, rowNorm } = this;
    rowNorm.fill(0);
    for (let j = 0; j < scale.length; j++) {
      const columnScale = scale[j];
      let norm = rowNorm[j];
      for (let p = columnStart[j], end = columnStart[j + 1]; p < end; p++) {
        const i = rows[p];
        const size = Math.abs(entries[p]) * columnScale * scale[i];
        norm += size;
        rowNorm[i] += size;
      }
      rowNorm[j] = norm;
    }
  }

  /** Divides by the roots of the row norms. True if some row was far enough from 1 to call for another sweep. */
  private rescale(spread: number): boolean {
    const { scale, rowNorm } = this;
    let isUneven = false;
    for (let i = 0; i < scale.length; i++) {
      const norm = rowNorm[i];
      if (norm === 0 || (norm >= 0.5 && norm < 2)) continue;
      scale[i] *= inverseRootAsPowerOfTwo(norm);
      if (norm > spread || norm * spread < 1) isUneven = true;
    }
    return isUneven;
  }
}
