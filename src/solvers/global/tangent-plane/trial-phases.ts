import { wholeSimplex } from '../../../verify/box.js';
import { Descent } from './descent.js';
import { amountOf, fractionsOf } from './state.js';
import type { Surface } from './surface.js';

/** A composition and its tangent plane distance. */
export interface Trial {
  readonly x: Float64Array;
  readonly value: number;
}

const DESCENT_ROUNDS = 40;
const STATIONARY = 1e-11;
/** The share of the other components in a start near a pure one. */
const IMPURITY = 1e-6;

/** The lowest composition that can be found without branching. */
export function bestTrial(distance: Surface): Trial {
  return distance.terms.length > 0 ? lowestTrial(distance, nearlyPure(distance.size)) : idealTrial(distance);
}

/** The minimum of an ideal phase's distance c'y + sum y ln y, at y proportional to exp(-c). */
function idealTrial(distance: Surface): Trial {
  const least = Math.min(...distance.linear);
  const weights = distance.linear.map((entry) => Math.exp(least - entry));
  return { x: fractionsOf(weights), value: least - Math.log(amountOf(weights)) };
}

/** The lowest of the local minima reached from the starts. */
export function lowestTrial(distance: Surface, starts: readonly Float64Array[]): Trial {
  const descent = new Descent(distance);
  const simplex = wholeSimplex(distance.size);
  const trials = starts.map((start) => {
    descent.minimize(simplex, start, Infinity, STATIONARY, DESCENT_ROUNDS);
    return { x: descent.x.slice(), value: descent.value };
  });
  return trials.reduce((lowest, trial) => (trial.value < lowest.value ? trial : lowest));
}

function nearlyPure(size: number): Float64Array[] {
  return Array.from({ length: size }, (_, i) => new Float64Array(size).fill(IMPURITY).fill(1, i, i + 1));
}
