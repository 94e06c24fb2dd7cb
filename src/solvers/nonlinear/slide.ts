/**
 * A slope below the tolerance, as in y^2 - 1e-9 x, passes the first-order test, and so does the inflection of x^3.
 * Only a walk along it tells such a point from a minimum.
 */
import { clampToBox } from '../../linalg/vectors.js';
import type { Descent } from './barrier/curvature.js';
import { DIVERGED, objectiveIfNearlyFeasible } from './divergence.js';
import { type CheckedPoint, checkFirstOrder } from './first-order.js';
import { FEASIBILITY_TOLERANCE } from '../../../formulations/model/tally.js';
import type { NonlinearProgram } from './program.js';

const GROWTH = 4;
const MOST_HALVINGS = 30;
/** A smaller relative rise does not end the walk. */
const ROUNDING = 1e-13;
/** A step that adds less than this share of the least gain is not worth the distance. */
const SMALL_SHARE = 0.1;
/** Far out, terms cancel and leave noise. A gain is believed if this many points close together agree on it. */
const SAMPLES = 8;
const SAMPLE_SPACING = 1e-4;
const AGREEMENT = 0.9;

export interface Slide {
  /** Feasible, and clearly lower than the start. */
  readonly point: CheckedPoint;
  /** The fall had not slowed down when the steps reached the size of divergence. */
  readonly isEndless: boolean;
}

interface Stop {
  readonly length: number;
  readonly gain: number;
}

/** Walks in one direction, within the bounds, and returns the farthest stop that is clearly worth `leastGain`. */
export function slide(
  program: NonlinearProgram,
  from: CheckedPoint,
  { direction, firstLength }: Descent,
  leastGain: number,
): Slide | undefined {
  const at = (length: number): Float64Array => {
    const moved = from.x.map((value, j) => value + length * direction[j]);
    return clampToBox(moved, program);
  };
  const gainAt = (length: number): number =>
    from.objective - objectiveIfNearlyFeasible(program, at(length), FEASIBILITY_TOLERANCE);
  const pointAt = (length: number): CheckedPoint => checkFirstOrder(program, at(length), from.rowMultipliers);
  const isBelieved = ({ length, gain }: Stop): boolean =>
    Array.from({ length: SAMPLES }, (_, k) => length * (1 - k * SAMPLE_SPACING)).every((nearby) => {
      const { objective, violation, profit } = pointAt(nearby);
      return violation <= FEASIBILITY_TOLERANCE && from.objective - objective - Math.max(0, profit) > AGREEMENT * gain;
    });

  const stops = walk(gainAt, firstLength, leastGain, ROUNDING * Math.max(1, Math.abs(from.objective)));
  const last = stops.findLast(isBelieved);
  if (!last) return undefined;
  const [before, end] = stops.slice(-2);
  const isEndless = end !== undefined && end.length >= DIVERGED && end.gain > 2 * before.gain;
  return { point: pointAt(last.length), isEndless };
}

/** Takes ever longer steps until one goes uphill or has no gain (NaN), and then ever shorter ones towards that place. */
function walk(gainAt: (length: number) => number, firstLength: number, leastGain: number, noise: number): Stop[] {
  const stops: Stop[] = [];
  let best = 0;
  const visit = (length: number): boolean => {
    const gain = gainAt(length);
    if (!(gain >= best - noise)) return false;
    if (gain > leastGain && gain - best > SMALL_SHARE * leastGain) stops.push({ length, gain });
    best = Math.max(best, gain);
    return true;
  };
  let length = firstLength;
  for (; visit(length); length *= GROWTH) if (length >= DIVERGED) return stops;
  let reached = length / GROWTH;
  for (let halvings = 0; stops.length > 0 && halvings < MOST_HALVINGS; halvings++) {
    const middle = (reached + length) / 2;
    if (visit(middle)) reached = middle;
    else length = middle;
  }
  return stops;
}
