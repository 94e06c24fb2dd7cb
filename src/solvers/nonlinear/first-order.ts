import { FEASIBILITY_TOLERANCE } from '../../../formulations/model/tally.js';
import { clampToBox } from '../../linalg/vectors.js';
import { INFINITE_BOUND, linearize, type NonlinearProgram, type PrimalDualPoint } from './program.js';

/** A point within the bounds, judged in the program's own units. */
export interface CheckedPoint extends PrimalDualPoint {
  readonly objective: number;
  /** The largest violation of a row; infinite where one is undefined. */
  readonly violation: number;
  /** The largest relative error in stationarity or complementarity. */
  readonly optimalityError: number;
  /** What the objective gains, to first order, from violating rows. */
  readonly profit: number;
  /** What it would gain, to first order, from meeting all the bounds that multipliers push against. */
  readonly dualityGap: number;
}

/** No solution has a larger relative error in the first-order conditions, unless the tolerance asked for is looser. */
export const OPTIMALITY_TOLERANCE = 1e-6;
/** How many roundings of x a derivative may be off by. */
const ROUNDING_ALLOWANCE = 100 * Number.EPSILON;
/** Terms that dwarf the objective's gradient count only with this weight, or huge multipliers would excuse anything. */
const HUGE_TERM_WEIGHT = 1e-4;
/** A bound this near counts as met. */
const NEAR = 1e-7;

/**
 * The error in complementarity: the first-order gain from moving onto the bound that a multiplier pushes against.
 * Where bounds leave no interior, huge multipliers push against one another and their gains cancel. So the bounds
 * that are as good as met also count together, and the smaller error stands.
 */
class Complementarity {
  total = 0;
  private largestFar = 0;
  private largestNear = 0;
  private totalNear = 0;

  /** `gap` is negative where the bound is violated. */
  add(multiplier: number, gap: number): void {
    const gain = gap === 0 ? 0 : Math.abs(multiplier) * gap;
    this.total += gain;
    if (gap > NEAR) {
      this.largestFar = Math.max(this.largestFar, gain);
    } else {
      this.largestNear = Math.max(this.largestNear, gain);
      this.totalNear += gain;
    }
  }

  get error(): number {
    return Math.max(this.largestFar, Math.min(this.largestNear, this.totalNear));
  }
}

/**
 * Checks the first-order conditions from x and y alone, with nothing of the solver's scaling, slacks or margins.
 *
 * Each entry of r = grad f + J' y must be small beside the terms that it sums, or else push against a bound so near
 * that going there would gain a negligible part of the objective; then the bound's multiplier is -r. Each y must
 * likewise push against a near bound of its row.
 */
export function checkFirstOrder(program: NonlinearProgram, point: Float64Array, y: Float64Array): CheckedPoint {
  const { functions, lower, upper, rowLower, rowUpper } = program;
  const x = clampToBox(point, program);
  const { values, jacobian } = linearize(functions, x);
  const objective = values[y.length];
  const objectiveSize = Math.max(1, Math.abs(objective));
  const complementarity = new Complementarity();

  const weights = new Float64Array(functions.rowCount).fill(1);
  let violation = 0;
  let profit = 0;
  for (let i = 0; i < y.length; i++) {
    if (rowLower[i] > -INFINITE_BOUND) violation = Math.max(violation, rowLower[i] - values[i]);
    if (rowUpper[i] < INFINITE_BOUND) violation = Math.max(violation, values[i] - rowUpper[i]);
    const gap = gapTo(rowLower[i], rowUpper[i], y[i], values[i]);
    weights[i] = gap === Infinity ? 0 : y[i];
    if (weights[i] === 0) continue;
    complementarity.add(y[i], gap);
    if (gap <= NEAR) profit -= Math.abs(y[i]) * gap;
  }

  const { sums, sizes } = lagrangianGradient(program, jacobian, weights);
  const noise = roundingNoise(program, x, weights);
  const boundMultipliers = new Float64Array(x.length);
  let error = 0;
  for (let j = 0; j < x.length; j++) {
    const z = 0 - sums[j];
    const gap = gapTo(lower[j], upper[j], z, x[j]);
    // Without the last term a gradient would pass as small merely because x is measured in small units.
    const size = Math.max(sizes[j], Math.min(1, objectiveSize / Math.abs(x[j])));
    const errorIfFree = Math.max(0, Math.abs(z) - noise[j]) / size;
    const isHeld = gap <= NEAR ? !Number.isNaN(z) : (Math.abs(z) * gap) / objectiveSize < errorIfFree;
    if (isHeld || lower[j] >= upper[j]) {
      boundMultipliers[j] = z;
      complementarity.add(z, gap);
    } else {
      error = Math.max(error, errorIfFree);
    }
  }
  error = Math.max(error, complementarity.error / objectiveSize);
  return {
    x,
    rowMultipliers: weights.slice(0, y.length),
    boundMultipliers,
    objective,
    violation: Number.isNaN(violation) ? Infinity : violation,
    profit,
    dualityGap: complementarity.total,
    optimalityError: Number.isFinite(error + objective) ? error : Infinity,
  };
}

/** Whether the point meets the first-order conditions, as closely as a search with this tolerance must. */
export function isSolution({ violation, optimalityError }: CheckedPoint, tolerance: number): boolean {
  return violation <= FEASIBILITY_TOLERANCE && optimalityError <= Math.max(OPTIMALITY_TOLERANCE, tolerance);
}

/** The largest change of the objective that does not count. */
export function negligibleGain(objective: number, tolerance = 0): number {
  return Math.max(OPTIMALITY_TOLERANCE, tolerance) * Math.max(1, Math.abs(objective));
}

/** Whether the objective owes more than this share of a negligible gain to the violation of rows. */
export function isProfiteering({ profit, objective }: CheckedPoint, share = 1): boolean {
  return profit > share * negligibleGain(objective);
}

/** How far `value` can move in the direction of `push` before it meets a bound. Within rounding that is 0. */
function gapTo(lower: number, upper: number, push: number, value: number): number {
  const bound = push > 0 ? upper : lower;
  if (Math.abs(bound) >= INFINITE_BOUND) return Infinity;
  const gap = push > 0 ? bound - value : value - bound;
  return Math.abs(gap) <= 4 * Number.EPSILON * Math.abs(bound) ? 0 : gap;
}

/** For each variable, the sum of the weighted derivatives, and the size that it is to be small beside. */
function lagrangianGradient(
  { functions, lower, upper }: NonlinearProgram,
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
  let usual = 1;
  for (let k = rowStart[weights.length - 1]; k < columns.length; k++) {
    if (lower[columns[k]] < upper[columns[k]]) usual = Math.max(usual, Math.abs(jacobian[k]));
  }
  return { sums, sizes: sizes.map((size) => Math.min(size, usual + HUGE_TERM_WEIGHT * size)) };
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
