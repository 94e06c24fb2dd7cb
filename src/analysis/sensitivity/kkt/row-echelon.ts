/** Sparse Gaussian elimination that tells which gradients depend on those before them. */
import type { Linearization, ParametricProgram } from '../program/program.js';

/** An entry this small beside the terms that were summed into it has cancelled. No scaling changes that test. */
const CANCELLATION = 1e-8;
const PIVOT_THRESHOLD = 0.1;

/** A row after elimination, divided by its pivot, which is left out. */
interface PivotRow {
  readonly pivot: number;
  readonly columns: number[];
  readonly entries: number[];
}

/** The gradients of conditions in the variables that can move, added one at a time. */
export class RowEchelon {
  private readonly rows: PivotRow[] = [];
  /** For each variable, the row whose pivot it is, or -1. */
  private readonly rowOf: Int32Array;
  /** How many conditions still to come hold each variable. */
  private readonly remaining: Int32Array;
  private readonly work: Float64Array;
  private readonly termSize: Float64Array;

  constructor(
    private readonly program: ParametricProgram,
    private readonly at: Linearization,
    conditions: readonly number[],
  ) {
    this.rowOf = new Int32Array(program.variableCount).fill(-1);
    this.remaining = new Int32Array(program.variableCount);
    this.work = new Float64Array(program.variableCount);
    this.termSize = new Float64Array(program.variableCount);
    for (const i of conditions) this.forEntries(i, (column) => this.remaining[column]++);
  }

  isPivot(variable: number): boolean {
    return this.rowOf[variable] >= 0;
  }

  /** False if the condition's gradient is a combination of those added so far. */
  add(condition: number): boolean {
    const { work, termSize, remaining } = this;
    const touched = this.eliminate(condition);
    const columns = touched.filter((j) => !this.isPivot(j) && !this.hasCancelled(j));
    if (columns.length > 0) {
      const largest = columns.reduce((most, j) => Math.max(most, Math.abs(work[j])), 0);
      const pivot = columns
        .filter((j) => Math.abs(work[j]) >= PIVOT_THRESHOLD * largest)
        .reduce((best, j) => (remaining[j] <= remaining[best] ? j : best));
      const others = columns.filter((j) => j !== pivot);
      this.rowOf[pivot] = this.rows.length;
      this.rows.push({ pivot, columns: others, entries: others.map((j) => work[j] / work[pivot]) });
    }
    for (const j of touched) work[j] = termSize[j] = 0;
    return columns.length > 0;
  }

  /** Leaves the reduced row in `work`, and returns the columns that it has had. */
  private eliminate(condition: number): number[] {
    const { work, termSize, rowOf } = this;
    const touched: number[] = [];
    /** Pivot rows still to apply, the earliest last. */
    const pending: number[] = [];
    const accumulate = (column: number, term: number): void => {
      if (term === 0 || !Number.isFinite(term)) return;
      if (termSize[column] === 0) {
        touched.push(column);
        if (rowOf[column] >= 0) insertDescending(pending, rowOf[column]);
      }
      work[column] += term;
      termSize[column] = Math.max(termSize[column], Math.abs(term));
    };
    this.forEntries(condition, (column, entry) => {
      this.remaining[column]--;
      accumulate(column, entry);
    });
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      const { pivot, columns, entries } = this.rows[next];
      if (this.hasCancelled(pivot)) continue;
      for (let k = 0; k < columns.length; k++) accumulate(columns[k], -work[pivot] * entries[k]);
    }
    return touched;
  }

  private hasCancelled(column: number): boolean {
    return !(Math.abs(this.work[column]) > CANCELLATION * this.termSize[column]);
  }

  private forEntries(condition: number, visit: (column: number, entry: number) => void): void {
    const { rowStart, columns } = this.program.jacobianPattern;
    for (let k = rowStart[condition]; k < rowStart[condition + 1]; k++) {
      if (this.program.isMovable(columns[k])) visit(columns[k], this.at.jacobian[k]);
    }
  }
}

function insertDescending(sorted: number[], value: number): void {
  let place = sorted.length;
  for (; place > 0 && sorted[place - 1] < value; place--) sorted[place] = sorted[place - 1];
  sorted[place] = value;
}

/**
 * Each condition that is independent of the earlier tiers and of those taken from its own, and each that holds a
 * variable. Within a tier short rows go first, which keeps the elimination sparse.
 */
export function independentConditions(
  program: ParametricProgram,
  at: Linearization,
  tiers: readonly (readonly number[])[],
): Uint8Array {
  const { rowStart } = program.jacobianPattern;
  const length = (i: number): number => rowStart[i + 1] - rowStart[i];
  const order = tiers.flatMap((tier) => [...tier].sort((a, b) => length(a) - length(b)));
  const echelon = new RowEchelon(program, at, order);
  const isTaken = new Uint8Array(program.conditions.length);
  for (const i of order) isTaken[i] = Number(echelon.add(i));
  const isHeld = new Uint8Array(program.variableCount);
  // A discrete variable may also be fixed. Its constant value, which comes last, is the one that holds it.
  for (let i = isTaken.length - 1; i >= 0; i--) {
    if (!program.holdsVariable(i)) continue;
    const variable = program.jacobianPattern.columns[rowStart[i]];
    isTaken[i] = 1 - isHeld[variable];
    isHeld[variable] = 1;
  }
  return isTaken;
}
