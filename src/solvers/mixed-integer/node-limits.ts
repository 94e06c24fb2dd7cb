/** The bounds of a node's program, cleaned for a solver that needs an interior. */
import type { Limits } from '../continuous/limits.js';
import { affineRowsOf, limitedRow, matrixOf, type AffineRow } from '../continuous/linear-rows.js';
import { presolved } from '../linear/presolve.js';
import type { ModelProgram } from '../model-program.js';

export type Box = Pick<Limits, 'lower' | 'upper'>;

/** A row that the bounds keep from being violated by more than this, relative to its terms, is left out. */
const REDUNDANCY = 1e-12;
/** A range this narrow, relative to its ends, is a point. */
const POINT_WIDTH = 1e-11;
const LONGEST_MERGED_ROW = 12;

function isPoint(lower: number, upper: number): boolean {
  return upper - lower <= POINT_WIDTH * Math.max(Math.abs(lower), Math.abs(upper)) && upper - lower < Infinity;
}

export class NodeLimits {
  private readonly rows: (AffineRow | undefined)[];

  /** `switchOf` gives, for a row that applies only while a binary is 1, that binary's column. */
  constructor(
    private readonly program: ModelProgram,
    private readonly switchOf: ReadonlyMap<number, number>,
  ) {
    this.rows = affineRowsOf(program).slice(0, -1);
  }

  /** Undefined if the linear rows leave no point. With `rounds`, integers are tightened too. */
  within(box: Box, rounds = true): Limits | undefined {
    let limits = this.switchedOn(box);
    for (;;) {
      const narrow = this.propagate(limits, rounds);
      if (!narrow) return undefined;
      const hasSwitched = [...this.switchOf.values()].some((j) => narrow.lower[j] > limits.lower[j]);
      limits = this.switchedOn(narrow);
      if (!hasSwitched) return this.withoutSpareRows(limits);
    }
  }

  private switchedOn({ lower, upper }: Box): Limits {
    const [rowLower, rowUpper] = [this.program.rowLower.slice(), this.program.rowUpper.slice()];
    for (const [i, j] of this.switchOf) if (lower[j] < 1) [rowLower[i], rowUpper[i]] = [-Infinity, Infinity];
    return { lower, upper, rowLower, rowUpper };
  }

  private propagate(limits: Limits, rounds: boolean): Box | undefined {
    const matrix = matrixOf(this.rows.map((row, i) => limitedRow(row, i, limits)));
    const isInteger = rounds ? this.program.isInteger : undefined;
    const { lower, upper } = limits;
    const box = presolved({ ...matrix, cost: new Float64Array(lower.length), offset: 0, lower, upper, isInteger });
    box?.lower.forEach((least, j) => isPoint(least, box.upper[j]) && (box.upper[j] = least));
    return box;
  }

  /** Frees the linear rows that the bounds imply, and merges those that differ only by a factor. */
  private withoutSpareRows(limits: Limits): Limits {
    const { lower, upper, rowLower, rowUpper } = limits;
    const directions = new Map<string, { row: number; factor: number; constant: number }>();
    this.rows.forEach((row, i) => {
      if (!row || (rowLower[i] === -Infinity && rowUpper[i] === Infinity)) return;
      let [constant, least, most, size, factor, key] = [row.offset, 0, 0, Math.abs(row.offset), 0, ''];
      row.columns.forEach((j, k) => {
        const a = row.coefficients[k];
        const [low, high] = a > 0 ? [a * lower[j], a * upper[j]] : [a * upper[j], a * lower[j]];
        size += Math.min(Math.abs(low), Math.abs(high)) < Infinity ? Math.min(Math.abs(low), Math.abs(high)) : 0;
        if (low === high) return void (constant += low);
        least += low;
        most += high;
        factor ||= a;
        if (row.columns.length <= LONGEST_MERGED_ROW) key += `${j}*${a / factor},`;
      });
      const slack = REDUNDANCY * size;
      if (factor === 0 || (constant + least >= rowLower[i] - slack && constant + most <= rowUpper[i] + slack)) {
        [rowLower[i], rowUpper[i]] = [-Infinity, Infinity];
        return;
      }
      const first = directions.get(key);
      if (!first) return void (key && directions.set(key, { row: i, factor, constant }));
      const ends = [rowLower[i], rowUpper[i]].map((end) => ((end - constant) * first.factor) / factor + first.constant);
      const [from, to] = [
        Math.max(rowLower[first.row], Math.min(...ends)),
        Math.min(rowUpper[first.row], Math.max(...ends)),
      ];
      if (from > to + slack) return;
      [rowLower[first.row], rowUpper[first.row]] = to - from <= slack ? [to, to] : [from, to];
      [rowLower[i], rowUpper[i]] = [-Infinity, Infinity];
    });
    return limits;
  }
}
