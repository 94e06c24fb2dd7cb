/** The energy of a phase and its slopes at one composition. */
import { add, div, dot, log, mul, reciprocal, sub, sum, type Interval } from './interval.js';
import type { Energy } from './problem.js';

/** A term at the composition p. The vectors v and s are orthogonal to p. */
export interface TermExpansion {
  /** w'p, a'p and b'p */
  readonly W: Interval;
  readonly A: Interval;
  readonly B: Interval;
  /** The gradient of f(a'x / b'x). */
  readonly v: readonly Interval[];
  /** w - (W / B) b */
  readonly s: readonly Interval[];
}

export interface Expansion {
  readonly p: readonly Interval[];
  /** The chemical potentials. Along the simplex they are the gradient. */
  readonly gradient: readonly Interval[];
  /** G/RT per mole, which is p'gradient by Euler's theorem. */
  readonly value: Interval;
  readonly terms: readonly TermExpansion[];
}

/** Expands at p = amounts / sum of amounts. The amounts must be positive. */
export function expand(energy: Energy, amounts: readonly Interval[]): Expansion {
  const total = sum(amounts);
  const p = amounts.map((amount) => div(amount, total));
  const gradient = p.map((x, i) => add(energy.linear[i], log(x)));
  const terms = energy.terms.map(({ w, a, b, isLogarithm }) => {
    const W = dot(w, p);
    const A = dot(a, p);
    const B = dot(b, p);
    const ratio = div(A, B);
    const share = div(W, B);
    const f = isLogarithm ? log(ratio) : ratio;
    const scale = reciprocal(isLogarithm ? A : B);
    const v = a.map((ai, i) => mul(scale, sub(ai, mul(ratio, b[i]))));
    const s = w.map((wi, i) => sub(wi, mul(share, b[i])));
    for (let i = 0; i < p.length; i++) gradient[i] = add(gradient[i], add(mul(w[i], f), mul(W, v[i])));
    return { W, A, B, v, s };
  });
  return { p, gradient, value: dot(p, gradient), terms };
}
