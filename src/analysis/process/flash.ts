import { InputError } from '../../../ad/errors.js';
import { pointOf } from '../../../formulations/model/values.js';
import { compositionOf, inSi, type FlashCase, type Setting } from '../../../formulations/process/cases.js';
import { startedInStates, statesAt, type StageState } from '../../../formulations/process/equilibrium-stage.js';
import { flashModel, type FlashModel } from '../../../formulations/process/flash.js';
import { rangeWarnings } from '../../../formulations/thermo/fluid.js';
import type { PhaseKind } from '../../../formulations/thermo/mixture.js';
import { documentOf, readFlashCases, type ProcessInput } from '../../io/process-cases.js';
import { Budget } from '../../solvers/budget.js';
import { estimateFlash, estimateWith, givenBy, singlePhaseStates } from './flash-estimate.js';
import {
  applySettings,
  KELVIN,
  overallStatus,
  solveEachPoint,
  whereText,
  withoutPenalty,
  type Answer,
  type Attempts,
} from './points.js';
import { propertiesOf, type Properties } from './properties.js';
import type { FlashPhase, FlashResult, FlashSolution, ProcessOptions, Stability } from './result.js';
import { isVaporLiquidLike, proveStability, splitsAsLiquid } from './stability.js';

export interface FlashOptions extends ProcessOptions {
  /** A start to try before the flash's own. What it leaves out comes from that. */
  readonly start?: { readonly vaporFraction?: number; readonly x?: readonly number[]; readonly y?: readonly number[] };
}

interface Candidate {
  readonly state: StageState;
  readonly stability: Stability;
  readonly violation: number;
}

const LIMITS = { maxIterations: 40 };
const MOST_STARTS = 8;
const SECOND_LIQUID = 'a second liquid would form';
/** An |s| beyond this says that one phase is absent. */
const SATURATED = 1e-10;

/** Splits a feed into liquid and vapor, either of which may be absent. Takes a flash file's text, or the same as data. */
export async function flash(input: ProcessInput, options: FlashOptions = {}): Promise<FlashResult> {
  const { cases, varied, fluid, estimatedPairs, warnings } = readFlashCases(documentOf(input), options.set);
  checkStart(options.start, fluid.components.length);
  const budget = new Budget(options);
  const [{ name, feed, conditions }] = cases;
  const built = withoutPenalty(flashModel(cases[0], 'pseudo-pressure'));
  const solve = (point: FlashCase, attempts: Attempts): Promise<Answer<FlashSolution>> =>
    solveFlash(point, built, attempts, options.start);
  const points = await solveEachPoint({ cases, varied, settingsOf, solve }, options, budget);

  const temperatures = points.flatMap(({ solution }) => solution?.temperature ?? []);
  const unstable = points.filter(
    ({ solution, reason }) => solution?.stability === 'unstable' || reason?.startsWith(SECOND_LIQUID),
  );
  const secondLiquid = `${SECOND_LIQUID}${whereText(unstable)}, so one liquid and one vapor are not the equilibrium`;
  return {
    status: overallStatus(points),
    name,
    components: fluid.components.map((component) => component.name),
    units: {
      temperature: conditions.temperature?.unit ?? KELVIN,
      pressure: conditions.pressure?.unit ?? { symbol: 'kPa', factor: 1000, offset: 0 },
      flow: feed.flow.unit,
    },
    points,
    estimatedPairs,
    warnings: [
      ...(unstable.length > 0
        ? [secondLiquid + (fluid.kind === 'srk' ? '' : '; "symopt certify" finds any number of phases')]
        : []),
      ...warnings,
      ...rangeWarnings(fluid, { forEquilibrium: temperatures, forEnthalpy: [] }),
    ],
    seconds: budget.seconds,
  };
}

function checkStart({ vaporFraction = 0, x, y }: FlashOptions['start'] = {}, size: number): void {
  const isFraction = (value: number): boolean => value >= 0 && value <= 1;
  if (isFraction(vaporFraction) && [x, y].every((list) => !list || (list.length === size && list.every(isFraction))))
    return;
  throw new InputError('the start is not a set of fractions', `Give numbers from 0 to 1, and ${size} each for x and y`);
}

function settingsOf({ feed, conditions }: FlashCase): (Setting | undefined)[] {
  return [feed.flow, ...feed.fractions, ...Object.values(conditions)];
}

/** Tries one start after another, until a solution passes the stability test. */
async function solveFlash(
  point: FlashCase,
  { model, stage }: FlashModel,
  attempts: Attempts,
  start: FlashOptions['start'],
): Promise<Answer<FlashSolution>> {
  const properties = propertiesOf(point.fluid);
  const [z, given] = [compositionOf(point.feed), givenBy(point.conditions)];
  const { state: own, lonePhase } = estimateFlash(properties, z, given);
  if (lonePhase) return { status: 'solved', solution: loneSolution(point, properties, own, lonePhase) };
  applySettings(model, settingsOf(point));

  const { vaporFraction: V = own.V, x = own.x, y = own.y } = start ?? {};
  const starts = [...(start ? [{ ...own, L: 1 - V, V, x, y, shift: 0 }] : []), own];
  const fallbacks = given.V === undefined ? singlePhaseStates(properties, z, own) : [];
  const unstable: Candidate[] = [];
  let failure: Answer<FlashSolution> = { status: 'failed' };
  for (let next = starts.shift(); next && attempts.starts < MOST_STARTS; next = starts.shift() ?? fallbacks.shift()) {
    const {
      status,
      reason,
      x: found,
      violation,
    } = await attempts.solve(startedInStates(model, [stage], [next]), LIMITS);
    if (status !== 'solved') {
      failure = { status, reason: `no state of one liquid and one vapor was found: ${reason}` };
      continue;
    }
    const state = exactState({ model, stage }, found);
    const { stability, trial } = await proveStability(properties, state, attempts.budget);
    if (!trial) return { status, solution: describe(point, properties, { state, stability, violation }) };
    if (unstable.some((earlier) => isSameState(earlier.state, state))) continue;
    unstable.push({ state, stability, violation });
    starts.push(estimateWith(properties, z, given, state, trial));
  }
  const energy = ({ state }: Candidate): number =>
    state.L * properties.energy('liquid', state, state.x) + state.V * properties.energy('vapor', state, state.y);
  const [lowest] = given.V === undefined ? unstable.sort((a, b) => energy(a) - energy(b)) : unstable;
  if (lowest) return { status: 'solved', solution: describe(point, properties, lowest) };
  return splitsAsLiquid(properties, own, z)
    ? { ...failure, reason: `${SECOND_LIQUID}, and no state with one liquid was found` }
    : failure;
}

/** Rounding leaves a trace of the absent phase, or of the shift, where the start was already good enough. */
function exactState({ model, stage }: FlashModel, x: Float64Array): StageState {
  const [state] = statesAt([stage], pointOf(model, x));
  const { shift } = state;
  return Math.abs(shift) <= SATURATED
    ? { ...state, shift: 0 }
    : { ...state, L: Number(shift < 0), V: Number(shift > 0) };
}

function isSameState(a: StageState, b: StageState): boolean {
  return a.x.every((xi, i) => Math.abs(xi - b.x[i]) < 1e-6);
}

function describe(point: FlashCase, properties: Properties, { state, stability, violation }: Candidate): FlashSolution {
  const { T, P, L, V, x, y, shift } = state;
  return {
    state: shift > 0 ? 'vapor' : shift < 0 ? 'liquid' : 'two-phase',
    temperature: T,
    pressure: P,
    pseudoPressure: P * Math.exp(shift),
    vaporFraction: V,
    liquid: phaseOf(point, properties, state, 'liquid', L, x),
    vapor: phaseOf(point, properties, state, 'vapor', V, y),
    stability: L > 0 && isVaporLiquidLike(properties, state) ? 'unstable' : stability,
    violation,
  };
}

/** A single phase with no incipient one. The feed is the answer, and nothing is left to solve. */
function loneSolution(point: FlashCase, properties: Properties, state: StageState, kind: PhaseKind): FlashSolution {
  const z = compositionOf(point.feed);
  const [whole, absent] = [phaseOf(point, properties, state, kind, 1, z), { flow: 0, moleFractions: null }];
  return {
    state: kind === 'vapor' && properties.volumetric(kind, state, z)?.isDense ? 'dense-fluid' : kind,
    temperature: state.T,
    pressure: state.P,
    pseudoPressure: null,
    vaporFraction: Number(kind === 'vapor'),
    liquid: kind === 'liquid' ? whole : absent,
    vapor: kind === 'vapor' ? whole : absent,
    stability: 'tested',
    violation: 0,
  };
}

function phaseOf(
  { feed }: FlashCase,
  properties: Properties,
  state: StageState,
  kind: PhaseKind,
  share: number,
  moleFractions: readonly number[],
): FlashPhase {
  const volumetric = properties.volumetric(kind, state, moleFractions);
  return { flow: share * inSi(feed.flow), moleFractions, ...(volumetric && { compressibility: volumetric.Z }) };
}
