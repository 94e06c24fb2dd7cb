/** When to stop: how near 0 the rows are, measured against their own terms. */
import type { EquationSystem, Point } from './system.js';

/** `rough` is small against the rows' units but not against their terms, as with a concentration of 1e-14. */
export type Precision = 'none' | 'rough' | 'full';

/** The share of the tolerance that applies to a row's unit. */
const SHARE_FOR_UNIT = 0.01;
/** However large its terms, a row must be this near 0, unless their rounding errors are larger still. */
const LARGEST_RESIDUAL = 1e-8;
const ROUNDING = 2e-15;
/** A residual within these multiples of its terms is nothing but them, as in x = 0. No relative test can pass there. */
const [LEAST_OWN_SHARE, MOST_OWN_SHARE] = [0.01, 2];
/** A variable within this many units of a bound is put on it. */
const AT_BOUND = 1e-12;

/** The system must have been differentiated at the point, or next to it. */
export function precisionAt(system: EquationSystem, point: Point, tolerance: number): Precision {
  const { scaling, entries } = system;
  let precision: Precision = 'full';
  for (const row of system.vanishingRows(point)) {
    const residual = Math.abs(point.values[row]);
    const size = scaling.sensitivity(row, entries, point.x);
    const allowed = tolerance * (size + SHARE_FOR_UNIT * scaling.rowUnits[row]);
    if (!(residual <= Math.min(allowed, LARGEST_RESIDUAL + ROUNDING * size))) return 'none';
    const isOwnTerms = residual >= LEAST_OWN_SHARE * size && residual <= MOST_OWN_SHARE * size;
    if (residual > tolerance * size && !isOwnTerms) precision = 'rough';
  }
  return precision;
}

/** Steps only approach a bound, so a closed valve would show a flow of 1e-20. */
export function snappedToBounds(system: EquationSystem, { x, terms }: Point): Point {
  const { lower, upper, scaling } = system;
  const isAt = (bound: number, j: number): boolean => Math.abs(x[j] - bound) < AT_BOUND * scaling.variableUnits[j];
  return system.at(
    x.map((value, j) => (isAt(lower[j], j) ? lower[j] : isAt(upper[j], j) ? upper[j] : value)),
    terms,
  );
}
