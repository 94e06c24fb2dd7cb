/** The Gibbs energy of a given set of phases as a model, with the mixture's settings as its parameters. */
import { div, dot } from '../../../../ad/functions.js';
import { eq } from '../../../../ad/relation.js';
import { sum } from '../../../../ad/sum.js';
import { Model } from '../../../../formulations/model/model.js';
import {
  idealEnergy,
  liquidEnergy,
  liquidParametersAt,
  vaporFormationOf,
} from '../../../../formulations/thermo/activity.js';
import { mapSettings } from '../../../../formulations/thermo/mixture-settings.js';
import { balanceMatrix, type Mixture, type PhaseMoles } from '../../../../formulations/thermo/mixture.js';
import { moleFractionName, molesName, phaseNames } from './names.js';

/** The variables are moles, and the expressions are amounts and mole fractions. */
export function equilibriumModel(mixture: Mixture, phases: readonly PhaseMoles[]): Model {
  const { components } = mixture;
  const model = new Model(mixture.name ?? 'mixture');
  const symbolic = mapSettings(mixture, (name, value) => model.parameter(name, value));
  const moles = phaseNames(phases).map((phase, k) => {
    const amounts = components.map((component, i) =>
      model.variable(molesName(phase, component), phases[k].moles[i] > 0 ? {} : { fixed: 0 }),
    );
    const total = model.expression(phase, sum(amounts));
    amounts.forEach((amount, i) => model.expression(moleFractionName(phase, components[i]), div(amount, total)));
    return amounts;
  });

  const totals = components.map((_, i) => sum(moles.map((amounts) => amounts[i])));
  const conserved = mixture.elements ? Object.keys(mixture.elements) : components;
  balanceMatrix(mixture).forEach((row, r) =>
    model.constraint(conserved[r], eq(dot(row, totals), dot(row, symbolic.feed))),
  );

  const liquid = liquidParametersAt(symbolic.liquid, symbolic.temperature ?? Infinity);
  const formation = mixture.liquid.formation ?? components.map(() => 0);
  const energies = phases.map(({ kind }, k) =>
    kind === 'liquid' ? liquidEnergy(liquid, formation, moles[k]) : idealEnergy(vaporFormationOf(symbolic), moles[k]),
  );
  model.minimize(sum(energies));
  return model;
}
