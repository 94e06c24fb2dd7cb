import { compileFunctions } from '../../ad/compile/compile.js';
import { symbol } from '../../ad/graph.js';
import { parseExpression } from '../../ad/parser.js';
import type { NonlinearProgram } from '../../src/solvers/nonlinear/program.js';

export const INF = Infinity;

/** Variables are [start, lower, upper], and rows [lower, text, upper]. */
export function program(
  variables: Record<string, number[]>,
  objective: string,
  rows: [number, string, number][] = [],
): NonlinearProgram {
  const symbols = Object.keys(variables).map(symbol);
  const names = Object.fromEntries(symbols.map((each) => [each.name, each]));
  const bodies = [...rows.map((row) => row[1]), objective].map((text) => parseExpression(text, names));
  const column = (place: number, otherwise: number) =>
    Float64Array.from(Object.values(variables), (entry) => entry[place] ?? otherwise);
  return {
    functions: compileFunctions(bodies, symbols),
    start: column(0, 0),
    lower: column(1, -INF),
    upper: column(2, INF),
    rowLower: Float64Array.from(rows, (row) => row[0]),
    rowUpper: Float64Array.from(rows, (row) => row[2]),
  };
}

/** Problem 71 of Hock and Schittkowski. */
export function hs071(): NonlinearProgram {
  return program({ a: [1, 1, 5], b: [5, 1, 5], c: [5, 1, 5], d: [1, 1, 5] }, 'a * d * (a + b + c) + c', [
    [25, 'a * b * c * d', INF],
    [40, 'a^2 + b^2 + c^2 + d^2', 40],
  ]);
}
