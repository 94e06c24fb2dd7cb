/** GOP and Falk-Soland with their own settings. `solve` offers both by name, with the defaults. */
import { InputError } from '../../ad/errors.js';
import { checkFlag, checkOptionKeys } from '../../ad/option-checks.js';
import { native } from '../../formulations/formulation.js';
import type { Model } from '../../formulations/model/model.js';
import { validateModel } from '../../formulations/model/validate.js';
import { Budget, RUN_OPTION_KEYS, type Progress, type RunOptions } from '../solvers/budget.js';
import { falkSoland, gop, type FalkSolandOptions, type GopOptions } from '../solvers/global/routes.js';
import type { Solver } from '../solvers/solver.js';
import { checkRouteOptions } from './options.js';
import type { RouteResult } from './result.js';
import { runRoute } from './run-route.js';

export type BiconvexOptions = GopOptions & RunOptions;
export type SeparableConcaveOptions = FalkSolandOptions & RunOptions;

const SHARED_KEYS = ['gap', 'lp', 'maxIterations', 'assumeConvex', 'localSearch', ...RUN_OPTION_KEYS];

function checkOptions(options: BiconvexOptions | SeparableConcaveOptions, ownKey: string): void {
  checkOptionKeys(options, [ownKey, ...SHARED_KEYS]);
  const { gap, lp, maxIterations, assumeConvex, localSearch } = options;
  checkRouteOptions({ gap, lp, maxIterations }, []);
  checkFlag('assumeConvex', assumeConvex);
  checkFlag('localSearch', localSearch);
}

/** The global minimum of a biconvex model, by GOP. Throws NotApplicableError for a model of another class. */
export async function solveBiconvex(model: Model, options: BiconvexOptions = {}): Promise<RouteResult> {
  checkOptions(options, 'partition');
  if (!Array.isArray(options.partition ?? []))
    throw new InputError('the partition is not a list', 'List the y variables');
  return solveWith(gop(options), model, options);
}

/**
 * The global minimum of a model whose functions are convex plus separable concave, by Falk-Soland.
 * Throws NotApplicableError for a model of another class.
 */
export async function solveSeparableConcave(model: Model, options: SeparableConcaveOptions = {}): Promise<RouteResult> {
  checkOptions(options, 'hyperplanes');
  return solveWith(falkSoland(options), model, options);
}

/** The result's history has every iteration. */
async function solveWith(solver: Solver, given: Model, options: RunOptions): Promise<RouteResult> {
  const history: Progress[] = [];
  const onProgress = (progress: Progress): void => {
    history.push(progress);
    options.onProgress?.(progress);
  };
  const budget = new Budget({ ...options, onProgress });
  const model = given.copy();
  validateModel(model);
  const { result, refusal } = await runRoute(model, { formulation: native, solver }, {}, budget);
  if (refusal) throw refusal;
  return { ...result, history };
}
