import type { PhaseKind } from '../../../../formulations/thermo/mixture.js';
import { SMALLEST_FRACTION } from './descent.js';
import type { SolvedBalances } from './elimination.js';
import type { Surface } from './surface.js';
import type { System } from './system.js';

export interface Phase {
  /** Stays with a phase as its moles change. */
  readonly id: symbol;
  readonly kind: PhaseKind;
  readonly surface: Surface;
  readonly moles: Float64Array;
}

/** Solved balances, and for each key component the phase with the most of it. That amount follows from the rest. */
export interface Basis {
  readonly balances: SolvedBalances;
  readonly holders: readonly number[];
}

/** Phases that meet the balances, with their energy. */
export interface State {
  readonly phases: readonly Phase[];
  /** The chemical potentials in each phase. */
  readonly potentials: readonly Float64Array[];
  readonly energy: number;
  /** How far rounding may move the energy. */
  readonly noise: number;
}

export function amountOf(moles: Float64Array): number {
  let total = 0;
  for (let i = 0; i < moles.length; i++) total += moles[i];
  return total;
}

export function fractionsOf(moles: Float64Array): Float64Array {
  const total = amountOf(moles);
  return moles.map((amount) => amount / total);
}

/** No phase holds less than this of a component that can be present. */
export function smallestAmount(system: System): number {
  return SMALLEST_FRACTION * system.totalFeed;
}

export function chooseBasis({ stoichiometry }: System, phases: readonly Phase[]): Basis {
  const holderOf = stoichiometry.held.map((_, i) => {
    let holder = 0;
    for (let k = 1; k < phases.length; k++) if (phases[k].moles[i] > phases[holder].moles[i]) holder = k;
    return holder;
  });
  const balances = stoichiometry.solvedFor(holderOf.map((k, i) => phases[k].moles[i]));
  return { balances, holders: balances.keys.map((key) => holderOf[key]) };
}

/** Overwrites the basic amounts so that the balances hold. Undefined if one of them would not be positive. */
export function balancedState(system: System, phases: readonly Phase[], basis?: Basis): State | undefined {
  const floor = smallestAmount(system);
  for (const { moles } of phases) for (let i = 0; i < moles.length; i++) moles[i] = Math.max(moles[i], floor);
  const { balances, holders } = basis ?? chooseBasis(system, phases);
  for (const [r, key] of balances.keys.entries()) {
    const holder = phases[holders[r]].moles;
    const coefficients = balances.coefficients[r];
    let rest = balances.totals[r];
    holder[key] = 0;
    for (const { moles } of phases) for (let i = 0; i < moles.length; i++) rest -= coefficients[i] * moles[i];
    if (!(rest > 0)) return undefined;
    holder[key] = rest;
  }
  return evaluateState(phases);
}

function evaluateState(phases: readonly Phase[]): State | undefined {
  let energy = 0;
  let noise = 0;
  const potentials = phases.map(({ surface, moles }) => {
    energy += amountOf(moles) * surface.evaluate(fractionsOf(moles));
    for (let i = 0; i < moles.length; i++) {
      noise += moles[i] * (surface.noise + 4 * Number.EPSILON * Math.abs(surface.gradient[i]));
    }
    return surface.gradient.slice();
  });
  return Number.isFinite(energy) ? { phases, potentials, energy, noise } : undefined;
}

/** The plane through the potentials of the basic amounts. At equilibrium it is tangent to every phase. */
export function planeOf(state: State, { balances, holders }: Basis): Float64Array {
  const plane = new Float64Array(state.potentials[0].length);
  for (const [r, key] of balances.keys.entries()) {
    const potential = state.potentials[holders[r]][key];
    for (let i = 0; i < plane.length; i++) plane[i] += balances.coefficients[r][i] * potential;
  }
  return plane;
}

/** How far rounding may move a tangent plane distance. A phase must lie lower than that to be worth adding. */
export function distanceNoise(plane: Float64Array, surface: Surface | undefined): number {
  const largest = plane.reduce((most, potential) => Math.max(most, Math.abs(potential)), 1);
  return 4 * (4 * Number.EPSILON * largest + (surface?.noise ?? 0));
}
