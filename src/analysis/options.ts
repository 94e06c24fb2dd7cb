import { checkCount, checkNonnegative, checkOptionKeys, checkPositive } from '../../ad/option-checks.js';
import {
  FORMULATION_OPTION_KEYS,
  checkFormulationOptions,
  type FormulationOptions,
} from '../../formulations/formulation.js';
import { RUN_OPTION_KEYS } from '../solvers/budget.js';
import { checkLinearBackend } from '../solvers/linear/program.js';
import type { SolverOptions } from '../solvers/solver.js';

export type RouteOptions = FormulationOptions & SolverOptions;

const SOLVER_OPTION_KEYS: readonly (keyof SolverOptions)[] = ['lp', 'gap', 'tolerance', 'maxIterations'];

/** Refuses settings of `solve` or `compare` that are unknown or out of range. */
export function checkRouteOptions(options: RouteOptions, ownKeys: readonly string[]): void {
  checkOptionKeys(options, [...ownKeys, ...RUN_OPTION_KEYS, ...FORMULATION_OPTION_KEYS, ...SOLVER_OPTION_KEYS]);
  checkFormulationOptions(options);
  checkLinearBackend(options.lp);
  checkNonnegative('the gap', options.gap);
  checkPositive('the tolerance', options.tolerance);
  checkCount('the iteration limit', options.maxIterations);
}
