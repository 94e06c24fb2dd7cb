import type { Model } from '../../../formulations/model/model.js';
import { Budget } from '../../solvers/budget.js';
import { claimsSolution } from '../../solvers/status.js';
import { solve, type SolveResult } from '../solve.js';
import { differentiate, type Derivatives } from './derivatives/derivatives.js';
import { reducedHessian } from './derivatives/reduced-hessian.js';
import { describeDerivatives, describeSolution, NO_DERIVATIVES, type Solution, type SolutionKey } from './describe.js';
import { factsWithoutSolve, locateGiven } from './optimum/given.js';
import { locateOptimum, type Located } from './optimum/locate.js';
import { regularityOf } from './optimum/regularity.js';
import { regularityWarnings } from './optimum/warnings.js';
import { checkSensitivityOptions, chosenParameters, solveOptionsOf } from './options.js';
import { solveAgain } from './prediction/check.js';
import { predictModel } from './prediction/model-change.js';
import { predictAt, withParameters } from './prediction/prediction.js';
import type { Prediction, SensitivityOptions, SensitivityResult } from './result.js';

const NOTHING_FOUND = { active: [], ...NO_DERIVATIVES, regularity: null, reducedHessian: null, prediction: null };

/**
 * Solves a model, or takes a given solution, and differentiates the solution with respect to the parameters.
 * Terms, integers and the zero member of each complement are held. Throws InputError for a point that is not optimal.
 */
export async function sensitivity(given: Model, settings: SensitivityOptions = {}): Promise<SensitivityResult> {
  checkSensitivityOptions(given, settings);
  const budget = new Budget(settings);
  // The caller may change the models while this runs.
  const model = given.copy();
  const options = { ...settings, to: settings.to?.copy() };
  const parameters = chosenParameters(model, options);
  if (options.solution) {
    const located = await locateGiven(model, options.solution, { parameters, lp: options.lp }, budget);
    return analyse(model, factsWithoutSolve(model), located, options, budget);
  }

  const solved = await solve(model, solveOptionsOf(options, budget));
  const without = (cause: string): SensitivityResult => ({
    ...solved,
    ...NOTHING_FOUND,
    seconds: budget.seconds,
    warnings: [...solved.warnings, `no derivatives are given: ${cause}`],
  });
  if (!claimsSolution(solved.status)) return without(`the solve ended with the status ${solved.status}`);
  const located = await locateOptimum(model, solved, { parameters, mayImprove: true, lp: options.lp }, budget);
  if (typeof located === 'string') return without(`the solver's point could not be polished, since ${located}`);
  return analyse(model, solved, located, options, budget);
}

async function analyse(
  model: Model,
  facts: Omit<SolveResult, SolutionKey>,
  located: Located,
  options: SensitivityOptions,
  budget: Budget,
): Promise<SensitivityResult> {
  const { optimum } = located;
  const derivatives = await differentiate(optimum, budget);
  const solution = describeSolution(model, located, derivatives.expressionValues);
  const predicted = await predict({ model, located, solution, derivatives }, options, budget);
  const warnings = [...facts.warnings, ...regularityWarnings(optimum), ...derivatives.warnings];
  if (model.parameters.length === 0 && !options.to) warnings.push('the model has no parameters to differentiate by');
  if (typeof predicted === 'string') warnings.push(`there is no prediction: ${predicted}`);
  else if (predicted?.reason) warnings.push(predicted.reason);
  return {
    ...facts,
    ...solution,
    bound: withinObjective(facts.bound, solution.objective, optimum.system.program.objectiveSign),
    ...describeDerivatives(optimum, derivatives.byParameter, budget),
    regularity: regularityOf(optimum),
    reducedHessian: reducedHessian(optimum.system, options.decisions),
    prediction: typeof predicted === 'string' ? null : predicted,
    warnings,
    seconds: budget.seconds,
  };
}

/** The prediction that the options ask for, or the reason why there is none. */
async function predict(
  found: { model: Model; located: Located; solution: Solution; derivatives: Derivatives },
  options: SensitivityOptions,
  budget: Budget,
): Promise<Prediction | string | null> {
  const { model, located, solution, derivatives } = found;
  const { to, predict: target = {}, selection, check } = options;
  if (!to && !options.predict) return null;
  const { parameters } = located.optimum.system.program;
  const lacking = parameters.find(({ name }, k) => Object.hasOwn(target, name) && !derivatives.byParameter[k].isSmooth);
  if (lacking) return `the solution has no derivatives by ${lacking.name}`;

  const predicted = to
    ? await predictModel(to, solution, selection, budget)
    : await predictAt(model, located.verdict.terms, located.optimum, target, budget);
  if (!check || typeof predicted === 'string') return predicted;
  const pair = { old: solution.variables, predicted };
  const changed = to ?? withParameters(model, target);
  return { ...predicted, check: await solveAgain(changed, pair, solveOptionsOf(options, budget), budget) };
}

/** Polishing may pass a bound that was proved only to the solver's tolerance. */
function withinObjective(bound: number | null, objective: number | null, sign: number): number | null {
  return bound !== null && objective !== null && sign * bound > sign * objective ? objective : bound;
}
