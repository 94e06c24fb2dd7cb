/**
 * A lower bound on an energy D over one cell. With d = x - p,
 *   D(x) >= D(p) + gradient'd + d'K d / 2 >= D(p) + sum_i [(gradient_i - multiplier) d_i + curvature_i d_i^2 / 2].
 * The first step is `quadraticPart`. The second holds if K - diag(curvature) is positive definite along sum d = 0.
 */
import { linearRange, type Box } from './box.js';
import type { Leaf } from './certificate.js';
import { expand, type Expansion, type TermExpansion } from './expansion.js';
import { add, div, down, exact, mul, neg, reciprocal, sub, up, ZERO, type Interval } from './interval.js';
import type { Energy } from './problem.js';

const HALF = exact(0.5);
const TWO = exact(2);
const THREE = exact(3);

/** Gives a number below the energy everywhere in a cell; -Infinity if the hints prove nothing. */
export type CellBound = (box: Box, leaf: Leaf) => number;

export function cellBoundOf(energy: Energy): CellBound {
  const ranges = energy.terms.map(({ a, b, isLogarithm }) => ({
    a: isLogarithm ? linearRange(a) : undefined,
    b: linearRange(b),
  }));
  return (box, leaf) => {
    const expansion = expand(energy, leaf.point.map(exact));
    const remainders = expansion.terms.map((term, k) => remainder(term, ranges[k].a?.(box), ranges[k].b(box)));
    if (!isPositiveDefinite(quadraticPart(expansion, remainders, box, leaf))) return -Infinity;
    let bound = expansion.value.lo;
    for (const [i, p] of expansion.p.entries()) {
      const slope = sub(expansion.gradient[i], exact(leaf.multiplier));
      const steps = sub({ lo: box.lower[i], hi: box.upper[i] }, p);
      bound = down(bound + parabolaMinimum(slope, leaf.curvature[i], steps));
    }
    return Number.isFinite(bound) ? bound : -Infinity;
  };
}

/** A term less its tangent is exactly square (v'd)^2 / 2 + cross (v'd) (s'd), with factors in these intervals. */
interface Remainder {
  readonly square: Interval;
  readonly cross: Interval;
}

/**
 * Let alpha = a'x / A and beta = b'x / B. For a ratio, square = 0 and cross = 1 / beta. For a logarithm, let
 * h(t) = 1 / ((1 - t) alpha + t beta); then cross = int h and square = -W int 2 (1 - t) h, over t in [0, 1].
 * h is convex, so each integral lies between h at the mean of t and the chord of h at that mean.
 */
function remainder({ W, A, B }: TermExpansion, rangeOfA: Interval | undefined, rangeOfB: Interval): Remainder {
  const beta = div(rangeOfB, B);
  if (!rangeOfA) return { square: ZERO, cross: reciprocal(beta) };
  const alpha = div(rangeOfA, A);
  const plain = {
    lo: div(TWO, add(alpha, beta)).lo,
    hi: mul(HALF, add(reciprocal(alpha), reciprocal(beta))).hi,
  };
  const weighted = {
    lo: div(THREE, add(mul(TWO, alpha), beta)).lo,
    hi: div(add(div(TWO, alpha), reciprocal(beta)), THREE).hi,
  };
  return { square: mul(neg(W), weighted), cross: plain };
}

/** The lower triangle of K - diag(curvature) in the basis e_j - e_m, where m is the largest component of p. */
function quadraticPart({ p, terms }: Expansion, remainders: Remainder[], box: Box, leaf: Leaf): Interval[][] {
  const m = leaf.point.indexOf(Math.max(...leaf.point));
  const others = [...p.keys()].filter((j) => j !== m);
  // x ln x less its tangent is (d^2 / 2) int 2 (1 - t) / ((1 - t) p + t x), at least (d^2 / 2) 3 / (2 p + upper).
  const diagonal = p.map((pi, i) => sub(div(THREE, add(mul(TWO, pi), exact(box.upper[i]))), exact(leaf.curvature[i])));
  const K = others.map((j, row) => [...new Array<Interval>(row).fill(diagonal[m]), add(diagonal[m], diagonal[j])]);
  const widths = others.map((j) => Math.abs(box.upper[j] - box.lower[j]));
  for (const [k, term] of terms.entries()) {
    const v = others.map((j) => sub(term.v[j], term.v[m]));
    const s = others.map((j) => sub(term.s[j], term.s[m]));
    addTerm(K, v, s, remainders[k], extent(s, widths) / extent(v, widths));
  }
  return K;
}

/** Roughly how far a linear form varies over the cell. The proof needs only that it is positive. */
function extent(form: readonly Interval[], widths: readonly number[]): number {
  return form.reduce((total, { hi }, j) => total + widths[j] * Math.abs(hi), 1e-30);
}

/** With |cross - middle| <= radius and any balance > 0: 2 cross V S >= 2 middle V S - radius (balance V^2 + S^2 / balance). */
function addTerm(K: Interval[][], v: Interval[], s: Interval[], { square, cross }: Remainder, balance: number): void {
  const middle = exact((cross.lo + cross.hi) / 2);
  const radius = exact(up(Math.max(cross.hi - middle.lo, middle.lo - cross.lo)));
  const vv = sub(exact(square.lo), mul(radius, exact(balance)));
  const ss = neg(div(radius, exact(balance)));
  for (let i = 0; i < v.length; i++) {
    const timesV = add(mul(vv, v[i]), mul(middle, s[i]));
    const timesS = add(mul(middle, v[i]), mul(ss, s[i]));
    for (let j = 0; j <= i; j++) K[i][j] = add(K[i][j], add(mul(timesV, v[j]), mul(timesS, s[j])));
  }
}

/** Gaussian elimination: if every pivot is positive, every symmetric matrix in the intervals is positive definite. */
function isPositiveDefinite(K: Interval[][]): boolean {
  for (let k = 0; k < K.length; k++) {
    if (!(K[k][k].lo > 0)) return false;
    for (let i = k + 1; i < K.length; i++) {
      const factor = div(K[i][k], K[k][k]);
      for (let j = k + 1; j <= i; j++) K[i][j] = sub(K[i][j], mul(factor, K[j][k]));
    }
  }
  return true;
}

/** A number below slope d + curvature d^2 / 2 for all d in `steps`. The minimum is at an end or at the vertex. */
function parabolaMinimum(slope: Interval, curvature: number, steps: Interval): number {
  const slopeAt = (d: number): Interval => add(slope, mul(exact(curvature), exact(d)));
  const valueAt = (d: number): number => mul(exact(d), mul(HALF, add(slope, slopeAt(d)))).lo;
  if (curvature <= 0 || slopeAt(steps.lo).lo >= 0 || slopeAt(steps.hi).hi <= 0) {
    return Math.min(valueAt(steps.lo), valueAt(steps.hi));
  }
  return -mul(HALF, div(mul(slope, slope), exact(curvature))).hi;
}
