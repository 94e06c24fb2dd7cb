import { INFINITE_BOUND } from './bounds.js';
import type { NonlinearProgram, PrimalDualPoint } from './program.js';
import { clamp } from './vectors.js';

/** A point within the bounds, judged in the program's own units. */
export interface CheckedPoint extends PrimalDualPoint {
  readonly objective: number;
  /** The largest violation of a row; infinite where one is undefined. */
  readonly violation: number;
  /** The largest relative error in stationarity or complementarity. */
  readonly optimalityError: number;
}

/** How many roundings of x a derivative may be off by. */
const ROUNDING_ALLOWANCE = 100 * Number.EPSILON;

/**
 * Checks the first-order conditions from x and y alone, with nothing of the solver's scaling, slacks or margins.
 *
 * Each entry of r = grad f + J' y must be small beside the terms that it sums, or else push against a bound so near
 * that going there would gain a negligible part of the objective; then the bound's multiplier is -r. Each y must
 * likewise push against a near bound of its row.
 */
export function checkFirstOrder(program: NonlinearProgram, point: Float64Array, y: Float64Array): CheckedPoint {
  const { functions, lower, upper, rowLower, rowUpper } = program;
  const x = point.map((value, j) => clamp(value, lower[j], upper[j]));
  const values = new Float64Array(functions.rowCount);
  const jacobian = new Float64Array(functions.jacobianPattern.columns.length);
  functions.jacobian(x, values, jacobian);
  const objective = values[y.length];
  const objectiveSize = Math.max(1, Math.abs(objective));

  const weights = new Float64Array(functions.rowCount).fill(1);
  let violation = 0;
  let error = Number.isFinite(objective) ? 0 : Infinity;
  for (let i = 0; i < y.length; i++) {
    if (rowLower[i] > -INFINITE_BOUND) violation = Math.max(violation, rowLower[i] - values[i]);
    if (rowUpper[i] < INFINITE_BOUND) violation = Math.max(violation, values[i] - rowUpper[i]);
    const gap = gapTo(y[i] > 0 ? rowUpper[i] : rowLower[i], y[i], values[i]);
    weights[i] = gap === Infinity ? 0 : y[i];
    if (weights[i] !== 0 && rowLower[i] < rowUpper[i]) error = Math.max(error, (Math.abs(y[i]) * gap) / objectiveSize);
  }

  const { sums, sizes } = lagrangianGradient(program, jacobian, weights);
  const noise = roundingNoise(program, x, weights);
  const boundMultipliers = new Float64Array(x.length);
  for (let j = 0; j < x.length; j++) {
    const z = -sums[j];
    const gap = lower[j] >= upper[j] ? 0 : gapTo(z > 0 ? upper[j] : lower[j], z, x[j]);
    const errorIfHeld = gap === 0 ? 0 : (Math.abs(z) * gap) / objectiveSize;
    // Without the last term a gradient would pass as small merely because x is measured in small units.
    const size = Math.max(sizes[j], Math.min(1, objectiveSize / Math.abs(x[j])));
    const errorIfFree = Math.max(0, Math.abs(z) - noise[j]) / size;
    const isHeld = gap === 0 || errorIfHeld < errorIfFree;
    if (isHeld) boundMultipliers[j] = z + 0;
    if (lower[j] < upper[j]) error = Math.max(error, isHeld && !Number.isNaN(z) ? errorIfHeld : errorIfFree);
  }
  return {
    x,
    rowMultipliers: weights.slice(0, y.length),
    boundMultipliers,
    objective,
    violation: Number.isNaN(violation) ? Infinity : violation,
    optimalityError: Number.isNaN(error) ? Infinity : error,
  };
}

/** How far `value` can move in the direction of `push` before it meets the bound, less rounding. */
function gapTo(bound: number, push: number, value: number): number {
  if (Math.abs(bound) >= INFINITE_BOUND) return Infinity;
  return Math.max(0, (push > 0 ? bound - value : value - bound) - 4 * Number.EPSILON * Math.abs(bound));
}

/** For each variable, the sum of the weighted derivatives and the largest of them. */
function lagrangianGradient(
  { functions }: NonlinearProgram,
  jacobian: Float64Array,
  weights: Float64Array,
): { sums: Float64Array; sizes: Float64Array } {
  const { rowStart, columns } = functions.jacobianPattern;
  const sums = new Float64Array(functions.variableCount);
  const sizes = new Float64Array(functions.variableCount);
  for (let i = 0; i < weights.length; i++) {
    if (weights[i] === 0) continue;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const term = weights[i] * jacobian[k];
      sums[columns[k]] += term;
      sizes[columns[k]] = Math.max(sizes[columns[k]], Math.abs(term));
    }
  }
  return { sums, sizes };
}

/** What rounding x does to the Lagrangian's gradient: a multiple of |H| |x|. No representable point does better. */
function roundingNoise({ functions }: NonlinearProgram, x: Float64Array, weights: Float64Array): Float64Array {
  const { rowStart, columns } = functions.hessianPattern;
  const hessian = new Float64Array(columns.length);
  const noise = new Float64Array(x.length);
  functions.hessian(x, weights, hessian);
  for (let j = 0; j < x.length; j++) {
    for (let k = rowStart[j]; k < rowStart[j + 1]; k++) {
      if (!Number.isFinite(hessian[k])) continue;
      const size = ROUNDING_ALLOWANCE * Math.abs(hessian[k]);
      noise[j] += size * Math.abs(x[columns[k]]);
      if (columns[k] !== j) noise[columns[k]] += size * Math.abs(x[j]);
    }
  }
  return noise;
}
