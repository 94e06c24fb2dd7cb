import { InputError, suggest } from '../../../ad/errors.js';
import { Model } from '../../../formulations/model/model.js';
import type { Parameter } from '../../../formulations/model/types.js';
import { validateModel } from '../../../formulations/model/validate.js';
import type { Budget } from '../../solvers/budget.js';
import { checkRouteOptions } from '../options.js';
import type { SolveOptions } from '../solve.js';
import { checkSameVariables } from './prediction/model-change.js';
import { withParameters } from './prediction/prediction.js';
import type { SensitivityOptions } from './result.js';

const OWN_KEYS = ['solution', 'parameters', 'decisions', 'predict', 'to', 'selection', 'check'];
const SELECTIONS = ['qp', 'mixed-integer'];

/** Refuses bad settings before any time is spent on a solve. */
export function checkSensitivityOptions(model: Model, options: SensitivityOptions): void {
  checkRouteOptions(options, [...OWN_KEYS, 'formulation', 'solver']);
  const { predict, to, selection, decisions = [] } = options;
  if (predict && to) {
    throw new InputError('both new parameters and another model are given', 'Set the parameters in the other model');
  }
  checkPredictionRequest(options);
  if (selection !== undefined && !SELECTIONS.includes(selection)) {
    throw new InputError(`there is no selection "${selection}"`, suggest(String(selection), SELECTIONS));
  }
  if (selection && !to) throw new InputError('a selection applies only to a change of the model', 'Add --to');
  if (to !== undefined && !(to instanceof Model)) throw new InputError('"to" is not a model', 'Pass a Model');
  if (to) {
    validateModel(to);
    checkSameVariables(model, to);
  }
  if (predict) validateModel(withParameters(model, predict));
  for (const name of decisions) model.indexOf(name);
}

export function checkPredictionRequest({ predict, to, check }: SensitivityOptions): void {
  if (check && !predict && !to) throw new InputError('there is no prediction to check', 'Add --predict or --to');
  if (predict && Object.keys(predict).length === 0) {
    throw new InputError('the prediction changes no parameter', 'Give an object of names and new values');
  }
}

/** Those that were asked for, and those that a prediction changes, in the model's order. */
export function chosenParameters(model: Model, { parameters, predict = {} }: SensitivityOptions): Parameter[] {
  const known = model.parameters.map(({ name }) => name);
  const wanted = new Set([...(parameters ?? known), ...Object.keys(predict)]);
  const unknown = [...wanted].find((name) => !known.includes(name));
  if (unknown !== undefined) throw new InputError(`the model has no parameter "${unknown}"`, suggest(unknown, known));
  return model.parameters.filter(({ name }) => wanted.has(name));
}

export function solveOptionsOf(
  { solution, parameters, decisions, predict, to, selection, check, ...rest }: SensitivityOptions,
  budget: Budget,
): SolveOptions {
  return { ...rest, timeLimit: rest.timeLimit === undefined ? undefined : budget.secondsLeft };
}
