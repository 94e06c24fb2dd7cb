import { InputError, suggest } from '../../../ad/errors.js';
import { checkChoice, checkFlag, checkList } from '../../../ad/option-checks.js';
import { Model } from '../../../formulations/model/model.js';
import type { Parameter } from '../../../formulations/model/types.js';
import { validateModel } from '../../../formulations/model/validate.js';
import { listNames } from '../../report/format.js';
import type { Budget } from '../../solvers/budget.js';
import { checkRouteOptions } from '../options.js';
import { checkSolveOptions, type SolveOptions } from '../solve.js';
import { withParameters } from './prediction/prediction.js';
import type { SensitivityOptions } from './result.js';

const OWN_KEYS = ['solution', 'parameters', 'decisions', 'predict', 'to', 'selection', 'check'];
const SELECTIONS = ['qp', 'mixed-integer'];

/** Refuses bad settings before any time is spent on a solve. */
export function checkSensitivityOptions(model: Model, options: SensitivityOptions): void {
  checkRouteOptions(options, [...OWN_KEYS, 'formulation', 'solver']);
  checkRequest(options);
  // Validation is left to the solve, or to a given solution that fails its check.
  if (!(model instanceof Model)) validateModel(model);
  const { formulation, solver, predict, to, selection, decisions } = options;
  checkSolveOptions({ formulation, solver });
  checkChoice('selection', selection, SELECTIONS);
  if (selection && !to) throw new InputError('a selection applies only to a change of the model', 'Add --to');
  if (to !== undefined) {
    if (!(to instanceof Model)) throw new InputError('"to" is not a model', 'Pass a Model');
    validateModel(to);
    checkSameVariables(model, to);
  }
  if (predict) validateModel(withParameters(model, predict));
  checkList('the decisions', decisions);
  for (const name of decisions ?? []) model.indexOf(name);
}

/** The settings that a model and a mixture share. */
export function checkRequest({ parameters, predict, to, check }: SensitivityOptions): void {
  checkList('the parameters', parameters);
  checkFlag('check', check);
  if (predict && to) {
    throw new InputError('both new parameters and another model are given', 'Set the parameters in the other model');
  }
  if (check && !predict && !to) throw new InputError('there is no prediction to check', 'Add --predict or --to');
  if (predict !== undefined && Object.keys(predict ?? {}).length === 0) {
    throw new InputError('the prediction changes no parameter', 'Give an object of names and new values');
  }
}

function checkSameVariables(model: Model, other: Model): void {
  const onlyIn = (a: Model, b: Model, which: string): string[] => {
    const known = new Set(b.variables.map(({ name }) => name));
    const names = a.variables.map(({ name }) => name).filter((name) => !known.has(name));
    return names.length > 0 ? [`only the ${which} has ${listNames(names)}`] : [];
  };
  const differences = [...onlyIn(model, other, 'first'), ...onlyIn(other, model, 'second')];
  if (differences.length === 0) return;
  throw new InputError(
    `the two models have different variables: ${differences.join(', and ')}`,
    'Give both the same variables; their constraints, objective and parameters may differ',
  );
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
