import { readFileSync } from 'node:fs';
import { ROUTES } from '../../src/analysis/routes.js';
import { runRoute } from '../../src/analysis/run-route.js';
import { parseModel } from '../../src/io/model-file/read.js';
import { Budget } from '../../src/solvers/budget.js';

export const modelOf = (text) => parseModel(text, 'test.yaml');

export const localModel = (name) => modelOf(readFileSync(new URL(`models/${name}.yaml`, import.meta.url), 'utf8'));

export const routeName = ({ formulation, solver }) => `${formulation.name}/${solver.name}`;

/** Runs the route named `formulation/solver`, with no fallback. */
export async function run(model, name, options = {}) {
  const route = ROUTES.find((each) => routeName(each) === name);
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
