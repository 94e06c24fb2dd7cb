import { HALF_COORDINATION } from '../../../../formulations/thermo/mixture.js';
import type { LiquidParameters } from '../../../../formulations/thermo/mixture-parameters.js';

/** (w'x) f(a'x / b'x), with f the logarithm or the identity. NRTL and UNIQUAC are sums of such terms. */
export class SurfaceTerm {
  /** w'x, a'x and b'x at the last point. */
  W = 0;
  A = 0;
  B = 0;
  /** The gradient of f(a'x / b'x) at the last point. */
  readonly v: Float64Array;
  /** w - (W / B) b at the last point. */
  readonly s: Float64Array;

  constructor(
    readonly w: Float64Array,
    readonly a: Float64Array,
    readonly b: Float64Array,
    readonly isLogarithm: boolean,
  ) {
    this.v = new Float64Array(w.length);
    this.s = new Float64Array(w.length);
  }

  addGradient(x: Float64Array, gradient: Float64Array): void {
    const { w, a, b, v, s } = this;
    let W = 0;
    let A = 0;
    let B = 0;
    for (let i = 0; i < x.length; i++) {
      W += w[i] * x[i];
      A += a[i] * x[i];
      B += b[i] * x[i];
    }
    const ratio = A / B;
    const share = W / B;
    const f = this.isLogarithm ? Math.log(ratio) : ratio;
    const scale = 1 / (this.isLogarithm ? A : B);
    for (let i = 0; i < x.length; i++) {
      v[i] = scale * (a[i] - ratio * b[i]);
      s[i] = w[i] - share * b[i];
      gradient[i] += w[i] * f + W * v[i];
    }
    this.W = W;
    this.A = A;
    this.B = B;
  }
}

/**
 * The G/RT of a mole of one phase, linear'x + sum x ln x + terms, in plain floating point. It guides the search;
 * what is proved comes from the checker's own enclosures.
 */
export class Surface {
  readonly size: number;
  /** The chemical potentials at the last point. */
  readonly gradient: Float64Array;

  constructor(
    readonly linear: Float64Array,
    readonly terms: readonly SurfaceTerm[] = [],
  ) {
    this.size = linear.length;
    this.gradient = new Float64Array(this.size);
  }

  /** The value at positive mole fractions x, which become the last point. */
  evaluate(x: Float64Array): number {
    const { gradient, linear, terms, size } = this;
    for (let i = 0; i < size; i++) gradient[i] = linear[i] + Math.log(x[i]);
    for (let k = 0; k < terms.length; k++) terms[k].addGradient(x, gradient);
    let value = 0;
    for (let i = 0; i < size; i++) value += x[i] * gradient[i];
    return value;
  }

  /** Writes the Hessian of the terms at the last point, by rows. */
  excessHessian(hessian: Float64Array): void {
    const { size } = this;
    hessian.fill(0);
    for (const { v, s, W, isLogarithm } of this.terms) {
      for (let i = 0; i < size; i++) {
        const timesV = isLogarithm ? s[i] - W * v[i] : s[i];
        for (let j = 0; j < size; j++) hessian[i * size + j] += timesV * v[j] + v[i] * s[j];
      }
    }
  }

  /** The distance from the plane with these potentials. The two surfaces share the last point of their terms. */
  above(potentials: Float64Array): Surface {
    return new Surface(
      this.linear.map((entry, i) => entry - potentials[i]),
      this.terms,
    );
  }

  /** How far rounding may move a potential near the last point. */
  get noise(): number {
    let magnitude = 1;
    for (const { W } of this.terms) magnitude += Math.abs(W);
    return 4 * Number.EPSILON * magnitude;
  }
}

/** The surface of a liquid, or of an ideal gas, that holds only the listed components. */
export function surfaceOf(model: LiquidParameters, formation: readonly number[], held: readonly number[]): Surface {
  const pick = (values: readonly number[]): Float64Array => Float64Array.from(held, (j) => values[j]);
  const term = (w: readonly number[], a: readonly number[], b: readonly number[]): SurfaceTerm =>
    new SurfaceTerm(pick(w), pick(a), pick(b), model.model === 'uniquac');
  const only = (i: number, weight: number): number[] => formation.map((_, j) => (j === i ? weight : 0));
  if (model.model === 'ideal') return new Surface(pick(formation));
  if (model.model === 'nrtl') {
    const local = (i: number): SurfaceTerm => {
      const weights = model.G.map((row) => row[i]);
      const weightedTau = weights.map((weight, j) => model.tau[j][i] * weight);
      return term(only(i, 1), weightedTau, weights);
    };
    return new Surface(pick(formation), held.map(local));
  }
  const { r, q, qPrime, tau } = model;
  const area = q.map((qi) => HALF_COORDINATION * qi);
  const linear = formation.map((energy, j) => energy + Math.log(r[j]) + area[j] * Math.log(q[j] / r[j]));
  const [ones, minusOnes] = [1, -1].map((value) => r.map(() => value));
  const residual = (i: number): SurfaceTerm => {
    const contacts = qPrime.map((residualArea, j) => residualArea * tau[j][i]);
    return term(only(i, -qPrime[i]), contacts, qPrime);
  };
  return new Surface(pick(linear), [term(minusOnes, r, ones), term(area, r, q), ...held.map(residual)]);
}
