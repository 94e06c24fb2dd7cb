/** Starting points for a flash, by Rachford and Rice's equation and successive substitution. */
import type { Model } from '../../../formulations/model/model.js';
import {
  compositionOf,
  inSi,
  type Conditions,
  type FlashCase,
  type ProcessForm,
} from '../../../formulations/process/cases.js';
import { LEAST_SEPARATION, startedInStates, type StageState } from '../../../formulations/process/equilibrium-stage.js';
import { flashModel, PRESSURE_LIMITS } from '../../../formulations/process/flash.js';
import { temperatureLimits } from '../../../formulations/thermo/fluid.js';
import { moleFractions, totalMoles, type PhaseKind } from '../../../formulations/thermo/mixture.js';
import { propertiesOf, type Condition, type Properties } from './properties.js';
import { rootOfFalling } from './roots.js';
import { trialPhases, UNSTABLE_BELOW, type Trial } from './trial-phases.js';

/** Two of the three, in SI units. */
export interface Given extends Partial<Condition> {
  readonly V?: number;
}

export interface FlashEstimate {
  readonly state: StageState;
  /** With SRK at a given temperature and pressure: the kind of the feed, if it is stable as one phase. */
  readonly stablePhase?: PhaseKind;
  /** That phase has no incipient one, so SRK's equations hold only with x = y. */
  readonly isAlone?: boolean;
}

const MOST_SUBSTITUTIONS = 200;
/** The solver does the rest. */
const NEAR_ENOUGH = 1e-5;
const GROWTH_STEPS = 20;

export function givenBy({ temperature, pressure, vaporFraction }: Conditions): Given {
  return { T: temperature && inSi(temperature), P: pressure && inSi(pressure), V: vaporFraction?.value };
}

export function estimatedFlashModel(flash: FlashCase, form: ProcessForm): Model {
  const { model, stage } = flashModel(flash, form);
  const { state } = estimateFlash(propertiesOf(flash.fluid), compositionOf(flash.feed), givenBy(flash.conditions));
  return startedInStates(model, [stage], [state]);
}

export function estimateFlash(properties: Properties, z: readonly number[], given: Given): FlashEstimate {
  const { T, P } = given;
  if (properties.fluid.kind === 'srk' && T !== undefined && P !== undefined)
    return fromStability(properties, z, { T, P });
  return { state: substitute(properties, z, given, idealSplit(properties, z, given)) };
}

function idealSplit(properties: Properties, z: readonly number[], given: Given): StageState {
  return splitWith(properties, z, given, new Array<number>(z.length).fill(0));
}

/** Continues from a state, with one of its phases replaced by a trial phase that lies below its tangent plane. */
export function estimateWith(
  properties: Properties,
  z: readonly number[],
  given: Given,
  state: StageState,
  trial: Trial,
): StageState {
  return substitute(properties, z, given, { ...state, [trial.kind === 'liquid' ? 'x' : 'y']: trial.x });
}

/** The feed as a liquid with its first bubble, and as a vapor with its first drop. */
export function singlePhaseStates(properties: Properties, z: readonly number[], { T, P }: Condition): StageState[] {
  const even = { T, P, L: 1, V: 0, x: z, y: z, shift: 0 };
  const departures = isTrivial(properties, even) ? z.map(() => 0) : departuresAt(properties, even);
  return [0, 1].map((V) => splitWith(properties, z, { T, P, V }, departures));
}

/** An equation of state has a trivial solution, so its start comes from the stationary points of the feed's test. */
function fromStability(properties: Properties, z: readonly number[], condition: Condition): FlashEstimate {
  const kind =
    properties.energy('liquid', condition, z) < properties.energy('vapor', condition, z) ? 'liquid' : 'vapor';
  const packingOf = (phase: PhaseKind, x: readonly number[]): number =>
    properties.volumetric(phase, condition, x)?.packing ?? NaN;
  const packing = packingOf(kind, z);
  const feed = properties.volumetric(kind, condition, z);
  const isLiquid = feed?.isDense && !feed.isHot;
  const trials = trialPhases(properties, condition, { kind, x: z });
  const trial = trials.find((each) => {
    const excess = packingOf(each.kind, each.x) - packing;
    // A denser liquid that does not form must not make a liquid feed the vapor.
    const isIdleLiquid = isLiquid && excess > 0 && each.distance >= UNSTABLE_BELOW;
    return Math.abs(excess) > 2 * LEAST_SEPARATION && !isIdleLiquid;
  });
  const stablePhase = trials[0]?.distance < UNSTABLE_BELOW ? undefined : isLiquid ? 'liquid' : 'vapor';
  if (!trial) return { state: idealSplit(properties, z, condition), stablePhase, isAlone: true };
  const isVapor = packingOf(trial.kind, trial.x) > packing;
  const state = isVapor
    ? { ...condition, L: 0, V: 1, x: trial.x, y: z, shift: trial.distance }
    : { ...condition, L: 1, V: 0, x: z, y: trial.x, shift: -trial.distance };
  if (trial.distance >= UNSTABLE_BELOW) return { state, stablePhase };
  return { state: substitute(properties, z, condition, withTrialGrown(properties, state)) };
}

/**
 * The split of least energy among those in which the incipient phase keeps its composition and takes a part of the feed.
 * Near a critical point, substitution would take thousands of steps to leave the feed, and Newton's matrix is singular.
 */
function withTrialGrown(properties: Properties, state: StageState): StageState {
  const isDrop = state.L === 0;
  const [z, trial] = isDrop ? [state.y, state.x] : [state.x, state.y];
  const most = Math.min(...z.map((zi, i) => (zi > 0 ? zi / trial[i] : 1)));
  const splits = Array.from({ length: GROWTH_STEPS }, (_, k): StageState => {
    const part = (most * k) / GROWTH_STEPS;
    const rest = z.map((zi, i) => (zi - part * trial[i]) / (1 - part));
    return isDrop ? { ...state, L: part, V: 1 - part, y: rest } : { ...state, L: 1 - part, V: part, x: rest };
  });
  const energies = splits.map((split) => properties.energyOfSplit(split));
  return splits[energies.indexOf(Math.min(...energies))] ?? state;
}

/** Whether an equation of state gives the two compositions all but the same density. */
export function isTrivial(properties: Properties, { x, y, ...condition }: StageState): boolean {
  const [liquid, vapor] = [properties.volumetric('liquid', condition, x), properties.volumetric('vapor', condition, y)];
  return liquid !== undefined && vapor !== undefined && !(liquid.packing - vapor.packing > LEAST_SEPARATION);
}

/** ln K less ln(Psat / P): what the property model adds to Raoult's law at this state. */
export function departuresAt(properties: Properties, state: StageState): number[] {
  const ideal = properties.logVolatilities(state);
  return properties.logK(state, state.x, state.y).map((logK, i) => logK - ideal[i]);
}

function substitute(properties: Properties, z: readonly number[], given: Given, start: StageState): StageState {
  let [state, departures] = [start, departuresAt(properties, start)];
  for (let count = 0, length = 1, last = 0; count < MOST_SUBSTITUTIONS; count++) {
    const next = splitWith(properties, z, given, departures);
    const changes = departuresAt(properties, next).map((value, i) => value - departures[i]);
    if (!changes.every(Number.isFinite) || isTrivial(properties, next)) break;
    state = next;
    if (changes.every((change) => Math.abs(change) < NEAR_ENOUGH)) break;
    // Strong negative deviations make plain substitution swing.
    if (changes[0] * last < 0 && Math.abs(changes[0]) > 0.7 * Math.abs(last)) length = Math.max(0.1, length / 2);
    last = changes[0];
    departures = departures.map((value, i) => value + length * changes[i]);
  }
  return state;
}

/** The flash with K = exp(departure) Psat / P. */
function splitWith(
  properties: Properties,
  z: readonly number[],
  given: Given,
  departures: readonly number[],
): StageState {
  const kValues = (at: Condition): number[] =>
    properties.logVolatilities(at).map((logK, i) => Math.exp(Math.max(-600, Math.min(600, logK + departures[i]))));
  const excessVapor = (K: readonly number[], V: number): number =>
    z.reduce((total, zi, i) => total + (zi * (K[i] - 1)) / (1 - V + V * K[i]), 0);
  let { T = NaN, P = NaN, V = NaN } = given;
  if (given.T === undefined) {
    const { lower, upper } = temperatureLimits(properties.fluid);
    T = rootOfFalling((t) => -excessVapor(kValues({ T: t, P }), V), lower, upper);
  } else if (given.P === undefined) {
    const [lower, upper] = [PRESSURE_LIMITS.lower, PRESSURE_LIMITS.upper].map(Math.log);
    P = Math.exp(rootOfFalling((logP) => excessVapor(kValues({ T, P: Math.exp(logP) }), V), lower, upper));
  }
  const K = kValues({ T, P });
  if (given.V === undefined) V = rootOfFalling((v) => excessVapor(K, v), 0, 1);
  const x = z.map((zi, i) => zi / (1 - V + V * K[i]));
  const y = x.map((xi, i) => xi * K[i]);
  const shift = V === 0 || V === 1 ? Math.log(totalMoles(y) / totalMoles(x)) : 0;
  return { T, P, L: 1 - V, V, x: moleFractions(x), y: moleFractions(y), shift };
}
