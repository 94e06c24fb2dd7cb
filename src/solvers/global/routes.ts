import { native } from '../../../formulations/formulation.js';
import { routesOf, type Route } from '../solver.js';
import { runFalkSoland } from './falk-soland/falk-soland.js';
import { runGop } from './gop/gop.js';

export const GLOBAL_ROUTES: readonly Route[] = routesOf(native, [
  { name: 'gop', run: ({ model }, options, budget) => runGop(model, options, budget) },
  { name: 'falk-soland', run: ({ model }, options, budget) => runFalkSoland(model, options, budget) },
]);
