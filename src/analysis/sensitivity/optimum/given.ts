/** A point that the caller gives. No solver vouches for it, so it must be shown to be a local solution. */
import { InputError, NotApplicableError } from '../../../../ad/errors.js';
import type { Model } from '../../../../formulations/model/model.js';
import { validateModel } from '../../../../formulations/model/validate.js';
import type { Budget } from '../../../solvers/budget.js';
import type { SolveResult } from '../../solve.js';
import type { SolutionKey } from '../describe.js';
import type { GivenSolution } from '../result.js';
import { locateOptimum, type Located, type LocateOptions } from './locate.js';
import { hasDerivatives } from './regularity.js';
import { secondOrderFault } from './warnings.js';

const REMEDY = 'Pass a solution of this model at these parameters, or leave it out to have the model solved';

export async function locateGiven(
  model: Model,
  solution: GivenSolution,
  options: Omit<LocateOptions, 'mayImprove'>,
  budget: Budget,
): Promise<Located> {
  try {
    return accepted(model, await locateOptimum(model, solution, { ...options, mayImprove: false }, budget), budget);
  } catch (error) {
    // A model with a checked solution needs no validation. Without one, a fault in the model explains more.
    validateModel(model);
    throw error;
  }
}

function accepted(model: Model, located: Located | string, budget: Budget): Located {
  if (typeof located === 'string') {
    if (budget.isSpent) throw new NotApplicableError('the time ran out before the point was checked', 'Allow more');
    throw new InputError(`the point is not ${model.objective ? 'optimal' : 'a solution'}: ${located}`, REMEDY);
  }
  const { optimum } = located;
  if (hasDerivatives(optimum) || !model.objective) return located;
  // One weakly active constraint cannot block both a direction and its opposite.
  if (optimum.secondOrder === 'negative' && optimum.weak.length <= 1 && optimum.dependent.length === 0) {
    throw new InputError('the point is not optimal: it is stationary, but a saddle or the opposite extreme', REMEDY);
  }
  throw new NotApplicableError(`the point cannot be shown to be optimal: ${secondOrderFault(optimum)}`, REMEDY);
}

/** What a result says of the run, when there was none. */
export function factsWithoutSolve(model: Model): Omit<SolveResult, SolutionKey> {
  return {
    formulation: 'native',
    solver: 'given',
    status: model.objective ? 'local' : 'solved',
    bound: null,
    relaxation: null,
    iterations: 0,
    nodes: null,
    seconds: 0,
    size: null,
    history: [],
    attempts: [],
    warnings: [],
  };
}
