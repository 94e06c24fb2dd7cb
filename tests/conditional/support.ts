import { readFileSync } from 'node:fs';
import { runRoute } from '../../src/analysis/run-route.js';
import { parseModel } from '../../src/io/model-file/read.js';
import { Budget } from '../../src/solvers/budget.js';
import { EQUATION_ROUTES } from '../../src/solvers/conditional/routes.js';

export const routeName = ({ formulation, solver }) => `${formulation.name}/${solver.name}`;
export const ROUTE_NAMES = EQUATION_ROUTES.map(routeName);

export function localModel(name, parameters = {}) {
  const model = parseModel(readFileSync(new URL(`models/${name}.yaml`, import.meta.url), 'utf8'), `${name}.yaml`);
  for (const [parameter, value] of Object.entries(parameters)) model.set(parameter, value as number);
  return model;
}

/** One route, with no fallback. */
export async function run(model, name, options = {}) {
  const route = EQUATION_ROUTES.find((each) => routeName(each) === name)!;
  return (await runRoute(model, route, options, new Budget(options))).result;
}

/** The largest difference from the reference, relative to each value or to 0.001. */
export function distance(variables, reference) {
  const differences = Object.entries<number>(reference).map(
    ([name, value]) => Math.abs(variables[name] - value) / Math.max(1e-3, Math.abs(value)),
  );
  return Math.max(...differences);
}
