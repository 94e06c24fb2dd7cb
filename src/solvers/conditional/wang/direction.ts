/** The perturbed Newton direction (equation 6.24 of Rico-Ramirez, 1998) and its corrections, from one factorization. */
import type { LinearModel, StepFor } from '../../equations/linear-model.js';
import { rowResiduals } from '../../equations/residuals.js';
import type { Stepper } from '../../equations/stepper.js';
import { meanProduct, type Iterate, type Slacks } from './potential.js';

/** The change of the scaled variables, and of the slacks. */
export interface Direction extends Slacks {
  readonly step: Float64Array;
  /** What each product aims at. */
  readonly targets: Float64Array;
  /** The share sigma of mu that the products aim at. */
  readonly centring: number;
}

const LARGEST_CENTRING = 0.5;
/** Gondzio's box for the products, in multiples of their target, and how much longer a step he aims at. */
const [SMALLEST_PRODUCT, LARGEST_PRODUCT, ASPIRATION] = [0.1, 10, 0.3];
const MOST_CENTRALITY_CORRECTIONS = 2;

/** The longest step, up to 1, that keeps the slacks nonnegative. */
export function lengthToBoundary(from: Slacks, direction: Slacks): number {
  let length = 1;
  for (const side of ['u', 'v'] as const) {
    direction[side].forEach((change, k) => {
      if (change < 0) length = Math.min(length, from[side][k] / -change);
    });
  }
  return length;
}

export function slacksAlong({ u, v }: Slacks, direction: Slacks, length: number): Slacks {
  return {
    u: u.map((each, k) => each + length * direction.u[k]),
    v: v.map((each, k) => each + length * direction.v[k]),
  };
}

/**
 * With u + du = a + a'd and v + dv = b + b'd, the condition u v + v du + u dv = target becomes one row for each pair:
 * (v a' + u b') d = target + u v - v a - u b. It is divided by u + v.
 */
export class NewtonSystem {
  readonly model: LinearModel;
  /** The predictor, which aims every product at 0. */
  private readonly affine: Direction;
  private readonly stepFor: StepFor;

  constructor(
    private readonly stepper: Stepper,
    private readonly iterate: Iterate,
  ) {
    const { system, linearizer } = stepper;
    const { point, u, v } = iterate;
    const value = system.scaled(point);
    const residuals = rowResiduals(system, point, system.constraintRows(point));
    system.layout.pairs.forEach(([a, b], k) => {
      const total = u[k] + v[k];
      residuals.add((v[k] * value(a) + u[k] * (value(b) - v[k])) / total, a, v[k] / total, b, u[k] / total);
    });
    this.model = linearizer.linearize(residuals);
    this.stepFor = this.model.newton();
    this.affine = this.towards(new Float64Array(u.length), 0);
  }

  /** The centring follows the progress of the affine direction: sigma = (mu_aff / mu)^3. */
  direction(withSecondOrder: boolean): Direction {
    const { iterate, affine } = this;
    const mu = meanProduct(iterate);
    if (mu === 0) return affine;
    const reach = lengthToBoundary(iterate, affine);
    const centring = Math.min(LARGEST_CENTRING, (meanProduct(slacksAlong(iterate, affine, reach)) / mu) ** 3);
    // The second-order term is weighted as on the arc 6.38, at the length that the predictor can go.
    const targets = affine.u.map((du, k) => centring * mu - (withSecondOrder ? reach * du * affine.v[k] : 0));
    return this.towards(targets, centring);
  }

  /** Gondzio's corrections, kept while they lengthen the step. */
  centralized(first: Direction): Direction {
    const mu = first.centring * meanProduct(this.iterate);
    let direction = first;
    for (let count = 0; count < MOST_CENTRALITY_CORRECTIONS; count++) {
      const reach = lengthToBoundary(this.iterate, direction);
      if (reach === 1) break;
      const { u, v } = slacksAlong(this.iterate, direction, Math.min(1, reach + ASPIRATION));
      const targets = direction.targets.map((target, k) => {
        const inBox = Math.min(LARGEST_PRODUCT * mu, Math.max(SMALLEST_PRODUCT * mu, u[k] * v[k]));
        return target + Math.max(inBox - u[k] * v[k], -LARGEST_PRODUCT * mu);
      });
      const corrected = this.towards(targets, direction.centring);
      if (!(lengthToBoundary(this.iterate, corrected) > reach)) break;
      direction = corrected;
    }
    return direction;
  }

  private towards(targets: Float64Array, centring: number): Direction {
    const { system, linearizer } = this.stepper;
    const { point, u, v } = this.iterate;
    const residuals = this.model.residuals.slice();
    targets.forEach((target, k) => (residuals[residuals.length - targets.length + k] -= target / (u[k] + v[k])));
    const step = this.stepFor(residuals);
    const value = system.scaled(point);
    const [du, dv] = [new Float64Array(u.length), new Float64Array(u.length)];
    system.layout.pairs.forEach(([a, b], k) => {
      // The smaller slack comes from the product's equation, which keeps its relative accuracy.
      const [row, large, small, dLarge, dSmall] = u[k] > v[k] ? [a, u, v, du, dv] : [b, v, u, dv, du];
      dLarge[k] = value(row) + linearizer.slopeAlong(row, step) - large[k];
      dSmall[k] = (targets[k] - small[k] * (large[k] + dLarge[k])) / large[k];
    });
    return { step, u: du, v: dv, targets, centring };
  }
}
