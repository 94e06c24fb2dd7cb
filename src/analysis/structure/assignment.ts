/** One set of equations matched to its free variables, and split as by Dulmage and Mendelsohn. */
import type { SparsePattern } from '../../../ad/compile/functions.js';
import { transposePattern } from '../../linalg/products.js';
import {
  UNMATCHED,
  alternatingLevels,
  circuitsOf,
  maximumMatching,
  transposedMatching,
  type Matching,
} from './matching.js';
import type { Equation } from './system.js';

interface AssignmentHints {
  /** The matching leaves out as few of these as it can. */
  readonly isPreferred?: (variable: number) => boolean;
  /** The `outputs` of a matching to grow from. */
  readonly start?: Int32Array;
}

/** Equations are rows, and the free variables in them columns. The parts do not depend on the matching. */
export class Assignment {
  /** The variable of each column. */
  readonly variables: number[] = [];
  readonly pattern: SparsePattern;
  readonly matching: Matching;
  private readonly transposed: SparsePattern;
  private readonly rowLevels: Int32Array;
  private readonly columnLevels: Int32Array;

  constructor(
    readonly equations: readonly Equation[],
    isFixed: Uint8Array,
    { isPreferred, start }: AssignmentHints = {},
  ) {
    const columnOf = new Map<number, number>();
    const rowStart = new Int32Array(equations.length + 1);
    const columns: number[] = [];
    equations.forEach(({ variables }, row) => {
      for (const j of variables) {
        if (isFixed[j]) continue;
        let column = columnOf.get(j);
        if (column === undefined) columnOf.set(j, (column = this.variables.push(j) - 1));
        columns.push(column);
      }
      rowStart[row + 1] = columns.length;
    });
    this.pattern = { rowStart, columns: Int32Array.from(columns) };
    this.transposed = transposePattern(this.pattern, this.variables.length);
    const preferred = isPreferred && Uint8Array.from(this.variables, (j) => Number(isPreferred(j)));
    this.matching = maximumMatching(this.pattern, this.variables.length, {
      preferred,
      start: start?.map((j) => columnOf.get(j) ?? UNMATCHED),
    });
    this.rowLevels = alternatingLevels(this.pattern, this.matching);
    this.columnLevels = alternatingLevels(this.transposed, transposedMatching(this.matching));
  }

  get isOverSpecified(): boolean {
    return this.matching.columnOf.includes(UNMATCHED);
  }

  /** Free variables less equations. */
  get freedom(): number {
    return this.variables.length - this.equations.length;
  }

  /** Some maximum matching leaves out an `over` row. The `under` rows are those that hold a loose column. */
  partOfRow(row: number): 'over' | 'square' | 'under' {
    if (this.rowLevels[row] >= 0) return 'over';
    return this.isLoose(this.matching.columnOf[row]) ? 'under' : 'square';
  }

  /** Some maximum matching leaves it out. Unless the equations are over-specified, it is eligible. */
  isLoose(column: number): boolean {
    return this.columnLevels[column] >= 0;
  }

  get eligible(): number[] {
    return this.isOverSpecified ? [] : this.variables.filter((_, column) => this.isLoose(column));
  }

  /** The variable that each equation is matched to, or UNMATCHED. */
  get outputs(): Int32Array {
    return this.matching.columnOf.map((column) => this.variables[column] ?? UNMATCHED);
  }

  get unmatched(): number[] {
    return this.variables.filter((_, column) => this.matching.rowOf[column] === UNMATCHED);
  }

  /** Least sets of equations with a variable too few. Together they have about `allowance` members at most. */
  equationCircuits(allowance: number): Equation[][] {
    return circuitsOf(this.pattern, this.matching, allowance).map((rows) => rows.map((row) => this.equations[row]));
  }

  /** Likewise, least sets of variables with an equation too few. */
  variableCircuits(allowance: number): number[][] {
    const circuits = circuitsOf(this.transposed, transposedMatching(this.matching), allowance);
    return circuits.map((columns) => columns.map((column) => this.variables[column]));
  }
}
