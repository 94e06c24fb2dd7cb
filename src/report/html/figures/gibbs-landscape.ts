import type { Mixture, PhaseKind } from '../../../../formulations/thermo/mixture.js';
import { mixtureParameters } from '../../../../formulations/thermo/mixture-parameters.js';
import { SMALLEST_FRACTION } from '../../../solvers/global/tangent-plane/descent.js';
import { surfacesOf } from '../../../solvers/global/tangent-plane/system.js';

export type Composition = readonly number[];

/** A composition to mark. */
export interface MarkedPhase {
  readonly name: string;
  readonly kind: PhaseKind;
  readonly moleFractions: Composition;
}

/** The Gibbs surfaces of a mixture and one tangent plane, over the components that can be present. */
export class Landscape {
  readonly components: readonly string[];
  readonly kinds: readonly PhaseKind[];
  private readonly held: readonly number[];
  private readonly surfaces: ReturnType<typeof surfacesOf>;
  private readonly pureLiquids: readonly number[];

  constructor(
    mixture: Mixture,
    private readonly potentials: readonly number[],
  ) {
    this.held = potentials.flatMap((potential, i) => (Number.isFinite(potential) ? i : []));
    this.components = this.held.map((i) => mixture.components[i]);
    this.surfaces = surfacesOf(mixture, this.held);
    this.kinds = (['liquid', 'vapor'] as const).filter((kind) => this.surfaces[kind]);
    this.pureLiquids = mixtureParameters(mixture).liquidFormation;
  }

  /** From all components to those that can be present. */
  restrict(fractions: Composition): Composition {
    return this.held.map((i) => fractions[i]);
  }

  /** G/RT of a mole of the phase, less that of the pure liquids. */
  energy(kind: PhaseKind, x: Composition): number {
    const positive = Float64Array.from(x, (fraction) => Math.max(fraction, SMALLEST_FRACTION));
    return (this.surfaces[kind]?.evaluate(positive) ?? NaN) - this.weighted(this.pureLiquids, x);
  }

  /** The tangent plane, on the scale of `energy`. */
  plane(x: Composition): number {
    return this.weighted(this.potentials, x) - this.weighted(this.pureLiquids, x);
  }

  distance(kind: PhaseKind, x: Composition): number {
    return this.energy(kind, x) - this.plane(x);
  }

  private weighted(values: readonly number[], x: Composition): number {
    return this.held.reduce((total, i, k) => total + values[i] * x[k], 0);
  }
}

/** The point at t on the line that has a at 0 and b at 1. */
export function between(a: Composition, b: Composition, t: number): Composition {
  return a.map((x, i) => x + t * (b[i] - x));
}

/** The range of t in which that line has no negative fraction. */
export function reachOf(a: Composition, b: Composition): [number, number] {
  const zeros = a.map((x, i) => x / (x - b[i]));
  return [Math.max(...zeros.filter((_, i) => b[i] > a[i])), Math.min(...zeros.filter((_, i) => b[i] < a[i]))];
}
