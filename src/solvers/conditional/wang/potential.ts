/**
 * The constrained equations of Wang, Monteiro and Pang (1996). Each complement of a and b gets slacks u, v > 0:
 * F holds the equations with a - u and b - v, and G the products u v. All are scaled.
 */
import { dot } from '../../../linalg/vectors.js';
import type { EquationSystem, Point } from '../../equations/system.js';

export interface Slacks {
  readonly u: Float64Array;
  readonly v: Float64Array;
}

export interface Iterate extends Slacks {
  readonly point: Point;
}

/** Keeps the slacks positive and their logarithms finite. */
export const LEAST_PRODUCT = 1e-40;
/** A sharp product is at most this times ((a - b) / 2)^2, so centring moves a pair by under 3% of a - b. */
const LARGEST_BLUR = 0.1;

/** mu, the mean of the products. */
export function meanProduct({ u, v }: Slacks): number {
  return u.length > 0 ? dot(u, v) / u.length : 0;
}

export class Potential {
  /** The weight of the error against the barrier. It must exceed the number of pairs, which n sqrt(n) does not at 1. */
  readonly zeta: number;
  readonly pairCount: number;
  /** Gives a pair of tiny members a smaller product than mu, which would hide which of them is 0. */
  isSharp = false;

  constructor(private readonly system: EquationSystem) {
    this.pairCount = system.layout.pairs.length;
    this.zeta = Math.max(this.pairCount ** 1.5, 2 * this.pairCount, 1);
  }

  /** zeta log(F'F + e'G) - sum log G (equation 6.23); Infinity outside the domain. */
  at(iterate: Iterate): number {
    const { u, v } = iterate;
    let barrier = 0;
    for (let k = 0; k < u.length; k++) barrier += Math.log(u[k]) + Math.log(v[k]);
    const potential = this.zeta * Math.log(this.squaredResidual(iterate) + dot(u, v)) - barrier;
    return Number.isNaN(potential) ? Infinity : potential;
  }

  /** The slacks with u - v = a - b and u v = mu: the point of the central path that goes with a and b. */
  private centred(point: Point, mu: number): Iterate {
    const value = this.system.scaled(point);
    const [u, v] = [new Float64Array(this.pairCount), new Float64Array(this.pairCount)];
    this.system.layout.pairs.forEach(([a, b], k) => {
      const half = (value(a) - value(b)) / 2;
      const most = this.isSharp && half !== 0 ? LARGEST_BLUR * half * half : mu;
      const product = Math.max(Math.min(mu, most), LEAST_PRODUCT);
      const larger = Math.abs(half) + Math.sqrt(half * half + product);
      [u[k], v[k]] = half > 0 ? [larger, product / larger] : [product / larger, larger];
    });
    return { point, u, v };
  }

  /** Centred at the mu that minimizes the potential for the point's error, or at `most` if that is less. */
  balanced(point: Point, most: number): Iterate {
    return this.centred(point, Math.min(most, this.system.error(point) ** 2 / (this.zeta - this.pairCount)));
  }

  private squaredResidual({ point, u, v }: Iterate): number {
    const value = this.system.scaled(point);
    let squares = 0;
    for (const row of this.system.constraintRows(point)) squares += value(row) ** 2;
    this.system.layout.pairs.forEach(([a, b], k) => (squares += (value(a) - u[k]) ** 2 + (value(b) - v[k]) ** 2));
    return squares;
  }
}
