/** The sensitivity of a certified equilibrium. */
import { InputError, suggest } from '../../../ad/errors.js';
import { checkOptionKeys } from '../../../ad/option-checks.js';
import { checkMixture } from '../../../formulations/thermo/mixture-checks.js';
import { settingsOf, settingWarnings, withSettings } from '../../../formulations/thermo/mixture-settings.js';
import type { Mixture } from '../../../formulations/thermo/mixture.js';
import { Budget, RUN_OPTION_KEYS } from '../../solvers/budget.js';
import { SEARCH_LIMIT_KEYS } from '../../solvers/global/tangent-plane/run.js';
import { certify } from '../certify/certify.js';
import type { CertifyOptions, CertifyResult } from '../certify/result.js';
import { checkRequest } from './options.js';
import { differentiatePhases, type EquilibriumDerivatives } from './phases/derivatives.js';
import { molesByName, phaseNames } from './phases/names.js';
import { extrapolate, type EquilibriumPrediction } from './phases/prediction.js';
import { largestError } from './prediction/check.js';
import type { ByName, SensitivityOptions } from './result.js';

const OPTION_KEYS = ['parameters', 'predict', 'check', 'method', 'lp', ...SEARCH_LIMIT_KEYS, ...RUN_OPTION_KEYS];

export interface EquilibriumSensitivityOptions
  extends CertifyOptions, Pick<SensitivityOptions, 'parameters' | 'predict' | 'check'> {}

/**
 * The variables are moles, as `liquid1.water`. The expressions are each phase's amount, as `liquid1`, and its mole
 * fractions, as `liquid1.x[water]`. The objective is G/RT. A range ends where a phase vanishes.
 */
export interface EquilibriumSensitivityResult extends CertifyResult, EquilibriumDerivatives {
  readonly prediction: EquilibriumPrediction | null;
}

/** Certifies a mixture, and differentiates its phases by feed, temperature, pressure and interaction parameters. */
export async function equilibriumSensitivity(
  given: Mixture,
  options: EquilibriumSensitivityOptions = {},
): Promise<EquilibriumSensitivityResult> {
  checkOptionKeys(options, OPTION_KEYS);
  checkRequest(options);
  const { parameters = [], predict, check, ...search } = options;
  checkMixture(given);
  checkSettings(given, [...parameters, ...Object.keys(predict ?? {})]);
  // The caller may change the mixture while this runs.
  const mixture = structuredClone(given);
  const changed = predict && changedTo(mixture, predict);

  const budget = new Budget(options);
  const certified = await certify(mixture, search);
  const result = { ...certified, ...(await differentiatePhases(mixture, certified, options, budget)) };
  const warnings = [...result.warnings];

  let prediction = predict ? extrapolate(result, settingsOf(mixture), predict) : null;
  if (predict && !prediction) warnings.push('there is no prediction: the derivatives that it needs do not exist');
  if (prediction?.reason) warnings.push(prediction.reason);
  if (changed && prediction && check) {
    const { status, objective, phases } = await certify(changed, { ...search, timeLimit: budget.secondsLeft });
    const variables = molesByName(mixture, phases);
    const [before, after] = [certified.phases, phases].map((each) => phaseNames(each).join(', '));
    if (before !== after) warnings.push(`the phases change from ${before} to ${after}`);
    const error = before === after && prediction.isComplete ? largestError(prediction.variables, variables) : null;
    prediction = { ...prediction, check: { status, objective, variables, error } };
  }
  return { ...result, prediction, warnings, seconds: budget.seconds };
}

function checkSettings(mixture: Mixture, names: readonly string[]): void {
  const settings = settingsOf(mixture);
  const unknown = names.find((name) => !settings.has(name));
  if (unknown === undefined) return;
  const [idle] = settingWarnings(mixture, [unknown]);
  throw new InputError(idle ?? `the mixture has no parameter "${unknown}"`, suggest(unknown, settings.keys()));
}

function changedTo(mixture: Mixture, values: ByName): Mixture {
  const changed = withSettings(mixture, new Map(Object.entries(values)));
  checkMixture(changed);
  return changed;
}
