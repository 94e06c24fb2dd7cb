import { runRoute } from '../../src/analysis/run-route.js';
import { parseModel } from '../../src/io/model-file/read.js';
import { Budget } from '../../src/solvers/budget.js';
import { OPTIMIZATION_ROUTES } from '../../src/solvers/mixed-integer/routes.js';

export const modelOf = (text) => parseModel(text, 'test.yaml');

/** Runs the route named `formulation/solver`. */
export async function run(model, name, options = {}) {
  const route = OPTIMIZATION_ROUTES.find(({ formulation, solver }) => `${formulation.name}/${solver.name}` === name);
  return (await runRoute(model, route!, options, new Budget(options))).result;
}

export const relativeError = (value, expected) => Math.abs((value ?? NaN) - expected) / Math.max(1, Math.abs(expected));

export const SEARCHES = [
  'native/branch-and-bound',
  'big-m/branch-and-bound',
  'big-m/outer-approximation',
  'hull/branch-and-bound',
  'hull/outer-approximation',
  'big-m/hybrid',
];
