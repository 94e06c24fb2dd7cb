import { complementarity } from '../../../formulations/disjunctive/complementarity.js';
import { mcp } from '../../../formulations/disjunctive/mcp.js';
import { native } from '../../../formulations/formulation.js';
import type { Model } from '../../../formulations/model/model.js';
import { levenbergMarquardt } from '../equations/levenberg-marquardt.js';
import { semismoothNewton } from '../equations/semismooth-newton.js';
import { routesOf, type Route } from '../solver.js';
import { boundaryCrossing } from './boundary-crossing.js';
import { pivoting } from './pivoting.js';

export const EQUATION_ROUTES: readonly Route[] = [
  ...routesOf(native, [boundaryCrossing, levenbergMarquardt]),
  ...routesOf(complementarity, [levenbergMarquardt, pivoting]),
  ...routesOf(mcp, [semismoothNewton]),
];

/** What `solve` tries, in order, on a model without an objective. */
export function defaultEquationRoutes(_model: Model): Route[] {
  return [...EQUATION_ROUTES];
}
