/**
 * Newton's method on the Fischer-Burmeister form of the complements, with an element of the generalized Jacobian and
 * an Armijo search. Where that direction gives no descent, a damped step takes its place.
 */
import { DampedDescent } from './damped-descent.js';
import { equationSolver } from './equation-solver.js';
import { fischerBurmeisterResiduals } from './residuals.js';
import { Stepper } from './stepper.js';

const SHORTEST_STEP = 0.1;

export const semismoothNewton = equationSolver('semismooth-newton', (system, { complete }) => {
  const stepper = new Stepper(system, fischerBurmeisterResiduals, complete);
  const descent = new DampedDescent(stepper);
  return {
    boldStep: (point) => stepper.boldStep(point, stepper.modelAt(point)),
    carefulStep: (point) =>
      stepper.backtrack(point, stepper.modelAt(point).newtonStep(), 1, SHORTEST_STEP) ?? descent.step(point),
  };
});
