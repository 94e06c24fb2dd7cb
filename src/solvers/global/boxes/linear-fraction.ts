import type { Box } from '../convex/subproblem.js';

/** (numerator'v + a) / (denominator'v + b) over some variables v of a box. */
export interface LinearFraction {
  readonly variables: readonly number[];
  readonly numerator: readonly number[];
  readonly denominator: readonly number[];
}

/**
 * The greatest value of sign * fraction on a box where the denominator is positive, by Dinkelbach's iteration: go to
 * the corner that maximizes numerator - ratio * denominator, until the ratio stops rising. This is equation 27 of
 * McDonald and Floudas for any linear fraction.
 */
export function greatestRatio(fraction: LinearFraction, a: number, b: number, sign: 1 | -1, box: Box): number {
  const { variables, numerator, denominator } = fraction;
  let ratio = 0;
  for (let isFirst = true; ; isFirst = false) {
    let [top, bottom] = [sign * a, b];
    for (let k = 0; k < variables.length; k++) {
      const corner = sign * numerator[k] > ratio * denominator[k] ? box.upper : box.lower;
      top += sign * numerator[k] * corner[variables[k]];
      bottom += denominator[k] * corner[variables[k]];
    }
    if (!isFirst && !(top / bottom > ratio)) return ratio;
    ratio = top / bottom;
  }
}
