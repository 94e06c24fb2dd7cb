/**
 * An estimate of a column's profile: the bubble-point method of Wang and Henke, with Holland's theta
 * correction. Each sweep solves one tridiagonal system a component, so traces keep their digits and stay positive.
 */
import type { StageState } from '../../../formulations/process/equilibrium-stage.js';
import { temperatureLimits } from '../../../formulations/thermo/fluid.js';
import { moleFractions, totalMoles } from '../../../formulations/thermo/mixture.js';
import type { FeedFacts, TopFlows } from './column-flows.js';
import { departuresAt, isTrivial } from './flash-estimate.js';
import { heatBalancedFlows, type StageFlows } from './heat-balanced-flows.js';
import type { Properties } from './properties.js';
import { rootOfFalling } from './roots.js';

/** The sweeps end when no mole fraction moves by more than `settled`. */
const SWEEPS = { even: { most: 80, settled: 1e-4 }, balanced: { most: 1000, settled: 1e-6 } };
/** K */
const LARGEST_TEMPERATURE_STEP = 30;
const SLOPE_STEP = 0.01;
const LEAST_FLOW = 1e-9;
const TINY = 1e-300;

export interface ColumnShape {
  readonly pressures: readonly number[];
  readonly isDistillateVapor: boolean;
  readonly facts: FeedFacts;
}

/**
 * `first` is the state that every stage starts from. The flows are those of constant molar overflow, or with `held`
 * follow the heat balances from that end. That takes longer, but puts the composition fronts of a long column in place.
 */
export function bubblePointProfile(
  properties: Properties,
  shape: ColumnShape,
  flows: TopFlows,
  first: StageState,
  held?: 'top' | 'bottom',
): StageState[] {
  const even = overflow(shape, flows);
  let stages = even.map((flow, j) => boil(properties, { ...first, ...flow, P: shape.pressures[j], shift: 0 }));
  const { most, settled } = held ? SWEEPS.balanced : SWEEPS.even;
  for (let sweep = 0, length = 1, last = Infinity; sweep < most; sweep++) {
    const compositions = balancedLiquids(shape, flows, stages);
    const states = stages.map(({ state }) => state);
    const change = states.reduce(
      (top, { x }, j) => Math.max(top, ...x.map((xi, i) => Math.abs(compositions[j][i] - xi))),
      0,
    );
    if (!Number.isFinite(change)) break;
    length = change > last ? Math.max(0.2, 0.7 * length) : Math.min(1, 1.05 * length);
    last = change;
    const towards = (from: number, to: number): number => from + length * (to - from);
    const wanted = held ? heatBalancedFlows(properties, shape.facts, states, even, held) : even;
    stages = states.map((state, j) => {
      const x = state.x.map((xi, i) => towards(xi, compositions[j][i]));
      return boil(properties, { ...state, x, L: towards(state.L, wanted[j].L), V: towards(state.V, wanted[j].V) });
    });
    if (change < settled) break;
  }
  return stages.map(({ state }) => state);
}

interface BoilingStage {
  readonly state: StageState;
  readonly K: readonly number[];
}

function overflow(
  { pressures, facts, isDistillateVapor }: ColumnShape,
  { reflux, distillate }: TopFlows,
): StageFlows[] {
  let [L, V] = [reflux, reflux + distillate];
  return pressures.map((_, j) => {
    if (j === 0) return { L, V: isDistillateVapor ? distillate : 0 };
    const leaving = Math.max(LEAST_FLOW, V);
    for (const { share, vaporized } of facts.feeds.filter(({ stage }) => stage === j)) {
      L += share * (1 - vaporized);
      V -= share * vaporized;
    }
    return { L: j === pressures.length - 1 ? 1 - distillate : Math.max(LEAST_FLOW, L), V: leaving };
  });
}

/** A Newton step towards the bubble point of the stage's liquid. */
function boil(properties: Properties, state: StageState): BoilingStage {
  const { x, P } = state;
  const departures = isTrivial(properties, state) ? x.map(() => 0) : departuresAt(properties, state);
  const kValues = (T: number): number[] =>
    properties.logVolatilities({ T, P }).map((logK, i) => Math.exp(logK + departures[i]));
  const total = (K: readonly number[]): number => K.reduce((sum, k, i) => sum + k * x[i], 0);
  const excess = Math.log(total(kValues(state.T)));
  const slope = (Math.log(total(kValues(state.T + SLOPE_STEP))) - excess) / SLOPE_STEP;
  const step = Math.max(-LARGEST_TEMPERATURE_STEP, Math.min(LARGEST_TEMPERATURE_STEP, -excess / slope));
  const { lower, upper } = temperatureLimits(properties.fluid);
  const T = Math.max(lower, Math.min(upper, state.T + step));
  const raw = kValues(T);
  const sum = total(raw);
  const K = raw.map((k) => k / sum);
  return { K, state: { ...state, T, y: K.map((k, i) => k * x[i]) } };
}

/** The liquids that close each component's balances at these K-values, scaled so that the distillate has its size. */
function balancedLiquids(shape: ColumnShape, { distillate }: TopFlows, stages: readonly BoilingStage[]): number[][] {
  const { z } = shape.facts;
  const drawn = z.map((_, i) => distillate * (shape.isDistillateVapor ? stages[0].K[i] : 1));
  const profiles = z.map((_, i) => componentProfile(shape, stages, i, drawn[i]));
  const tops = profiles.map((profile, i) => Math.max(TINY, drawn[i] * profile[0]));
  const bottoms = profiles.map((profile) => Math.max(TINY, (1 - distillate) * profile[stages.length - 1]));
  const corrections = (logTheta: number): number[] =>
    z.map((zi, i) => zi / (tops[i] + Math.exp(logTheta) * bottoms[i]));
  const excess = (logTheta: number): number =>
    totalMoles(corrections(logTheta).map((c, i) => c * tops[i])) - distillate;
  const factors = corrections(rootOfFalling(excess, -100, 100));
  return stages.map((_, j) => moleFractions(profiles.map((profile, i) => factors[i] * profile[j])));
}

/** Thomas's algorithm, in a form without subtractions: `rising` is what leaves upwards for good, per unit of x. */
function componentProfile(
  { facts }: ColumnShape,
  stages: readonly BoilingStage[],
  i: number,
  drawn: number,
): Float64Array {
  const x = new Float64Array(stages.length);
  const pivots = new Float64Array(stages.length);
  for (const { stage, share, z } of facts.feeds) x[stage] += share * z[i];
  const stripped = (j: number): number => stages[j].state.V * stages[j].K[i];
  for (let j = 0, rising = drawn; j < stages.length; j++) {
    if (j > 0) {
      rising = (stripped(j) * rising) / pivots[j - 1];
      x[j] += (stages[j - 1].state.L * x[j - 1]) / pivots[j - 1];
    }
    pivots[j] = stages[j].state.L + rising;
  }
  for (let j = stages.length - 1; j >= 0; j--)
    x[j] = (x[j] + (j + 1 < stages.length ? stripped(j + 1) * x[j + 1] : 0)) / pivots[j];
  return x;
}
