/** The linear rows of a nonlinear program, and ways to add rows to a linear one. */
import type { LinearProgram } from '../linear/program.js';
import { linearize, type NonlinearProgram } from '../nonlinear/program.js';
import type { Limits } from './limits.js';

/** lower <= sum_k coefficients[k] x[columns[k]] <= upper, with ascending columns. */
export interface LinearRow {
  readonly columns: readonly number[];
  readonly coefficients: readonly number[];
  readonly lower: number;
  readonly upper: number;
}

export interface AffineRow extends Pick<LinearRow, 'columns' | 'coefficients'> {
  readonly offset: number;
}

/**
 * Each row and the objective as an affine function of the variables that are not held. The others stand at their
 * values in `origin`, which has 0 for the rest. It means something only for a row that is then linear.
 */
export function affinePartsAt(
  { functions }: NonlinearProgram,
  origin: Float64Array,
  isHeld: (variable: number) => boolean = () => false,
): AffineRow[] {
  const { rowStart, columns } = functions.jacobianPattern;
  const { values, jacobian } = linearize(functions, origin);
  return Array.from(values, (offset, i) => {
    const row = { columns: [] as number[], coefficients: [] as number[], offset };
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      if (jacobian[k] === 0 || isHeld(columns[k])) continue;
      row.columns.push(columns[k]);
      row.coefficients.push(jacobian[k]);
    }
    return row;
  });
}

/** One entry for each row and for the objective; undefined for a nonlinear one. */
export function affineRowsOf(program: NonlinearProgram): (AffineRow | undefined)[] {
  const { variableCount, isLinearRow } = program.functions;
  return affinePartsAt(program, new Float64Array(variableCount)).map((row, i) => (isLinearRow[i] ? row : undefined));
}

/** A row's coefficients as a dense vector. */
export function costOf({ columns, coefficients }: AffineRow, variableCount: number): Float64Array {
  const cost = new Float64Array(variableCount);
  columns.forEach((j, k) => (cost[j] = coefficients[k]));
  return cost;
}

type Matrix = Pick<LinearProgram, 'pattern' | 'entries' | 'rowLower' | 'rowUpper'>;

export function matrixOf(rows: readonly LinearRow[]): Matrix {
  const rowStart = new Int32Array(rows.length + 1);
  rows.forEach((row, i) => (rowStart[i + 1] = rowStart[i] + row.columns.length));
  const columns = new Int32Array(rowStart[rows.length]);
  const entries = new Float64Array(columns.length);
  const [rowLower, rowUpper] = [new Float64Array(rows.length), new Float64Array(rows.length)];
  rows.forEach((row, i) => {
    for (let k = 0; k < row.columns.length; k++) {
      columns[rowStart[i] + k] = row.columns[k];
      entries[rowStart[i] + k] = row.coefficients[k];
    }
    rowLower[i] = row.lower;
    rowUpper[i] = row.upper;
  });
  return { pattern: { rowStart, columns }, entries, rowLower, rowUpper };
}

const NO_ROW: LinearRow = { columns: [], coefficients: [], lower: -Infinity, upper: Infinity };

/** Row i within its limits. A row that is missing or free keeps its place, empty. */
export function limitedRow(row: AffineRow | undefined, i: number, { rowLower, rowUpper }: Limits): LinearRow {
  if (!row || (rowLower[i] === -Infinity && rowUpper[i] === Infinity)) return NO_ROW;
  const { columns, coefficients, offset } = row;
  return { columns, coefficients, lower: rowLower[i] - offset, upper: rowUpper[i] - offset };
}
