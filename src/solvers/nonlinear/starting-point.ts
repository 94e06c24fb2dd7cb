import { clamp, normInf } from '../../linalg/vectors.js';
import { measure } from './barrier/problem.js';
import type { BarrierState } from './barrier/state.js';
import type { Iterate } from './barrier/iterate.js';
import type { Layout } from './barrier/layout.js';
import { INFINITE_BOUND, linearize, type NonlinearProgram, type PrimalDualPoint } from './program.js';
import type { ScaledProblem } from './scaled-problem.js';
import { seededNoise } from './noise.js';

/** A cold start keeps this far from a bound, relative to the bound's size and to the width of the range. */
export const COLD_PUSH = 1e-2;
export const WARM_PUSH = 1e-9;
const MOST_TRIES = 120;
const NO_SLOPE = 1e-8;
/** The product of distance and multiplier starts no higher, so that a bound of 1e10 is as good as none. */
const LARGEST_COMPLEMENTARITY = 1e5;
const WARM_MU_PER_ERROR = 1e-2;
const LARGEST_WARM_MU = 1e-2;

function pushInside(value: number, lower: number, upper: number, push: number): number {
  if (lower >= upper) return lower;
  const room = (bound: number): number => push * Math.min(Math.max(1, Math.abs(bound)), upper - lower);
  const least = lower > -INFINITE_BOUND ? lower + room(lower) : -Infinity;
  return clamp(value, least, upper < INFINITE_BOUND ? upper - room(upper) : Infinity);
}

/**
 * Moves `guess` inside the bounds. If a function or a derivative is undefined there, it tries points ever farther
 * away. `undefinedRow` names a function that is undefined at the guess when none of them will do.
 */
export function findDefinedStart(
  { functions, lower, upper }: NonlinearProgram,
  layout: Layout,
  guess: Float64Array,
  push: number,
): { x: Float64Array; undefinedRow?: number } {
  const values = new Float64Array(functions.rowCount);
  const jacobian = new Float64Array(functions.jacobianPattern.columns.length);
  const findUndefinedRow = (x: Float64Array): number => {
    const { rowStart, columns } = functions.jacobianPattern;
    functions.jacobian(x, values, jacobian);
    return values.findIndex((value, i) => {
      if (i < layout.rowCount && layout.isIgnoredRow[i]) return false;
      let sum = value;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) if (!layout.isFixed[columns[k]]) sum += jacobian[k];
      return !Number.isFinite(sum);
    });
  };
  const first = guess.map((value, j) => pushInside(value, lower[j], upper[j], push));
  const undefinedRow = findUndefinedRow(first);
  if (undefinedRow < 0) return { x: first };
  const noise = seededNoise();
  for (let attempt = 0; attempt < MOST_TRIES; attempt++) {
    const x = first.map((value, j) => {
      const moved = displace(value, upper[j] - lower[j], attempt, noise());
      return pushInside(moved, lower[j], upper[j], COLD_PUSH);
    });
    if (findUndefinedRow(x) < 0) return { x };
  }
  return { x: first, undefinedRow };
}

/** Takes turns to go up (for logarithms and roots), anywhere, down, and towards 0 (for overflow), ever farther. */
function displace(value: number, width: number, attempt: number, noise: number): number {
  const reach = 1e-2 * 2 ** (attempt / 6);
  const radius = Math.min(reach * Math.max(1, Math.abs(value)), width);
  const moves = [radius * (1 + noise / 2), radius * noise, -radius * (1 + noise / 2), -value * (reach / (1 + reach))];
  return value + moves[attempt % moves.length];
}

/** A start on the scale of x but well away from it, with none of its symmetries. */
export function otherStart({ lower, upper }: NonlinearProgram, x: Float64Array): Float64Array {
  const noise = seededNoise();
  return x.map((value, j) => {
    const move = Math.min(2 * Math.max(1, Math.abs(value)), (upper[j] - lower[j]) / 3) * (1 + noise() / 2);
    return value + move < upper[j] ? value + move : value - move;
  });
}

/**
 * Whether the violation is likely to have other minima than the one at x: a nonlinear equation is never convex, and
 * a violated row with no slope, such as x y z >= 1 at 0, showed the search no way to go.
 */
export function mayBeFeasibleElsewhere({ functions, rowLower, rowUpper }: NonlinearProgram, x: Float64Array): boolean {
  const { rowStart } = functions.jacobianPattern;
  const { values, jacobian } = linearize(functions, x);
  return rowLower.some((lower, i) => {
    if (functions.isLinearRow[i]) return false;
    const isViolated = values[i] < lower || values[i] > rowUpper[i];
    return lower === rowUpper[i] || (isViolated && normInf(jacobian.subarray(rowStart[i], rowStart[i + 1])) < NO_SLOPE);
  });
}

export function resetBoundMultipliers({ z, distance }: Iterate): void {
  for (let k = 0; k < z.length; k++) z[k] = Math.min(1, LARGEST_COMPLEMENTARITY / distance[k]);
}

/** Starts from x, which is inside the bounds, with slacks at their rows' values and estimated multipliers. */
export function startCold(problem: ScaledProblem, state: BarrierState, x: Float64Array): void {
  placePrimal(problem, state.current, x, COLD_PUSH);
  resetBoundMultipliers(state.current);
  state.estimateRowMultipliers();
}

/**
 * Starts from x and the multipliers of a similar program. mu is chosen by how far they are from solving this one,
 * and each pair of distance and multiplier is moved just far enough to have a product of mu.
 */
export function startWarm(
  problem: ScaledProblem,
  state: BarrierState,
  x: Float64Array,
  { rowMultipliers, boundMultipliers }: PrimalDualPoint,
  smallestMu: number,
): void {
  const { current, trial } = state;
  const { bounds, scales, objectiveScale } = problem;
  const { variableCount, slackRow } = problem.layout;
  const finite = (value: number): number => (Number.isFinite(value) ? value : 0);
  placePrimal(problem, current, x, WARM_PUSH);
  for (let i = 0; i < current.y.length; i++) current.y[i] = finite((objectiveScale * rowMultipliers[i]) / scales[i]);
  for (let k = 0; k < bounds.count; k++) {
    const j = bounds.variable[k];
    const signed = j < variableCount ? objectiveScale * boundMultipliers[j] : current.y[slackRow[j - variableCount]];
    current.z[k] = Math.max(0, finite(-bounds.side[k] * signed));
  }
  const error = Math.max(state.equationError(), state.complementarityError(0));
  const mu = (state.mu = clamp(WARM_MU_PER_ERROR * error, smallestMu, LARGEST_WARM_MU));

  trial.copyFrom(current);
  for (let k = 0; k < bounds.count; k++) {
    const j = bounds.variable[k];
    const other = bounds.variable[k + bounds.side[k]] === j ? k + bounds.side[k] : k;
    const width = other === k || other >= bounds.count ? Infinity : current.distance[k] + current.distance[other];
    const least = Math.min(mu / Math.max(current.z[k], Math.sqrt(mu)), width / 4);
    if (current.distance[k] < least) trial.x[j] = bounds.value[k] + bounds.side[k] * least;
  }
  if (settle(problem, trial)) state.acceptTrial();
  const { z, distance } = state.current;
  for (let k = 0; k < z.length; k++) z[k] = Math.max(z[k], mu / distance[k]);
}

function placePrimal(problem: ScaledProblem, point: Iterate, x: Float64Array, push: number): void {
  const { variableCount, slackRow } = problem.layout;
  const { rowLower, rowUpper } = problem.program;
  point.x.fill(0).set(x);
  if (slackRow.length > 0) problem.evaluate(point);
  slackRow.forEach((i, s) => {
    const scale = problem.scales[i];
    point.x[variableCount + s] = pushInside(point.residuals[i], scale * rowLower[i], scale * rowUpper[i], push);
  });
  settle(problem, point);
}

/** Computes all that follows from the point's x. False where something is undefined. */
function settle(problem: ScaledProblem, point: Iterate): boolean {
  const { variable, side, value, count } = problem.bounds;
  for (let k = 0; k < count; k++) {
    const least = Math.max(Number.EPSILON * Math.abs(value[k]), 1e-100);
    point.distance[k] = Math.max(side[k] * (point.x[variable[k]] - value[k]), least);
  }
  return measure(problem, point) && problem.differentiate(point);
}
