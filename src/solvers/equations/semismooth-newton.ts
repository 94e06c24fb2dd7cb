/**
 * Newton's method on the Fischer-Burmeister form of the complements, with an element of the generalized Jacobian and
 * an Armijo search. Where that direction gives no descent, a damped step takes its place.
 */
import { DampedDescent } from './damped-descent.js';
import { equationSolver } from './equation-solver.js';
import { fischerBurmeisterResiduals } from './residuals.js';
import { Stepper } from './stepper.js';
import type { Point } from './system.js';

const SHORTEST_STEP = 0.1;

export const semismoothNewton = equationSolver('semismooth-newton', (system, { complete }) => {
  const stepper = new Stepper(system, (point) => fischerBurmeisterResiduals(system, point), complete);
  const descent = new DampedDescent(stepper);
  const direction = (point: Point): Float64Array => {
    const model = stepper.linearizer.linearize(stepper.residualsAt(point));
    return model.newton()(model.residuals);
  };
  return {
    boldStep: (point) => stepper.leap(point, direction(point)),
    carefulStep: (point) => stepper.backtrack(point, direction(point), 1, SHORTEST_STEP) ?? descent.step(point),
  };
});
