/** The state of a flash as the data that `flash` returns. */
import { compositionOf, inSi, type FlashCase } from '../../../formulations/process/cases.js';
import type { StageState } from '../../../formulations/process/equilibrium-stage.js';
import type { PhaseKind } from '../../../formulations/thermo/mixture.js';
import { propertiesOf } from './properties.js';
import type { FlashPhase, FlashSolution, Stability } from './result.js';
import { isVaporLiquidLike } from './stability.js';

/** A solution of the flash's equations. */
export interface Candidate {
  readonly state: StageState;
  readonly stability: Stability;
  readonly violation: number;
}

export function flashSolution(point: FlashCase, { state, stability, violation }: Candidate): FlashSolution {
  const { T, P, L, V, x, y, shift } = state;
  return {
    state: shift > 0 ? 'vapor' : shift < 0 ? 'liquid' : 'two-phase',
    temperature: T,
    pressure: P,
    pseudoPressure: P * Math.exp(shift),
    vaporFraction: V,
    liquid: phaseOf(point, state, 'liquid', L, x),
    vapor: phaseOf(point, state, 'vapor', V, y),
    stability: L > 0 && isVaporLiquidLike(propertiesOf(point.fluid), state) ? 'unstable' : stability,
    violation,
  };
}

/** A single phase with no incipient one. The feed is the answer, and nothing is left to solve. */
export function loneSolution(point: FlashCase, state: StageState, kind: PhaseKind): FlashSolution {
  const z = compositionOf(point.feed);
  const [whole, absent] = [phaseOf(point, state, kind, 1, z), { flow: 0, moleFractions: null }];
  return {
    state: kind === 'vapor' && propertiesOf(point.fluid).volumetric(kind, state, z)?.isDense ? 'dense-fluid' : kind,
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
  { fluid, feed }: FlashCase,

  state: StageState,
  kind: PhaseKind,
  share: number,
  moleFractions: readonly number[],
): FlashPhase {
  const volumetric = propertiesOf(fluid).volumetric(kind, state, moleFractions);
  return { flow: share * inSi(feed.flow), moleFractions, ...(volumetric && { compressibility: volumetric.Z }) };
}
