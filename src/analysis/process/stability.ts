/** Whether a solution of the two-phase equations is the equilibrium, or a further phase would form. */
import type { StageState } from '../../../formulations/process/equilibrium-stage.js';
import type { ActivityFluid } from '../../../formulations/thermo/fluid.js';
import { STANDARD_PRESSURE, type Mixture } from '../../../formulations/thermo/mixture.js';
import type { Budget } from '../../solvers/budget.js';
import { leastDistance } from '../../solvers/global/tangent-plane/least-distance.js';
import { Run } from '../../solvers/global/tangent-plane/run.js';
import { propertiesOf, type Condition, type Properties } from './properties.js';
import type { Stability } from './result.js';
import { presentPhase, trialPhases, UNSTABLE_BELOW, type Phase, type Trial } from './trial-phases.js';

export interface StabilityVerdict {
  readonly stability: Stability;
  /** The phase that would form. */
  readonly trial?: Trial;
}

/** The proof's cost grows about tenfold with each component. */
const PROOF = { mostComponents: 6, maxCells: 50_000, gap: -UNSTABLE_BELOW / 2 };
/** A liquid this far from every limit of floating point can be enclosed in intervals. */
const PROVABLE = { smallestFraction: 1e-100, largestLogK: 200 };
/** Twice the critical packing: no vapor near a critical point comes close to it. */
const LIQUID_PACKING = 0.52;

/** By the local search. Raoult's law needs none: its Gibbs energy is convex. */
export function testStability(properties: Properties, state: StageState): StabilityVerdict {
  const { fluid } = properties;
  if (fluid.kind === 'activity' && fluid.liquid.model === 'ideal') return { stability: 'proved' };
  const [trial] = trialPhases(properties, state, presentPhase(state));
  return trial?.distance < UNSTABLE_BELOW ? { stability: 'unstable', trial } : { stability: 'tested' };
}

/** By the local search, and for an activity model then by the global one of `certify`. */
export async function proveStability(
  properties: Properties,
  state: StageState,
  budget: Budget,
): Promise<StabilityVerdict> {
  const tested = testStability(properties, state);
  const { fluid } = properties;
  const { kind, x } = presentPhase(state);
  const isProvable =
    x.length <= PROOF.mostComponents &&
    x.every((xi) => xi === 0 || xi > PROVABLE.smallestFraction) &&
    properties.logVolatilities(state).every((logK) => Math.abs(logK) < PROVABLE.largestLogK);
  if (tested.stability !== 'tested' || fluid.kind !== 'activity' || !isProvable) return tested;
  const { distance, bound, trial } = await leastDistance(
    mixtureOf(fluid, state, x),
    x,
    kind,
    new Run(PROOF, budget.child()),
  );
  if (distance < UNSTABLE_BELOW)
    return { stability: 'unstable', trial: { kind: trial.kind, x: trial.moleFractions, distance } };
  return bound >= UNSTABLE_BELOW ? { stability: 'proved' } : tested;
}

/** The same fluid as `certify` takes it. */
function mixtureOf(fluid: ActivityFluid, { T, P }: Condition, feed: readonly number[]): Mixture {
  const formation = propertiesOf(fluid)
    .logVolatilities({ T, P: STANDARD_PRESSURE })
    .map((logK) => -logK);
  const components = fluid.components.map(({ name }) => name);
  return { components, feed, temperature: T, pressure: P, liquid: fluid.liquid, vapor: { formation } };
}

/** Whether the lighter of two phases from an equation of state is itself a liquid. */
export function isVaporLiquidLike(properties: Properties, state: StageState): boolean {
  return state.V > 0 && isLiquidLike(properties, state, { kind: 'vapor', x: state.y });
}

/** Whether a liquid of this composition would give off another liquid. */
export function splitsAsLiquid(properties: Properties, condition: Condition, x: readonly number[]): boolean {
  return trialPhases(properties, condition, { kind: 'liquid', x }).some(
    (trial) => trial.distance < UNSTABLE_BELOW && isLiquidLike(properties, condition, trial),
  );
}

function isLiquidLike(properties: Properties, condition: Condition, { kind, x }: Phase): boolean {
  const volumetric = properties.volumetric(kind, condition, x);
  return volumetric ? !volumetric.isHot && volumetric.packing > LIQUID_PACKING : kind === 'liquid';
}
