import { InputError } from '../../ad/errors.js';
import { checkChoice } from '../../ad/option-checks.js';
import { FORMULATION_NAMES } from '../../formulations/formulation.js';
import type { Model } from '../../formulations/model/model.js';
import { EQUATION_ROUTES, defaultEquationRoutes } from '../solvers/conditional/routes.js';
import { GLOBAL_ROUTES } from '../solvers/global/routes.js';
import { ITERATED_LP_ROUTES } from '../solvers/iterated-lp/routes.js';
import { OPTIMIZATION_ROUTES, defaultOptimizationRoutes } from '../solvers/mixed-integer/routes.js';
import type { Route } from '../solvers/solver.js';

/** Every route, in the order that `compare` shows. */
export const ROUTES: readonly Route[] = FORMULATION_NAMES.flatMap((name) =>
  [...EQUATION_ROUTES, ...OPTIMIZATION_ROUTES, ...ITERATED_LP_ROUTES, ...GLOBAL_ROUTES].filter(
    ({ formulation }) => formulation.name === name,
  ),
);

/** The routes that `solve` tries for a model, in order. Ranking the later ones takes work, so they come on demand. */
export function* defaultRoutes(model: Model): Generator<Route> {
  if (!model.objective) yield* defaultEquationRoutes(model);
  yield* defaultOptimizationRoutes(model);
}

const SOLVER_NAMES = [...new Set(ROUTES.map(({ solver }) => solver.name))];

/** The routes with one of these formulations and one of these solvers. An empty list allows any. */
export function routesNamed(formulations: readonly string[], solvers: readonly string[]): Route[] {
  for (const name of formulations) checkChoice('formulation', name, FORMULATION_NAMES);
  for (const name of solvers) checkChoice('solver', name, SOLVER_NAMES);
  const allows = (names: readonly string[], name: string): boolean => names.length === 0 || names.includes(name);
  const formulated = ROUTES.filter(({ formulation }) => allows(formulations, formulation.name));
  const routes = formulated.filter(({ solver }) => allows(solvers, solver.name));
  if (routes.length > 0) return routes;
  const offered = [...new Set(formulated.map(({ solver }) => solver.name))].join(', ');
  throw new InputError(
    `${solvers.join(', ')} cannot solve the formulation ${formulations.join(', ')}`,
    `Choose from ${offered}`,
  );
}
