import type { NonlinearProgram } from '../nonlinear/program.js';

/** The bounds of a program's variables and rows, which change from node to node. */
export type Limits = Pick<NonlinearProgram, 'lower' | 'upper' | 'rowLower' | 'rowUpper'>;

export interface Measure {
  readonly objective: number;
  /** Of each row: infinite where it is undefined, and 0 where it is free. */
  readonly violations: Float64Array;
  /** The largest of those and of the variables' bounds. */
  readonly violation: number;
}

export function measureAt({ functions }: NonlinearProgram, limits: Limits, x: Float64Array): Measure {
  const values = new Float64Array(functions.rowCount);
  functions.values(x, values);
  const excess = (value: number, lower: number, upper: number): number => {
    if (lower === -Infinity && upper === Infinity) return 0;
    return Number.isFinite(value) ? Math.max(0, lower - value, value - upper) : Infinity;
  };
  const violations = limits.rowLower.map((lower, i) => excess(values[i], lower, limits.rowUpper[i]));
  const outside = limits.lower.reduce((most, lower, j) => Math.max(most, excess(x[j], lower, limits.upper[j])), 0);
  const violation = violations.reduce((most, each) => Math.max(most, each), outside);
  return { objective: values[violations.length], violations, violation };
}
