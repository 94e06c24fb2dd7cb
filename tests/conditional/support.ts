import { readFileSync } from 'node:fs';
import { parseModel } from '../../src/io/model-file/read.js';
import { EQUATION_ROUTES } from '../../src/solvers/conditional/routes.js';
import { routeName } from '../gdp/support.js';

export { run } from '../gdp/support.js';

export const ROUTE_NAMES = EQUATION_ROUTES.map(routeName);

export function localModel(name, parameters = {}) {
  const model = parseModel(readFileSync(new URL(`models/${name}.yaml`, import.meta.url), 'utf8'), `${name}.yaml`);
  for (const [parameter, value] of Object.entries(parameters)) model.set(parameter, value as number);
  return model;
}

/** The largest difference from the reference, relative to each value or to 0.001. */
export function distance(variables, reference) {
  const differences = Object.entries<number>(reference).map(
    ([name, value]) => Math.abs(variables[name] - value) / Math.max(1e-3, Math.abs(value)),
  );
  return Math.max(...differences);
}
