/** The local half of the method: Newton's method on the moles of a given set of phases, which may shrink. */
import { downhillStep } from './downhill.js';
import { changesByAtMost } from './energy-change.js';
import {
  amountOf,
  balancedState,
  chooseBasis,
  distanceNoise,
  fractionsOf,
  planeOf,
  smallestAmount,
  type Basis,
  type Phase,
  type State,
} from './state.js';
import type { System } from './system.js';

const MAX_ITERATIONS = 400;
const MAX_HALVINGS = 60;
/** Phases of one kind whose ln x all agree this well are one phase. */
const SAME_PHASE = 1e-6;
/** Once the residual is this small, a step that fails to halve it shows that rounding has taken over. */
const NEARLY_CONVERGED = 1e-11;
const LARGEST_LOG_STEP = 300;

/** A way to move: one more mole of a component in a phase, paid for by the basic amounts. */
interface Move {
  /** Triples of phase, component and change; the first is the move's own amount. */
  readonly changes: readonly (readonly [number, number, number])[];
  /** dG along the move. */
  readonly slope: number;
  /** The square root of its own amount, which scales the Hessian's diagonal to about 1. */
  readonly scale: number;
}

/** Descends to a local minimum of G, to full precision in every amount, however small. */
export function equilibrate(system: System, start: State): State {
  let state = start;
  let previous = Infinity;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    state = mergeTwins(system, state);
    const basis = chooseBasis(system, state.phases);
    const plane = planeOf(state, basis);
    const moves = movesOf(system, state, basis, plane);
    const residual = Math.max(0, ...moves.map(({ slope }) => Math.abs(slope)));
    const isNearlyConverged = residual < Math.max(NEARLY_CONVERGED, distanceNoise(plane, undefined));
    if (residual === 0 || (isNearlyConverged && residual > previous / 2)) break;
    previous = residual;
    const next = searchLine(system, state, plane, newtonChanges(state, moves));
    if (!next) break;
    state = next;
  }
  return state;
}

/** Adds as much of a phase that lies `distance` below the state's plane as still lowers G. */
export function addPhase(system: System, state: State, fractions: Phase, distance: number): State | undefined {
  const basis = chooseBasis(system, state.phases);
  const plane = planeOf(state, basis);
  for (let amount = system.totalFeed / 2; amount > smallestAmount(system); amount /= 4) {
    const phases = state.phases.map((phase) => ({ ...phase, moles: phase.moles.slice() }));
    const added = { ...fractions, moles: fractions.moles.map((x) => amount * x) };
    const next = balancedState(system, [...phases, added], basis);
    if (next && changesByAtMost(state, next, plane, (amount * distance) / 4)) return next;
  }
  return undefined;
}

function movesOf(system: System, state: State, { balances, holders }: Basis, plane: Float64Array): Move[] {
  const moves: Move[] = [];
  for (const [k, { moles }] of state.phases.entries()) {
    for (let i = 0; i < moles.length; i++) {
      const slope = state.potentials[k][i] - plane[i];
      const isBasic = holders[balances.keys.indexOf(i)] === k;
      if (isBasic || (slope > 0 && moles[i] <= smallestAmount(system))) continue;
      const changes: [number, number, number][] = [[k, i, 1]];
      for (const [r, row] of balances.coefficients.entries()) {
        if (row[i] !== 0) changes.push([holders[r], balances.keys[r], -row[i]]);
      }
      moves.push({ changes, slope, scale: Math.sqrt(moles[i]) });
    }
  }
  return moves;
}

/** d mu_i / d n_j = (excess Hessian_ij - 1) / N + delta_ij / n_i */
function phaseHessian({ surface, moles }: Phase): Float64Array {
  const { size } = surface;
  const total = amountOf(moles);
  const hessian = new Float64Array(size * size);
  surface.evaluate(fractionsOf(moles));
  surface.excessHessian(hessian);
  for (let k = 0; k < hessian.length; k++) hessian[k] = (hessian[k] - 1) / total;
  for (let i = 0; i < size; i++) hessian[i * size + i] += 1 / moles[i];
  return hessian;
}

/** Newton's change in the moles of each phase. */
function newtonChanges({ phases }: State, moves: readonly Move[]): Float64Array[] {
  const { size } = phases[0].surface;
  const hessians = phases.map(phaseHessian);
  const reduced = new Float64Array(moves.length * moves.length);
  for (let row = 0; row < moves.length; row++) {
    for (let column = 0; column <= row; column++) {
      let curvature = 0;
      for (const a of moves[row].changes) {
        for (const b of moves[column].changes) {
          if (a[0] === b[0]) curvature += a[2] * b[2] * hessians[a[0]][a[1] * size + b[1]];
        }
      }
      reduced[row * moves.length + column] = moves[row].scale * curvature * moves[column].scale;
    }
  }
  const step = Float64Array.from(moves, ({ slope, scale }) => slope * scale);
  downhillStep(reduced, step, moves.length);
  const changes = phases.map(() => new Float64Array(size));
  for (const [row, move] of moves.entries()) {
    for (const [k, i, change] of move.changes) changes[k][i] += change * step[row] * move.scale;
  }
  return changes;
}

/** Backtracks from Newton's step, or from the point on it where a phase vanishes. */
function searchLine(
  system: System,
  state: State,
  plane: Float64Array,
  changes: readonly Float64Array[],
): State | undefined {
  const lifetimes = state.phases.map(({ moles }, k) => amountOf(moles) / Math.max(0, -amountOf(changes[k])));
  let length = Math.min(1, ...lifetimes);
  for (let halvings = 0; halvings < MAX_HALVINGS; halvings++, length /= 2) {
    const phases = state.phases.flatMap((phase, k) =>
      length < lifetimes[k] ? advance(phase, changes[k], length) : [],
    );
    const next = phases.length > 0 && balancedState(system, phases);
    if (next && changesByAtMost(state, next, plane, 0)) return next;
  }
  return undefined;
}

/** The amount of the phase moves along a line, and so does each ln x. To first order that is `length` times `change`. */
function advance(phase: Phase, change: Float64Array, length: number): Phase {
  const total = amountOf(phase.moles);
  const growth = amountOf(change) / total;
  const weights = phase.moles.map((amount, i) => {
    const logStep = length * (change[i] / amount - growth);
    return (amount / total) * Math.exp(Math.max(-LARGEST_LOG_STEP, Math.min(LARGEST_LOG_STEP, logStep)));
  });
  const factor = (total * (1 + length * growth)) / amountOf(weights);
  return { ...phase, moles: weights.map((weight) => weight * factor) };
}

function mergeTwins(system: System, state: State): State {
  const fractions = state.phases.map(({ moles }) => fractionsOf(moles));
  for (const [k, phase] of state.phases.entries()) {
    const isTwin = ({ kind }: Phase, j: number): boolean =>
      j < k &&
      kind === phase.kind &&
      (kind === 'vapor' || fractions[j].every((x, i) => Math.abs(Math.log(x / fractions[k][i])) < SAME_PHASE));
    const twin = state.phases.findIndex(isTwin);
    if (twin < 0) continue;
    const phases = state.phases.map((other, j) => ({
      ...other,
      moles: other.moles.map((amount, i) => (j === twin ? amount + phase.moles[i] : amount)),
    }));
    return balancedState(system, phases.toSpliced(k, 1)) ?? state;
  }
  return state;
}
