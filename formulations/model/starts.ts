import { constant } from '../../ad/graph.js';
import type { Model } from './model.js';
import { boundsOf } from './values.js';

/** The same model, started at x. */
export function startedAt(model: Model, x: ArrayLike<number>): Model {
  return model.copy({ variables: model.variables.map((variable, j) => ({ ...variable, start: constant(x[j]) })) });
}

/** A point drawn evenly within the bounds. A missing bound is taken 10 max(1, |start|) away from the start. */
export function randomPoint(model: Model, random: () => number): Float64Array {
  const { lower, upper, start } = boundsOf(model);
  return start.map((centre, j) => {
    const reach = 10 * Math.max(1, Math.abs(centre));
    const from = Number.isFinite(lower[j]) ? lower[j] : centre - reach;
    const to = Number.isFinite(upper[j]) ? upper[j] : centre + reach;
    return Math.min(to, from + random() * (to - from));
  });
}
