import { pointOf } from '../../../formulations/model/values.js';
import { compositionOf, settingsOf, type FlashCase } from '../../../formulations/process/cases.js';
import { startedInStates, statesAt, type StageState } from '../../../formulations/process/equilibrium-stage.js';
import type { FlashModel } from '../../../formulations/process/flash.js';
import { applySettings, type Attempts } from './attempts.js';
import { estimateFlash, estimateWith, givenBy, singlePhaseStates } from './flash-estimate.js';
import { flashSolution, loneSolution, type Candidate } from './flash-solution.js';
import type { Answer } from './points.js';
import { propertiesOf } from './properties.js';
import type { FlashSolution, FlashStart } from './result.js';
import { proveStability, splitsAsLiquid } from './stability.js';

export const SECOND_LIQUID = 'a second liquid would form';

const LIMITS = { maxIterations: 40 };
const MOST_STARTS = 8;
/** An |s| beyond this says that one phase is absent. */
const SATURATED = 1e-10;

/** Tries one start after another, until a solution passes the stability test. */
export async function searchFlash(
  point: FlashCase,
  { model, stage }: FlashModel,
  attempts: Attempts,
  start?: FlashStart,
): Promise<Answer<FlashSolution>> {
  const properties = propertiesOf(point.fluid);
  const [z, given] = [compositionOf(point.feed), givenBy(point.conditions)];
  const { state: own, lonePhase } = estimateFlash(properties, z, given);
  if (lonePhase) return { status: 'solved', solution: loneSolution(point, own, lonePhase) };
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
    if (!trial) return { status, solution: flashSolution(point, { state, stability, violation }) };
    if (unstable.some((earlier) => isSameState(earlier.state, state))) continue;
    unstable.push({ state, stability, violation });
    starts.push(estimateWith(properties, z, given, state, trial));
  }
  const energy = ({ state }: Candidate): number =>
    state.L * properties.energy('liquid', state, state.x) + state.V * properties.energy('vapor', state, state.y);
  const [lowest] = given.V === undefined ? unstable.sort((a, b) => energy(a) - energy(b)) : unstable;
  if (lowest) return { status: 'solved', solution: flashSolution(point, lowest) };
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
