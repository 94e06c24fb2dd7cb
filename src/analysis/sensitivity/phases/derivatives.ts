/** The derivatives of a set of phases, which is held. */
import { settingWarnings } from '../../../../formulations/thermo/mixture-settings.js';
import type { Mixture } from '../../../../formulations/thermo/mixture.js';
import { listNames } from '../../../report/format.js';
import type { Budget } from '../../../solvers/budget.js';
import { claimsSolution } from '../../../solvers/status.js';
import type { CertifyResult } from '../../certify/result.js';
import { differentiate } from '../derivatives/derivatives.js';
import { describeDerivatives, NO_DERIVATIVES } from '../describe.js';
import { byName } from '../names.js';
import { locateOptimum } from '../optimum/locate.js';
import { secondOrderWarning } from '../optimum/warnings.js';
import { chosenParameters } from '../options.js';
import type { SensitivityOptions, SensitivityResult } from '../result.js';
import { equilibriumModel } from './model.js';
import { molesByName, phaseNames } from './names.js';
import { settingRange } from './ranges.js';

export type EquilibriumDerivatives = Pick<
  SensitivityResult,
  Exclude<keyof typeof NO_DERIVATIVES, 'multiplierSensitivity' | 'oneSided'> | 'variables' | 'expressions' | 'warnings'
>;

export async function differentiatePhases(
  mixture: Mixture,
  { status, phases }: CertifyResult,
  options: Pick<SensitivityOptions, 'parameters' | 'predict' | 'lp'>,
  budget: Budget,
): Promise<EquilibriumDerivatives> {
  const variables = molesByName(mixture, phases);
  const without = (cause: string): EquilibriumDerivatives => {
    const { multiplierSensitivity, oneSided, ...none } = NO_DERIVATIVES;
    return { variables, expressions: {}, ...none, warnings: [`no derivatives are given: ${cause}`] };
  };
  if (!claimsSolution(status)) return without(`the search ended with the status ${status}`);

  const model = equilibriumModel(mixture, phases);
  // G falls infinitely fast with the first trace of a component.
  const absent = mixture.feed.flatMap((_, i) => (phases.some(({ moles }) => moles[i] > 0) ? [] : `feed[${i}]`));
  const wanted = chosenParameters(model, options);
  const parameters = wanted.filter(({ name }) => !absent.includes(name));
  const skipped = wanted.map(({ name }) => name).filter((name) => absent.includes(name));
  const located = await locateOptimum(model, { variables }, { parameters, mayImprove: false, lp: options.lp }, budget);
  if (typeof located === 'string') return without(`the phases could not be polished, since ${located}`);

  const { optimum } = located;
  const { byParameter, expressionValues, warnings } = await differentiate(optimum, budget);
  const { multiplierSensitivity, oneSided, ...found } = describeDerivatives(optimum, byParameter, budget);
  const expressions = byName(model.expressions, expressionValues);
  const amounts = Object.fromEntries(phaseNames(phases).map((name) => [name, expressions[name]]));
  const ranges = parameters.map((setting) => [
    setting.name,
    settingRange(mixture, setting, amounts, found.expressionSensitivity[setting.name]),
  ]);
  return {
    variables: byName(model.variables, optimum.system.at.point),
    expressions,
    ...found,
    ranges: Object.fromEntries(ranges),
    warnings: [
      ...(optimum.secondOrder === 'holds' ? [] : [secondOrderWarning(optimum)]),
      ...warnings,
      ...(skipped.length > 0 ? [`no derivatives by ${listNames(skipped)}: feed a trace of the component first`] : []),
      ...settingWarnings(mixture, Object.keys(found.sensitivity)),
    ],
  };
}
