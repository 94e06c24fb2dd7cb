/** The passage between the search, which is in floating point, and the checker. */
import { InputError } from '../../../../ad/errors.js';
import type { Mixture } from '../../../../formulations/thermo/mixture.js';
import { Rejection, type Witness } from '../../../verify/certificate.js';
import { chooseBasis, planeOf, type State } from './state.js';
import { overAllComponents, type System } from './system.js';

/** The state with exact balances, and its plane. */
export function witnessOf(mixture: Mixture, system: System, state: State): Witness {
  const { stoichiometry } = system;
  const basis = chooseBasis(system, state.phases);
  const amounts = state.phases.map(({ moles }) => moles);
  const { moles, divisor } = stoichiometry.exactMoles(basis.balances, amounts, basis.holders);
  return {
    mixture,
    phases: state.phases.map(({ kind }, k) => ({
      kind,
      moles: overAllComponents(mixture, stoichiometry.held, moles[k], '0'),
    })),
    divisor,
    potentials: stoichiometry.balancePotentials(basis.balances, planeOf(state, basis)),
    absence: stoichiometry.absence,
  };
}

export function outOfRange(detail: string): InputError {
  return new InputError(
    `the mixture's numbers are too extreme for double precision (${detail})`,
    'Check the sizes and units of the parameters, and that the temperature is in K',
  );
}

/** Runs a part of the checker on a mixture that passed `checkMixture`, which it can refuse only for its range. */
export function enclose<T>(check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw error instanceof Rejection ? outOfRange(error.message) : error;
  }
}
