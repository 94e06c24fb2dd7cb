/**
 * Interval arithmetic on IEEE 754 doubles, from + - * / alone. Each result encloses the exact one.
 * An overflow or an argument outside a domain gives NaN, which spreads and fails every comparison.
 */
export interface Interval {
  readonly lo: number;
  readonly hi: number;
}

/** |x| 2^-52 is at least one unit in the last place of a normal x. TINY covers underflow. */
const TINY = 1e-280;
export const down = (x: number): number => x - (Math.abs(x) * Number.EPSILON + TINY);
export const up = (x: number): number => x + (Math.abs(x) * Number.EPSILON + TINY);

const outward = (lo: number, hi: number): Interval => ({ lo: down(lo), hi: up(hi) });

/** The double x itself. */
export const exact = (x: number): Interval => ({ lo: x, hi: x });
/** Every number that rounds to x, and so the decimal that x was read from. */
export const around = (x: number): Interval => outward(x, x);

export const ZERO = exact(0);
export const ONE = exact(1);
const UNDEFINED = exact(NaN);

export const neg = (a: Interval): Interval => ({ lo: -a.hi, hi: -a.lo });
export const add = (a: Interval, b: Interval): Interval => outward(a.lo + b.lo, a.hi + b.hi);
export const sub = (a: Interval, b: Interval): Interval => outward(a.lo - b.hi, a.hi - b.lo);

export function mul(a: Interval, b: Interval): Interval {
  const p = a.lo * b.lo;
  const q = a.lo * b.hi;
  const r = a.hi * b.lo;
  const s = a.hi * b.hi;
  return outward(Math.min(p, q, r, s), Math.max(p, q, r, s));
}

/** 1 / a, for a positive a. */
export const reciprocal = (a: Interval): Interval => outward(a.lo > 0 ? 1 / a.hi : NaN, a.lo > 0 ? 1 / a.lo : NaN);
export const div = (a: Interval, positive: Interval): Interval => mul(a, reciprocal(positive));
export const sum = (terms: readonly Interval[]): Interval => terms.reduce(add, ZERO);

export function dot(a: readonly Interval[], b: readonly Interval[]): Interval {
  let total = ZERO;
  for (let i = 0; i < a.length; i++) total = add(total, mul(a[i], b[i]));
  return total;
}

const LN2 = around(0.6931471805599453);

/** The logarithm is increasing and concave: ln lo <= ln a <= ln lo + (hi - lo) / lo. Tight for narrow intervals. */
export function log(a: Interval): Interval {
  const { lo, hi } = logOfDouble(a.lo);
  return { lo, hi: up(hi + up(up(a.hi - a.lo) / a.lo)) };
}

const ODD_RECIPROCALS = [21, 19, 17, 15, 13, 11, 9, 7, 5, 3, 1].map((k) => around(1 / k));

/**
 * x = 2^k m with 0.7 <= m <= 1.4, so s = (m - 1) / (m + 1) has s^2 < 1/32, and ln m = 2 s sum_j s^2j / (2j + 1).
 * The terms from j = 11 on add up to s^22 times a number between 0 and 1/22.
 */
function logOfDouble(x: number): Interval {
  if (!(x > 0 && x < Infinity)) return UNDEFINED;
  let k = 0;
  let m = x;
  for (; m > 1.4; k++) m /= 2;
  for (; m < 0.7; k--) m *= 2;
  const s = div(around(m - 1), around(m + 1));
  const square = mul(s, s);
  let series: Interval = { lo: 0, hi: 0.05 };
  for (const coefficient of ODD_RECIPROCALS) series = add(coefficient, mul(square, series));
  return add(mul(exact(k), LN2), mul(exact(2), mul(s, series)));
}

export const exp = (a: Interval): Interval => ({ lo: expOfDouble(a.lo).lo, hi: expOfDouble(a.hi).hi });

/**
 * x = k ln 2 + r with |r| < 0.35, and e^r = 1 + r (1 + r/2 (1 + ... (1 + r/16 t))). By Lagrange's form of the
 * remainder t is e to a power between 0 and r, so it lies in [0.5, 2].
 */
function expOfDouble(x: number): Interval {
  if (x < -600) return { lo: 0, hi: 1e-260 };
  if (!(x <= 600)) return UNDEFINED;
  const k = Math.round(x / LN2.lo);
  const r = sub(exact(x), mul(exact(k), LN2));
  let series: Interval = { lo: 0.5, hi: 2 };
  for (let j = 16; j >= 1; j--) series = add(ONE, mul(div(r, exact(j)), series));
  let power = 1;
  for (let j = 0; j < Math.abs(k); j++) power *= k > 0 ? 2 : 0.5;
  return mul(series, exact(power));
}
