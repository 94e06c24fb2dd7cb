import { totalMoles, type Mixture, type PhaseKind } from '../../../../formulations/thermo/mixture.js';
import { mixtureParameters } from '../../../../formulations/thermo/mixture-parameters.js';
import { Stoichiometry } from './stoichiometry.js';
import { surfaceOf, type Surface } from './surface.js';

/** A mixture as the search sees it, over the components that can be present. */
export interface System {
  readonly stoichiometry: Stoichiometry;
  /** Missing for a kind of phase that the mixture does not allow. */
  readonly surfaces: Readonly<Partial<Record<PhaseKind, Surface>>>;
  readonly totalFeed: number;
}

export function systemOf(mixture: Mixture): System {
  const stoichiometry = new Stoichiometry(mixture);
  return { stoichiometry, surfaces: surfacesOf(mixture, stoichiometry.held), totalFeed: totalMoles(mixture.feed) };
}

export function surfacesOf(mixture: Mixture, held: readonly number[]): System['surfaces'] {
  const { liquid, liquidFormation, vaporFormation } = mixtureParameters(mixture);
  return {
    liquid: mixture.phases?.liquid === 0 ? undefined : surfaceOf(liquid, liquidFormation, held),
    vapor: vaporFormation && surfaceOf({ model: 'ideal' }, vaporFormation, held),
  };
}

/** Values for the components that can be present, as a list over all of the mixture's components. */
export function overAllComponents<T>(mixture: Mixture, held: readonly number[], values: ArrayLike<T>, absent: T): T[] {
  return mixture.components.map((_, i) => (held.includes(i) ? values[held.indexOf(i)] : absent));
}
