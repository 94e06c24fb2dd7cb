/** What the quantities of a set of phases are called, in sensitivities and in sweeps. */
import type { Mixture, PhaseMoles } from '../../../../formulations/thermo/mixture.js';
import type { ByName } from '../result.js';

/** `liquid1`, `liquid2` and so on, and `vapor`. A phase's name also stands for its amount. */
export function phaseNames(phases: readonly Pick<PhaseMoles, 'kind'>[]): string[] {
  return phases.map(({ kind }, k) => (kind === 'vapor' ? kind : `${kind}${k + 1}`));
}

export function molesName(phase: string, component: string): string {
  return `${phase}.${component}`.normalize();
}

export function moleFractionName(phase: string, component: string): string {
  return `${phase}.x[${component}]`.normalize();
}

export function molesByName({ components }: Mixture, phases: readonly PhaseMoles[]): ByName {
  const names = phaseNames(phases);
  return Object.fromEntries(
    phases.flatMap(({ moles }, k) => moles.map((amount, i) => [molesName(names[k], components[i]), amount])),
  );
}
