/** A point at which a term's functions can be evaluated while the term is off. */
import { evaluateAll } from '../../ad/evaluate.js';
import type { Sym } from '../../ad/graph.js';
import type { Interval } from '../../ad/interval/arithmetic.js';
import type { Side } from '../model/parts.js';
import type { Region } from './region.js';

/** Not the middle, which is often 0. */
const OFF_CENTRE = 0.47;
/** Where in its range each symbol is tried for an anchor. */
const ANCHOR_FRACTIONS = [OFF_CENTRE, 0.11, 0.88, 0.01, 0.99];

/** A point of the range, at this fraction of it if it is finite. */
export function pointWithin({ lower, upper }: Interval, fraction = OFF_CENTRE): number {
  if (lower > -Infinity) return lower + fraction * (upper < Infinity ? upper - lower : 2);
  return upper < Infinity ? upper - 2 * (1 - fraction) : fraction;
}

/** A point of the region's box where the residuals are small, or undefined if none was found where they exist. */
export function anchorOf(sides: readonly Side[], region: Region): ((symbol: Sym) => number) | undefined {
  const residuals = sides.map(({ residual }) => residual);
  const candidates = ANCHOR_FRACTIONS.map((fraction) => {
    const point = (each: Sym): number => pointWithin(region.get(each), fraction);
    return { point, size: evaluateAll(residuals, point).reduce((most, value) => Math.max(most, Math.abs(value)), 0) };
  }).filter(({ size }) => Number.isFinite(size));
  const least = Math.min(...candidates.map(({ size }) => size));
  return candidates.find(({ size }) => size <= 100 * Math.max(1, least))?.point;
}
