import { pointOf } from '../../../formulations/model/values.js';
import {
  compositionOf,
  fromSi,
  inSi,
  quantityText,
  settingsOf,
  type FlashCase,
} from '../../../formulations/process/cases.js';
import { startedInStates, statesAt, type StageState } from '../../../formulations/process/equilibrium-stage.js';
import type { FlashModel } from '../../../formulations/process/flash.js';
import { pseudoCritical } from '../../../formulations/thermo/srk.js';
import { applySettings, type Attempts } from './attempts.js';
import { continueFrom, NEARBY } from './continuation.js';
import { estimateFlash, estimateWith, givenBy, singlePhaseStates } from './flash-estimate.js';
import { flashSolution, loneSolution, type Candidate } from './flash-solution.js';
import type { Answer } from './points.js';
import { propertiesOf } from './properties.js';
import type { FlashSolution, FlashStart } from './result.js';
import { proveStability, splitsAsLiquid } from './stability.js';

export const SECOND_LIQUID = 'a second liquid would form';
const NOT_FOUND = 'no state of one liquid and one vapor was found';

const LIMITS = { maxIterations: 40 };
const MOST_STARTS = 8;
/** Continuation starts at this part of the pseudocritical temperature or pressure. */
const MILD = { T: 0.7, P: 0.2 };
/** An |s| beyond this says that one phase is absent. */
const SATURATED = 1e-10;

export async function searchFlash(
  point: FlashCase,
  built: FlashModel,
  attempts: Attempts,
  start?: FlashStart,
): Promise<Answer<FlashSolution>> {
  const properties = propertiesOf(point.fluid);
  const [z, given] = [compositionOf(point.feed), givenBy(point.conditions)];
  const { state: own, stablePhase, isAlone } = estimateFlash(properties, z, given);
  const alone: Answer<FlashSolution> | undefined = stablePhase && {
    status: 'solved',
    solution: loneSolution(point, own, stablePhase),
  };
  if (alone && isAlone) return alone;
  applySettings(built.model, settingsOf(point));

  const { vaporFraction: V = own.V, x = own.x, y = own.y } = start ?? {};
  const starts = [...(start ? [{ ...own, L: 1 - V, V, x, y, shift: 0 }] : []), own];
  const fallbacks = given.V === undefined ? singlePhaseStates(properties, z, own) : [];
  const answer = await fromStarts(point, built, attempts, starts, fallbacks);
  // Where an incipient phase is about to cease, the test can see one that solves no equations.
  if (alone && !answer.solution && !attempts.budget.isSpent) return alone;
  if (!isEquilibrium(answer) && given.V !== undefined && point.fluid.kind === 'srk') {
    const second = await fromMilderConditions(point, built, attempts);
    if (second && (isEquilibrium(second) || !answer.solution)) return second;
  }
  return !answer.solution && splitsAsLiquid(properties, own, z)
    ? { ...answer, reason: `${SECOND_LIQUID}, and no state with one liquid was found` }
    : answer;
}

function isEquilibrium({ solution }: Answer<FlashSolution>): boolean {
  return solution !== undefined && solution.stability !== 'unstable';
}

/** Until a solution passes the stability test. One that fails it gives a further start, which precedes the fallbacks. */
async function fromStarts(
  point: FlashCase,
  built: FlashModel,
  attempts: Attempts,
  starts: StageState[],
  fallbacks: StageState[] = [],
): Promise<Answer<FlashSolution>> {
  const properties = propertiesOf(point.fluid);
  const given = givenBy(point.conditions);
  const unstable: Candidate[] = [];
  let failure: Answer<FlashSolution> = { status: 'failed' };
  for (let count = 0; count < MOST_STARTS; count++) {
    const next = starts.shift() ?? fallbacks.shift();
    if (!next) break;
    const { status, reason, x, violation } = await attempts.solve(
      startedInStates(built.model, [built.stage], [next]),
      LIMITS,
    );
    if (status !== 'solved') {
      // A start that has used up its own iterations is not a limit that the user set.
      failure = {
        status: status === 'limit' ? 'failed' : status,
        reason: status === 'limit' ? NOT_FOUND : `${NOT_FOUND}: ${reason}`,
      };
      continue;
    }
    const state = exactState(built, x);
    const { stability, trial } = await proveStability(properties, state, attempts.budget);
    if (!trial) return { status, solution: flashSolution(point, { state, stability, violation }) };
    if (unstable.some((earlier) => isSameState(earlier.state, state))) continue;
    unstable.push({ state, stability, violation });
    starts.push(estimateWith(properties, compositionOf(point.feed), given, state, trial));
  }
  const energy = ({ state }: Candidate): number => properties.energyOfSplit(state);
  const [lowest] = given.V === undefined ? unstable.sort((a, b) => energy(a) - energy(b)) : unstable;
  return lowest ? { status: 'solved', solution: flashSolution(point, lowest) } : failure;
}

/**
 * Near a critical point, the estimate for a given vapor fraction can fall into the trivial solution. So the line of that
 * fraction is followed up from far below, to the given temperature or pressure, or to the highest that it reaches.
 */
async function fromMilderConditions(
  point: FlashCase,
  built: FlashModel,
  attempts: Attempts,
): Promise<Answer<FlashSolution> | undefined> {
  const { fluid, conditions } = point;
  const to = conditions.temperature ?? conditions.pressure;
  if (!to) return undefined;
  const [key, critical] = conditions.temperature ? (['T', 'Tc'] as const) : (['P', 'Pc'] as const);
  const z = compositionOf(point.feed);
  const from = MILD[key] * Math.min(inSi(to), pseudoCritical(fluid.components, critical, z));
  const { state } = estimateFlash(propertiesOf(fluid), z, { ...givenBy(conditions), [key]: from });
  const mild = built.model.copy();
  mild.set(to.name, fromSi(from, to.unit));
  const anchor = await attempts.solve(startedInStates(mild, [built.stage], [state]), NEARBY);
  if (anchor.status !== 'solved') return undefined;

  const reach = await continueFrom(anchor, built.model, { legs: [{ from, to, scale: 'log' }] }, attempts);
  if (reach.progress === 1) return fromStarts(point, built, attempts, [exactState(built, reach.outcome.x)]);
  const highest = quantityText(reach.settings[0], 4);
  return {
    status: 'locally-infeasible',
    reason: `${NOT_FOUND} at ${quantityText(to)}; states with this vapor fraction were found up to about ${highest}`,
  };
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
