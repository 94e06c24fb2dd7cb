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

/** A linear row over a box. */
interface Activity {
  readonly least: number;
  readonly most: number;
  readonly slack: number;
  /** The part that the fixed variables give. */
  readonly constant: number;
  /** The rest is `factor` times a sum that `direction` names. A long row has no name, and a fixed one the factor 0. */
  readonly factor: number;
  readonly direction: string;
}

function activityOf({ columns, coefficients, offset }: AffineRow, { lower, upper }: Box): Activity {
  let [constant, least, most, size, factor] = [offset, offset, offset, Math.abs(offset), 0];
  let direction = '';
  for (let k = 0; k < columns.length; k++) {
    const [j, a] = [columns[k], coefficients[k]];
    const [low, high] = a > 0 ? [a * lower[j], a * upper[j]] : [a * upper[j], a * lower[j]];
    const smaller = Math.min(Math.abs(low), Math.abs(high));
    size += smaller < Infinity ? smaller : 0;
    least += low;
    most += high;
    if (low === high) {
      constant += low;
      continue;
    }
    factor ||= a;
    if (columns.length <= LONGEST_MERGED_ROW) direction += `${j}*${a / factor},`;
  }
  return { least, most, slack: REDUNDANCY * size, constant, factor, direction };
}

/** Moves the limits of row j onto the parallel row i, unless they contradict each other. Big-M makes two such rows of an equation. */
function merge([i, kept]: [number, Activity], [j, spare]: [number, Activity], { rowLower, rowUpper }: Limits): boolean {
  const ends = [rowLower[j], rowUpper[j]].map(
    (end) => ((end - spare.constant) * kept.factor) / spare.factor + kept.constant,
  );
  const [from, to] = [Math.max(rowLower[i], Math.min(...ends)), Math.min(rowUpper[i], Math.max(...ends))];
  if (from > to + spare.slack) return false;
  [rowLower[i], rowUpper[i]] = to - from <= spare.slack ? [to, to] : [from, to];
  return true;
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
    return (
      box && {
        lower: box.lower,
        upper: box.upper.map((most, j) => (isPoint(box.lower[j], most) ? box.lower[j] : most)),
      }
    );
  }

  /** Frees the linear rows that the bounds imply, and merges those that differ only by a factor. */
  private withoutSpareRows(limits: Limits): Limits {
    const { rowLower, rowUpper } = limits;
    const firsts = new Map<string, [number, Activity]>();
    this.rows.forEach((row, i) => {
      if (!row || (rowLower[i] === -Infinity && rowUpper[i] === Infinity)) return;
      const activity = activityOf(row, limits);
      const { least, most, slack, factor, direction } = activity;
      const isImplied = factor === 0 || (least >= rowLower[i] - slack && most <= rowUpper[i] + slack);
      const first = firsts.get(direction);
      if (isImplied || (first && merge(first, [i, activity], limits)))
        [rowLower[i], rowUpper[i]] = [-Infinity, Infinity];
      else if (!first && direction !== '') firsts.set(direction, [i, activity]);
    });
    return limits;
  }
}
