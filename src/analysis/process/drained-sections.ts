/**
 * Starts for a column below its least reflux or boil-up. There a whole section loses a phase at once: the top tray
 * evaporates all the reflux, or the bottom tray condenses all the boil-up, and the other phase passes unchanged.
 */
import type { StageState } from '../../../formulations/process/equilibrium-stage.js';
import type { PhaseKind } from '../../../formulations/thermo/mixture.js';
import { estimateFlash } from './flash-estimate.js';
import type { Properties } from './properties.js';

/** The trays between a feed and an end of the column. */
export interface Section {
  /** The phase that is left when the section drains. */
  readonly kind: PhaseKind;
  readonly feedStage: number;
  /** The condenser or the reboiler. */
  readonly endStage: number;
  /** The reflux or boil-up ratio. */
  readonly ratio: number;
  /** Whether the end returns a stream of the product's own composition, as a total condenser does. */
  readonly returnsProduct: boolean;
}

/** Keeps the shift off 0, so that the solver takes the trays for drained even at a uniform pressure. */
const LEAST_SHIFT = 1e-6;

/** Whether the stream from the feed stage, mixed with what the end returns, is still a single phase on the last tray. */
export function drains(properties: Properties, profile: readonly StageState[], section: Section): boolean {
  const { kind, feedStage, endStage, ratio, returnsProduct } = section;
  if (Math.abs(feedStage - endStage) < 2) return false;
  const [own, other, sign] = kind === 'vapor' ? (['y', 'x', 1] as const) : (['x', 'y', -1] as const);
  const saturated = (z: readonly number[], stage: number, V = Number(kind === 'vapor')): StageState =>
    estimateFlash(properties, z, { P: profile[stage].P, V }).state;
  const source = profile[feedStage];
  const end = saturated(source[own], endStage, returnsProduct ? 0 : undefined);
  const mix = (a: number, b: number): number => (a + ratio * b) / (1 + ratio);
  const z = source[own].map((fraction, i) => mix(fraction, end[other][i]));
  const returned = properties.enthalpy(kind === 'vapor' ? 'liquid' : 'vapor', end, end[other]);
  const enthalpy = mix(properties.enthalpy(kind, source, source[own]), returned);
  return sign * (enthalpy - properties.enthalpy(kind, saturated(z, endStage + sign), z)) > 0;
}

export function drained(profile: readonly StageState[], { kind, feedStage, endStage }: Section): StageState[] {
  const source = profile[feedStage];
  return profile.map((state, j) => {
    if ((j - feedStage) * (j - endStage) >= 0) return state;
    const shift = Math.max(LEAST_SHIFT, Math.abs(Math.log(source.P / state.P)));
    return {
      ...source,
      P: state.P,
      ...(kind === 'vapor' ? { L: 0, V: state.V, shift } : { L: state.L, V: 0, shift: -shift }),
    };
  });
}
