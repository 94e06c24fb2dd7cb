import { complementarity } from '../../../formulations/disjunctive/complementarity.js';
import { native } from '../../../formulations/formulation.js';
import { routesOf, type Route } from '../solver.js';
import { iteratedLp } from './solver.js';

export const ITERATED_LP_ROUTES: readonly Route[] = [
  ...routesOf(native, [iteratedLp]),
  ...routesOf(complementarity, [iteratedLp]),
];
