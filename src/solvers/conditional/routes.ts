import { complementarity } from '../../../formulations/disjunctive/complementarity.js';
import { mcp } from '../../../formulations/disjunctive/mcp.js';
import { native } from '../../../formulations/formulation.js';
import type { Model } from '../../../formulations/model/model.js';
import { sizeOf } from '../../../formulations/model/parts.js';
import { levenbergMarquardt } from '../equations/levenberg-marquardt.js';
import { semismoothNewton } from '../equations/semismooth-newton.js';
import { routesOf, type Route } from '../solver.js';
import { boundaryCrossing } from './boundary-crossing.js';
import { pivoting } from './pivoting.js';
import { WANG_SOLVERS } from './wang/wang.js';

const [NEWTON, NATIVE_DAMPED] = routesOf(native, [boundaryCrossing, levenbergMarquardt]);
const [LIFTED_DAMPED, PIVOTING, ...INTERIOR] = routesOf(complementarity, [
  levenbergMarquardt,
  pivoting,
  ...WANG_SOLVERS,
]);
const [SWITCHED] = routesOf(mcp, [semismoothNewton]);

/** Every route for a model without an objective, in the order that `compare` shows. */
export const EQUATION_ROUTES: readonly Route[] = [
  NEWTON,
  NATIVE_DAMPED,
  LIFTED_DAMPED,
  PIVOTING,
  ...INTERIOR,
  SWITCHED,
];

/** What `solve` tries, in order: the smallest system first, then routes that take the most different paths. */
export function defaultEquationRoutes(model: Model): Route[] {
  const hasChoices = model.disjunctions.length + model.complements.length > 0 || sizeOf(model).discrete > 0;
  return hasChoices ? [NEWTON, LIFTED_DAMPED, INTERIOR[1], SWITCHED] : [NEWTON, NATIVE_DAMPED];
}
