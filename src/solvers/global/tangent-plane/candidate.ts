/** Finds a state that no local search can improve: equilibrate, add a phase that lies below the plane, and repeat. */
import type { PhaseKind } from '../../../../formulations/thermo/mixture.js';
import { addPhase, equilibrate } from './equilibrate.js';
import { balancedState, chooseBasis, distanceNoise, planeOf, type State } from './state.js';
import type { System } from './system.js';
import { bestTrial, type Trial } from './trial-phases.js';
import { outOfRange } from './witness.js';

const KINDS: readonly PhaseKind[] = ['liquid', 'vapor'];

export function tangentPlane(system: System, state: State): Float64Array {
  return planeOf(state, chooseBasis(system, state.phases));
}

/** The best state with one phase. */
export function singlePhase(system: System): State {
  const states = KINDS.flatMap((kind) => {
    const surface = system.surfaces[kind];
    const start =
      surface &&
      balancedState(system, [{ id: Symbol(kind), kind, surface, moles: system.stoichiometry.interior.slice() }]);
    return start ? equilibrate(system, start) : [];
  });
  if (states.length === 0) throw outOfRange('the energy of the feed is not finite');
  return states.reduce((best, state) => (state.energy < best.energy ? state : best));
}

/** A better state, if the vapor or a liquid near a pure component leads to one. */
export function improveLocally(system: System, state: State): State | undefined {
  const plane = tangentPlane(system, state);
  const trials = KINDS.flatMap((kind) => {
    const distance = system.surfaces[kind]?.above(plane);
    return distance ? { kind, trial: bestTrial(distance) } : [];
  });
  for (const { kind, trial } of trials.sort((a, b) => a.trial.value - b.trial.value)) {
    const better = improveWith(system, state, kind, trial);
    if (better) return better;
  }
  return undefined;
}

/** The equilibrium after a trial phase is added, if the trial lies below the plane and adding it gains something. */
export function improveWith(system: System, state: State, kind: PhaseKind, { x, value }: Trial): State | undefined {
  const surface = system.surfaces[kind];
  if (!surface || !(value < -distanceNoise(tangentPlane(system, state), surface))) return undefined;
  const start = addPhase(system, state, { id: Symbol(kind), kind, surface, moles: x }, value);
  if (!start) return undefined;
  const next = equilibrate(system, start);
  if (next.energy < state.energy - state.noise) return next;
  // A tiny phase changes G by less than rounding does. It shows in the plane, which comes down to the trial.
  const positive = x.map((fraction) => Math.max(fraction, Number.MIN_VALUE));
  return surface.above(tangentPlane(system, next)).evaluate(positive) > value / 2 ? next : undefined;
}
