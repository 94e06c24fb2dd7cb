import { amountOf, distanceNoise, type State } from './state.js';

/** A phase whose moles change by less than this share of it is followed by its slopes, not by its energy. */
const SLIGHT = 1e-4;

/**
 * Whether G changes by at most `most` from one state to the next, as far as rounding can tell.
 * A tiny phase is lost in the rounding of G itself. So a close call is judged by G less the plane, phase by phase.
 */
export function changesByAtMost(before: State, after: State, plane: Float64Array, most: number): boolean {
  const excess = after.energy - before.energy - most;
  if (Math.abs(excess) > before.noise) return excess < 0;
  let change = 0;
  let uncertain = 0;
  for (const id of new Set([...before.phases, ...after.phases].map((phase) => phase.id))) {
    const [n0, r0] = molesAndSlopes(before, id, plane);
    const [n1, r1] = molesAndSlopes(after, id, plane);
    const moved = n0.reduce((total, amount, i) => total + Math.abs(n1[i] - amount), 0);
    const isSlight = moved < SLIGHT * amountOf(n0);
    for (let i = 0; i < n0.length; i++) {
      change += isSlight ? work(n0[i], n1[i], r0[i], r1[i]) : n1[i] * r1[i] - n0[i] * r0[i];
    }
    uncertain += isSlight ? moved : amountOf(n0) + amountOf(n1);
  }
  return change <= most + uncertain * distanceNoise(plane, before.phases[0].surface);
}

/** The moles of a phase and its potentials above the plane; zeros if the state lacks the phase. */
function molesAndSlopes(state: State, id: symbol, plane: Float64Array): [Float64Array, Float64Array] {
  const k = state.phases.findIndex((phase) => phase.id === id);
  if (k < 0) return [new Float64Array(plane.length), new Float64Array(plane.length)];
  return [state.phases[k].moles, state.potentials[k].map((potential, i) => potential - plane[i])];
}

/** The integral of r dn from (n0, r0) to (n1, r1), with r linear in ln n. */
function work(n0: number, n1: number, r0: number, r1: number): number {
  if (Math.abs(n1 - n0) < SLIGHT * n0) return ((n1 - n0) * (r0 + r1)) / 2;
  return n1 * r1 - n0 * r0 - ((r1 - r0) * (n1 - n0)) / Math.log(n1 / n0);
}
