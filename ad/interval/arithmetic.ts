import { above, addDown, addUp, below, divDown, divUp, mulDown, mulUp } from './rounding.js';

/**
 * The reals from `lower` to `upper`. Each operation encloses its results over the part of its operands where it is
 * defined, rounded outward; where that part is empty, so is the result.
 */
export interface Interval {
  readonly lower: number;
  readonly upper: number;
}

export const EMPTY: Interval = { lower: Infinity, upper: -Infinity };
export const ENTIRE: Interval = { lower: -Infinity, upper: Infinity };
export const NONNEGATIVE: Interval = { lower: 0, upper: Infinity };

export function interval(lower: number, upper: number = lower): Interval {
  return lower <= upper ? { lower, upper } : EMPTY;
}

export function isEmpty(x: Interval): boolean {
  return !(x.lower <= x.upper);
}

export function contains(x: Interval, value: number): boolean {
  return x.lower <= value && value <= x.upper;
}

export function hull(a: Interval, b: Interval): Interval {
  return interval(Math.min(a.lower, b.lower), Math.max(a.upper, b.upper));
}

export function intersect(a: Interval, b: Interval): Interval {
  return interval(Math.max(a.lower, b.lower), Math.min(a.upper, b.upper));
}

export function negate(x: Interval): Interval {
  return interval(0 - x.upper, 0 - x.lower);
}

export function abs(x: Interval): Interval {
  return interval(Math.max(0, x.lower, -x.upper), Math.max(-x.lower, x.upper));
}

export function add(a: Interval, b: Interval): Interval {
  if (isEmpty(a) || isEmpty(b)) return EMPTY;
  return interval(addDown(a.lower, b.lower), addUp(a.upper, b.upper));
}

export function subtract(a: Interval, b: Interval): Interval {
  return add(a, negate(b));
}

export function multiply(a: Interval, b: Interval): Interval {
  if (isEmpty(a) || isEmpty(b)) return EMPTY;
  const { lower: p, upper: q } = a;
  const { lower: r, upper: s } = b;
  // The signs tell which corners are extreme, unless both intervals hold both signs.
  if (p >= 0) return interval(mulDown(r >= 0 ? p : q, r), mulUp(s >= 0 ? q : p, s));
  if (q <= 0) return interval(mulDown(s >= 0 ? p : q, s), mulUp(r >= 0 ? q : p, r));
  if (r >= 0 || s <= 0) return multiply(b, a);
  return interval(Math.min(mulDown(p, s), mulDown(q, r)), Math.max(mulUp(p, r), mulUp(q, s)));
}

export function scale(factor: number, x: Interval): Interval {
  return factor === 1 ? x : factor === -1 ? negate(x) : multiply(interval(factor), x);
}

export function divide(a: Interval, b: Interval): Interval {
  return hull(divideByPositivePart(a, b), divideByPositivePart(negate(a), negate(b)));
}

function divideByPositivePart(a: Interval, b: Interval): Interval {
  if (isEmpty(a) || !(b.upper > 0)) return EMPTY;
  const least = Math.max(b.lower, 0);
  return interval(divDown(a.lower, a.lower < 0 ? least : b.upper), divUp(a.upper, a.upper > 0 ? least : b.upper));
}

/** x^n for x >= 0 by squaring, each product rounded the same way. */
function directedPower(x: number, n: number, times: (a: number, b: number) => number): number {
  let result = 1;
  for (let square = x, rest = n; rest > 0; rest = Math.floor(rest / 2), square = times(square, square)) {
    if (rest % 2 === 1) result = times(result, square);
  }
  return result;
}

export function integerPower(x: Interval, n: number): Interval {
  if (isEmpty(x)) return EMPTY;
  if (n < 0) return divide(interval(1), integerPower(x, -n));
  const { lower, upper } = n % 2 === 0 ? abs(x) : x;
  return interval(
    lower >= 0 ? directedPower(lower, n, mulDown) : -directedPower(-lower, n, mulUp),
    upper >= 0 ? directedPower(upper, n, mulUp) : -directedPower(-upper, n, mulDown),
  );
}

export function sqrt(x: Interval): Interval {
  const { lower, upper } = intersect(x, NONNEGATIVE);
  if (lower > upper) return EMPTY;
  const low = Math.sqrt(lower);
  const high = Math.sqrt(upper);
  return interval(mulUp(low, low) <= lower ? low : below(low), mulDown(high, high) >= upper ? high : above(high));
}
