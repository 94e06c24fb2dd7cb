/** The derivatives of a certified equilibrium, with its set of phases held. */
import { InputError, suggest } from '../../../ad/errors.js';
import { checkMixture } from '../../../formulations/thermo/mixture-checks.js';
import { settingWarnings } from '../../../formulations/thermo/mixture-settings.js';
import type { Mixture } from '../../../formulations/thermo/mixture.js';
import { formatNumber } from '../../report/format.js';
import { Budget } from '../../solvers/budget.js';
import { claimsSolution } from '../../solvers/status.js';
import { certify } from '../certify/certify.js';
import type { CertifyOptions, CertifyResult } from '../certify/result.js';
import { largestError } from './prediction/check.js';
import { differentiate } from './derivatives/derivatives.js';
import { describeDerivatives } from './describe.js';
import { equilibriumModel, mixtureData, molesByName, phaseNames, withData } from './phases/model.js';
import { locateOptimum } from './optimum/locate.js';
import { byName, listNames } from './names.js';
import { checkPredictionRequest, chosenParameters } from './options.js';
import { secondOrderWarning } from './optimum/regularity.js';
import type {
  ByName,
  ParameterLimit,
  Prediction,
  PredictionCheck,
  SensitivityOptions,
  SensitivityResult,
} from './result.js';

export type EquilibriumSensitivityOptions = CertifyOptions &
  Pick<SensitivityOptions, 'parameters' | 'predict' | 'check'>;

export type EquilibriumPrediction = Pick<
  Prediction,
  'isComplete' | 'reason' | 'parameters' | 'variables' | 'objective'
> & {
  readonly check?: Pick<PredictionCheck, 'status' | 'objective' | 'variables' | 'error'>;
};

type DerivativeKey =
  | 'variables'
  | 'expressions'
  | 'sensitivity'
  | 'expressionSensitivity'
  | 'objectiveSensitivity'
  | 'objectiveHessian'
  | 'ranges'
  | 'ranking'
  | 'warnings';

type EquilibriumDerivatives = Pick<SensitivityResult, DerivativeKey>;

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
  const budget = new Budget(options);
  const { parameters, predict, check, ...search } = options;
  checkMixture(given);
  const mixture = structuredClone(given);
  checkRequest(mixture, options);
  const certified = await certify(mixture, search);
  const derivatives = await derivativesOf(mixture, certified, options, budget);
  const result = { ...certified, ...derivatives };
  const warnings = [...derivatives.warnings];

  let prediction = predict ? extrapolate(mixtureData(mixture), result, predict) : null;
  if (predict && !prediction) warnings.push('there is no prediction: the derivatives that it needs do not exist');
  if (prediction?.reason) warnings.push(prediction.reason);
  if (predict && prediction && check) {
    const found = await certify(withData(mixture, predict), { ...search, timeLimit: budget.secondsLeft });
    const variables = molesByName(mixture, found.phases);
    const [before, after] = [certified, found].map(({ phases }) => phaseNames(phases).join(', '));
    if (before !== after) warnings.push(`the phases change from ${before} to ${after}`);
    const error = before === after && prediction.isComplete ? largestError(prediction.variables, variables) : null;
    prediction = { ...prediction, check: { status: found.status, objective: found.objective, variables, error } };
  }
  return { ...result, prediction, warnings, seconds: budget.seconds };
}

function checkRequest(mixture: Mixture, options: EquilibriumSensitivityOptions): void {
  checkPredictionRequest(options);
  const { parameters = [], predict = {} } = options;
  const data = mixtureData(mixture);
  const unknown = [...parameters, ...Object.keys(predict)].find((name) => !data.has(name));
  if (unknown !== undefined) {
    const [idle] = settingWarnings(mixture, [unknown]);
    throw new InputError(idle ?? `the mixture has no parameter "${unknown}"`, suggest(unknown, data.keys()));
  }
  checkMixture(withData(mixture, predict));
}

async function derivativesOf(
  mixture: Mixture,
  { status, phases }: CertifyResult,
  options: EquilibriumSensitivityOptions,
  budget: Budget,
): Promise<EquilibriumDerivatives> {
  const variables = molesByName(mixture, phases);
  const without = (cause: string): EquilibriumDerivatives => ({
    ...{ variables, expressions: {}, sensitivity: {}, expressionSensitivity: {}, objectiveSensitivity: {} },
    ...{ objectiveHessian: {}, ranges: {}, ranking: [], warnings: [`no derivatives are given: ${cause}`] },
  });
  if (!claimsSolution(status)) return without(`the search ended with the status ${status}`);

  const model = equilibriumModel(mixture, phases);
  // G falls infinitely fast with the first trace of a component.
  const absent = mixture.feed.flatMap((_, i) => (phases.some(({ moles }) => moles[i] > 0) ? [] : `feed[${i}]`));
  const wanted = chosenParameters(model, options);
  const parameters = wanted.filter(({ name }) => !absent.includes(name));
  const located = await locateOptimum(model, { variables }, { parameters, mayImprove: false }, budget);
  if (typeof located === 'string') return without(`the phases could not be polished, since ${located}`);
  const { optimum } = located;
  const { byParameter, expressionValues, warnings } = await differentiate(optimum, budget);
  const { multiplierSensitivity, oneSided, ...found } = describeDerivatives(optimum, byParameter, budget);
  const expressions = byName(model.expressions, expressionValues);
  const limit = ({ name, value }: (typeof parameters)[number], direction: number): ParameterLimit | null =>
    vanishing(phaseNames(phases), expressions, found.expressionSensitivity[name], value, direction);
  const skipped = wanted.map(({ name }) => name).filter((name) => absent.includes(name));
  return {
    variables: byName(model.variables, optimum.system.at.point),
    expressions,
    ...found,
    ranges: Object.fromEntries(
      parameters.map((each) => [each.name, { lower: limit(each, -1), upper: limit(each, 1) }]),
    ),
    warnings: [
      ...(optimum.secondOrder === 'holds' ? [] : [secondOrderWarning(optimum)]),
      ...warnings,
      ...(skipped.length > 0 ? [`no derivatives by ${listNames(skipped)}: feed a trace of the component first`] : []),
      ...settingWarnings(
        mixture,
        parameters.map(({ name }) => name),
      ),
    ],
  };
}

/** The first of the amounts to reach 0 as a parameter moves, to first order. */
function vanishing(
  names: string[],
  amounts: ByName,
  rates: ByName,
  from: number,
  direction: number,
): ParameterLimit | null {
  const distance = (name: string): number => amounts[name] / (-direction * rates[name]);
  const [name] = names.filter((each) => direction * rates[each] < 0).sort((a, b) => distance(a) - distance(b));
  return name === undefined
    ? null
    : { value: from + direction * distance(name), name, event: 'boundary', isExact: false };
}

/** First order in the moles and second in G/RT. It ends where moles would turn negative. */
function extrapolate(
  data: ReadonlyMap<string, number>,
  {
    variables,
    sensitivity,
    objective,
    objectiveSensitivity,
    objectiveHessian,
  }: Omit<EquilibriumSensitivityResult, 'prediction'>,
  target: ByName,
): EquilibriumPrediction | null {
  const moves = Object.entries(target).map(([name, value]) => ({ name, by: value - (data.get(name) ?? NaN) }));
  const along = (rateOf: (parameter: string) => number): number =>
    moves.reduce((total, { name, by }) => total + by * rateOf(name), 0);
  const mapVariables = (valueOf: (name: string) => number): ByName =>
    Object.fromEntries(Object.keys(variables).map((name) => [name, valueOf(name)]));
  const rates = mapVariables((name) => along((parameter) => sensitivity[parameter]?.[name]));
  if (!Object.values(rates).every(Number.isFinite)) return null;

  const end = vanishing(Object.keys(variables), variables, rates, 0, 1);
  const way = Math.min(1, end?.value ?? 1);
  const curvature = along((p) => along((q) => objectiveHessian[p][q]));
  return {
    isComplete: way === 1,
    ...(way < 1 && {
      reason: `the prediction ends ${formatNumber(100 * way, 3)}% of the way, where ${end?.name} reaches 0`,
    }),
    parameters: Object.fromEntries(moves.map(({ name, by }) => [name, target[name] - (1 - way) * by])),
    variables: mapVariables((name) => Math.max(0, variables[name] + way * rates[name])),
    objective: objective + way * along((p) => objectiveSensitivity[p]) + (way * way * curvature) / 2,
  };
}
