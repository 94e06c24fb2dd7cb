/** Steps 4 to 6 of Bullard and Biegler's algorithm: backtracking on mu by quadratic interpolation, within the bounds. */
import { linearize, type Linearization, type PenaltyFunction } from './penalty-function.js';
import type { Step } from './subproblem.js';

/** The part of the predicted decrease that a step must achieve. */
const SUFFICIENT_DECREASE = 0.1;
const SHRINK = { most: 0.01, least: 0.5, unguided: 0.25 };

export interface SearchLimits {
  /** The value of mu to improve on. It may be that of an earlier point, so that full steps pass near a solution. */
  readonly reference: number;
  readonly shortest: number;
  /** The target of the step when the rows are moved by the curvature that the full step met. */
  readonly correct?: (shifted: Linearization) => Float64Array | undefined;
  /** A second test, for a step that fails the one on mu. */
  readonly isNearer?: (trial: Linearization, length: number) => boolean;
}

export interface SearchResult {
  readonly accepted?: Linearization;
  /** Whether only the second test accepted it. */
  readonly isUphill?: boolean;
  /** alpha */
  readonly length: number;
  readonly evaluations: number;
}

export function searchLine(
  penalty: PenaltyFunction,
  point: Linearization,
  { target, predicted }: Step,
  { reference, shortest, correct, isNearer }: SearchLimits,
): SearchResult {
  const { x, values } = point;
  const { lower, upper } = penalty.program;
  const current = penalty.value(x, values);
  // DD, an upper bound on the directional derivative of mu.
  const slope = predicted - current;
  let length = 1;
  let evaluations = 0;
  const isEnough = (trial: Linearization): boolean =>
    penalty.value(trial.x, trial.values) - reference <= SUFFICIENT_DECREASE * length * slope;
  while (slope < 0 && length >= shortest) {
    const moved = target.map((end, j) =>
      Math.min(upper[j], Math.max(lower[j], length === 1 ? end : x[j] + length * (end - x[j]))),
    );
    const trial = linearize(penalty.program, moved);
    evaluations++;
    if (!trial) {
      length *= SHRINK.unguided;
      continue;
    }
    if (isEnough(trial)) return { accepted: trial, length, evaluations };
    if (isNearer?.(trial, length)) return { accepted: trial, length, evaluations, isUphill: true };
    const bent = length === 1 ? correct?.(shiftedBy(penalty, point, trial)) : undefined;
    const corrected = bent && linearize(penalty.program, bent);
    if (bent) evaluations++;
    if (corrected && isEnough(corrected)) return { accepted: corrected, length, evaluations };
    const reached = penalty.value(moved, trial.values);
    const interpolated = (-0.5 * slope * length ** 2) / (reached - current - length * slope);
    // mu says little about the length that the second test will accept.
    const most = isNearer ? SHRINK.unguided : SHRINK.most;
    length = Math.min(SHRINK.least * length, Math.max(most * length, interpolated));
  }
  return { length, evaluations };
}

/** The linearization at `point`, moved so that it is exact at `trial`. */
function shiftedBy(penalty: PenaltyFunction, point: Linearization, trial: Linearization): Linearization {
  const predicted = penalty.predict(point, trial.x);
  return { ...point, values: point.values.map((value, i) => value + trial.values[i] - predicted[i]) };
}
