import type { LinearProgram } from './program.js';

/** A reduced cost this small against the terms it sums is taken for rounding noise. */
const DUAL_NOISE = 1e-9;

/** The Lagrangian c'x + y'(A x - b) = r'x - y'b, where b is the side of each row that the sign of y selects. */
export interface Lagrangian {
  /** The multipliers, with those that point to an infinite side set to 0. */
  readonly y: Float64Array;
  /** r = c + A'y. */
  readonly reducedCost: Float64Array;
  /** |c| + |A|'|y|. */
  readonly reducedCostScale: Float64Array;
  /** offset - y'b, and the sum of its terms' magnitudes. */
  readonly constant: number;
  readonly constantScale: number;
}

export function lagrangian(program: LinearProgram, multipliers: ArrayLike<number>): Lagrangian {
  const { pattern, entries, rowLower, rowUpper } = program;
  const y = new Float64Array(rowLower.length);
  const reducedCost = program.cost.slice();
  const reducedCostScale = program.cost.map(Math.abs);
  let constant = program.offset;
  let constantScale = Math.abs(constant);
  for (let i = 0; i < y.length; i++) {
    const term = multipliers[i] * (multipliers[i] > 0 ? rowUpper[i] : rowLower[i]);
    if (multipliers[i] === 0 || !Number.isFinite(term)) continue;
    y[i] = multipliers[i];
    constant -= term;
    constantScale += Math.abs(term);
    for (let p = pattern.rowStart[i]; p < pattern.rowStart[i + 1]; p++) {
      reducedCost[pattern.columns[p]] += entries[p] * y[i];
      reducedCostScale[pattern.columns[p]] += Math.abs(entries[p] * y[i]);
    }
  }
  return { y, reducedCost, reducedCostScale, constant, constantScale };
}

/**
 * A lower bound on the program from any row multipliers, valid in spite of rounding (Neumaier and Shcherbina, 2004):
 * the least value of the Lagrangian over the variables' bounds, with each sum widened by its worst error. It is
 * -Infinity if a variable is unbounded on a side that its reduced cost may favor.
 */
export function safeLowerBound(program: LinearProgram, rowMultipliers: ArrayLike<number>): number {
  const { lower, upper, entries, rowLower } = program;
  const { reducedCost, reducedCostScale, constant, constantScale } = lagrangian(program, rowMultipliers);
  const termCount = new Int32Array(lower.length).fill(2);
  for (let p = 0; p < entries.length; p++) termCount[program.pattern.columns[p]]++;
  let bound = constant;
  let scale = constantScale;
  for (let j = 0; j < lower.length; j++) {
    const error = termCount[j] * Number.EPSILON * reducedCostScale[j];
    const least = Math.min(
      leastProduct(reducedCost[j] - error, lower[j], upper[j]),
      leastProduct(reducedCost[j] + error, lower[j], upper[j]),
    );
    bound += least;
    scale += Math.abs(least);
  }
  const safe = bound - (lower.length + rowLower.length + 2) * Number.EPSILON * scale;
  return Number.isNaN(safe) ? -Infinity : safe;
}

/** The minimum of r x over lower <= x <= upper. */
function leastProduct(r: number, lower: number, upper: number): number {
  return r === 0 ? 0 : r * (r > 0 ? lower : upper);
}

/**
 * The least value of the Lagrangian over the bounds, as far as floating point can tell, and the magnitude of its
 * terms. The reduced cost of a basic variable is never exactly 0, so one that is noise counts only near x.
 */
export function dualValue(program: LinearProgram, dual: Lagrangian, x: Float64Array): { value: number; scale: number } {
  let value = dual.constant;
  let scale = dual.constantScale;
  for (let j = 0; j < x.length; j++) {
    const r = dual.reducedCost[j];
    const reach = Math.abs(r) <= DUAL_NOISE * dual.reducedCostScale[j] ? Math.abs(x[j]) : Infinity;
    const least = leastProduct(r, Math.max(program.lower[j], x[j] - reach), Math.min(program.upper[j], x[j] + reach));
    value += least;
    scale += Math.abs(least);
  }
  return { value, scale };
}
