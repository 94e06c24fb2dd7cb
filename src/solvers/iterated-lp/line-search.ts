/** Steps 4 to 6 of Bullard and Biegler's algorithm: backtracking on mu by quadratic interpolation, within the bounds. */
import { linearize, type Linearization, type PenaltyFunction } from './penalty-function.js';
import type { Step } from './subproblem.js';

/** The part of the predicted decrease that a step must achieve. */
const SUFFICIENT_DECREASE = 0.1;
const SHRINK = { most: 0.01, least: 0.5, whereUndefined: 0.25 };

export interface SearchLimits {
  /** The value of mu to improve on. It may be that of an earlier point, so that full steps pass near a solution. */
  readonly reference: number;
  readonly shortest: number;
}

export interface SearchResult {
  readonly accepted?: Linearization;
  /** alpha */
  readonly length: number;
  readonly evaluations: number;
}

export function searchLine(
  penalty: PenaltyFunction,
  { x, values }: Linearization,
  { target, predicted }: Step,
  { reference, shortest }: SearchLimits,
): SearchResult {
  const { lower, upper } = penalty.program;
  const current = penalty.value(x, values);
  // DD, an upper bound on the directional derivative of mu.
  const slope = predicted - current;
  let length = 1;
  let evaluations = 0;
  while (slope < 0 && length >= shortest) {
    const moved = target.map((end, j) =>
      Math.min(upper[j], Math.max(lower[j], length === 1 ? end : x[j] + length * (end - x[j]))),
    );
    const trial = linearize(penalty.program, moved);
    evaluations++;
    if (!trial) {
      length *= SHRINK.whereUndefined;
      continue;
    }
    const reached = penalty.value(moved, trial.values);
    if (reached - reference <= SUFFICIENT_DECREASE * length * slope) return { accepted: trial, length, evaluations };
    const interpolated = (-0.5 * slope * length ** 2) / (reached - current - length * slope);
    length = Math.min(SHRINK.least * length, Math.max(SHRINK.most * length, interpolated));
  }
  return { length, evaluations };
}
