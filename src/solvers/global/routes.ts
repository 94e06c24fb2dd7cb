import { native } from '../../../formulations/formulation.js';
import { routesOf, type Route, type Solver } from '../solver.js';
import type { BoxSearchOptions } from './boxes/box-search.js';
import { runFalkSoland, type FalkSolandSettings } from './falk-soland/falk-soland.js';
import { runGop, type GopSettings } from './gop/gop.js';

export type GopOptions = GopSettings & BoxSearchOptions;
export type FalkSolandOptions = FalkSolandSettings & BoxSearchOptions;

export function gop(own: GopOptions = {}): Solver {
  return { name: 'gop', run: ({ model }, options, budget) => runGop(model, { ...options, ...own }, budget) };
}

export function falkSoland(own: FalkSolandOptions = {}): Solver {
  return {
    name: 'falk-soland',
    run: ({ model }, options, budget) => runFalkSoland(model, { ...options, ...own }, budget),
  };
}

export const GLOBAL_ROUTES: readonly Route[] = routesOf(native, [gop(), falkSoland()]);
