import { EMPTY, ENTIRE, NONNEGATIVE, abs, contains, hull, integerPower, intersect } from './arithmetic.js';
import { interval, isEmpty, multiply, negate, type Interval } from './arithmetic.js';
import { libraryAbove, libraryBelow } from './rounding.js';

type Rule = (x: Interval) => Interval;

const UNIT = interval(-1, 1);
const AT_LEAST_ONE = interval(1, Infinity);

/** The rule of an increasing function whose value is exact at the point `exactAt`. */
function increasing(f: (x: number) => number, exactAt: number, domain = ENTIRE, range = ENTIRE): Rule {
  return (x) => {
    const { lower, upper } = intersect(x, domain);
    if (lower > upper) return EMPTY;
    const least = lower === exactAt ? f(lower) : libraryBelow(f(lower));
    const most = upper === exactAt ? f(upper) : libraryAbove(f(upper));
    return intersect(interval(least, most), range);
  };
}

export const exp = increasing(Math.exp, 0, ENTIRE, NONNEGATIVE);
export const log = increasing(Math.log, 1, NONNEGATIVE);
export const log10 = increasing(Math.log10, 1, NONNEGATIVE);
export const asin = increasing(Math.asin, 0, UNIT);
export const atan = increasing(Math.atan, 0);
export const sinh = increasing(Math.sinh, 0);
export const tanh = increasing(Math.tanh, 0, ENTIRE, UNIT);
export const asinh = increasing(Math.asinh, 0);
export const acosh = increasing(Math.acosh, 1, AT_LEAST_ONE, NONNEGATIVE);
export const atanh = increasing(Math.atanh, 0, UNIT);

const mirroredAcos = increasing((x) => Math.acos(-x), -1, UNIT, NONNEGATIVE);
const risingCosh = increasing(Math.cosh, 0, NONNEGATIVE, AT_LEAST_ONE);
const risingTan = increasing(Math.tan, 0);

export const acos: Rule = (x) => mirroredAcos(negate(x));
export const cosh: Rule = (x) => risingCosh(abs(x));

/** Whether x may hold a point phase + k period. The margin covers the rounding of this test. */
function mayHit(x: Interval, phase: number, period: number): boolean {
  const margin = 1e-14 * (1 + Math.abs(x.lower) + Math.abs(x.upper));
  return !(Math.ceil((x.lower - phase) / period - margin) > (x.upper - phase) / period + margin);
}

function wave(f: (x: number) => number, crest: number): Rule {
  return (x) => {
    if (isEmpty(x)) return EMPTY;
    const ends = [f(x.lower), f(x.upper)];
    const lower = mayHit(x, crest + Math.PI, 2 * Math.PI) ? -1 : libraryBelow(Math.min(...ends));
    const upper = mayHit(x, crest, 2 * Math.PI) ? 1 : libraryAbove(Math.max(...ends));
    return intersect(interval(lower, upper), UNIT);
  };
}

export const sin = wave(Math.sin, Math.PI / 2);
export const cos = wave(Math.cos, 0);
export const tan: Rule = (x) => (!isEmpty(x) && mayHit(x, Math.PI / 2, Math.PI) ? ENTIRE : risingTan(x));

/** x log x is convex, with its least value -1/e at 1/e. */
export const xlogx: Rule = (x) => {
  const { lower, upper } = intersect(x, NONNEGATIVE);
  if (lower > upper) return EMPTY;
  const at = (end: number): Interval => multiply(interval(end), log(interval(end)));
  const ends = hull(at(lower), at(upper));
  const holdsLeast = lower <= libraryAbove(1 / Math.E) && upper >= libraryBelow(1 / Math.E);
  return holdsLeast ? interval(libraryBelow(-1 / Math.E), ends.upper) : ends;
};

export function power(base: Interval, exponent: Interval): Interval {
  if (isEmpty(base) || isEmpty(exponent)) return EMPTY;
  if (exponent.lower === exponent.upper && Number.isInteger(exponent.lower)) return integerPower(base, exponent.lower);
  const holdsInteger = Math.ceil(exponent.lower) <= exponent.upper;
  // A negative base has values of either sign, at integer exponents only.
  const sizes = holdsInteger && base.lower < 0 ? powerOfNonnegative(negate(base), exponent) : EMPTY;
  return hull(powerOfNonnegative(base, exponent), hull(sizes, negate(sizes)));
}

/** For x >= 0, x^y is monotone in each argument, so the corners bound it. */
function powerOfNonnegative(base: Interval, exponent: Interval): Interval {
  const { lower, upper } = intersect(base, NONNEGATIVE);
  if (lower > upper) return EMPTY;
  const corner = (x: number, y: number): Interval => {
    if (x === 1 || y === 0) return interval(1);
    if (x === 0 && y > 0) return interval(0);
    return interval(Math.max(0, libraryBelow(x ** y)), libraryAbove(x ** y));
  };
  return hull(
    hull(corner(lower, exponent.lower), corner(lower, exponent.upper)),
    hull(corner(upper, exponent.lower), corner(upper, exponent.upper)),
  );
}

export function atan2(y: Interval, x: Interval): Interval {
  if (isEmpty(x) || isEmpty(y)) return EMPTY;
  // Off the cut along the negative x axis, a box sees its extreme angles at corners.
  const angles =
    x.lower <= 0 && contains(y, 0)
      ? [-Math.PI, Math.PI]
      : [y.lower, y.upper].flatMap((v) => [Math.atan2(v, x.lower), Math.atan2(v, x.upper)]);
  return interval(libraryBelow(Math.min(...angles)), libraryAbove(Math.max(...angles)));
}
