/**
 * Levenberg-Marquardt on |F|^2, where F holds the equations, the violated inequalities and the Fischer-Burmeister
 * function of each complement. The system may have any shape, and its Jacobian any rank.
 */
import { norm2 } from '../../linalg/vectors.js';
import { DampedDescent } from './damped-descent.js';
import { equationSolver } from './equation-solver.js';
import { fischerBurmeisterResiduals } from './residuals.js';
import { Stepper } from './stepper.js';

/** Bold steps are damped by this times min(1, |F|^2): enough for a singular Jacobian, and no brake on a regular one. */
const BOLD_WEIGHT = 1e-12;

export const levenbergMarquardt = equationSolver('levenberg-marquardt', (system, { complete }) => {
  const stepper = new Stepper(system, fischerBurmeisterResiduals, complete);
  const descent = new DampedDescent(stepper);
  return {
    boldStep(point) {
      const model = stepper.modelAt(point);
      const damping = BOLD_WEIGHT * Math.min(1, norm2(model.residuals) ** 2);
      return stepper.boldStep(point, model, model.damped(damping)(model.residuals));
    },
    carefulStep: (point) => descent.step(point),
  };
});
