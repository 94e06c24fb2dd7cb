/**
 * Lemke's rule, extended to conditional models (section 5.4.2 of Rico-Ramirez, 1998). One side of each complement is
 * nonbasic, and held at 0; the rest is a square system for Newton's method. When a basic side reaches 0 it leaves the
 * basis and its complement enters, together with all others of the same term. A bold step makes every such pivot at
 * once; a careful one stops at the first, and so follows Lemke's path.
 */
import { DampedDescent } from '../equations/damped-descent.js';
import { equationSolver } from '../equations/equation-solver.js';
import { fischerBurmeisterResiduals, minimumResiduals } from '../equations/residuals.js';
import { Stepper } from '../equations/stepper.js';
import type { Point } from '../equations/system.js';

/** A step goes this much past the blocking side's 0, so that the pivot takes place. */
const PAST_THE_BLOCK = 1e-6;
/** The search along a step ends at this share of the length that it began with. */
const SHORTEST_SHARE = 0.1;

/** The ratio test: the length at which the first basic side reaches 0, or 1 if none does. */
function blockingLength({ system, linearizer }: Stepper, point: Point, step: Float64Array): number {
  const value = system.scaled(point);
  const nonbasic = system.smallerSides(point);
  return system.layout.pairs.reduce((length, [a, b], k) => {
    const basic = nonbasic[k] === a ? b : a;
    const slope = linearizer.slopeAlong(basic, step);
    return slope < 0 ? Math.min(length, Math.max(0, value(basic)) / -slope + PAST_THE_BLOCK) : length;
  }, 1);
}

export const pivoting = equationSolver('pivoting', (system, { complete }) => {
  const stepper = new Stepper(system, minimumResiduals, complete);
  const descent = new DampedDescent(new Stepper(system, fischerBurmeisterResiduals, complete));
  return {
    boldStep: (point) => stepper.boldStep(point, stepper.modelAt(point)),
    carefulStep(point) {
      const step = stepper.modelAt(point).newtonStep();
      const length = blockingLength(stepper, point, step);
      return stepper.backtrack(point, step, length, SHORTEST_SHARE * length) ?? descent.step(point);
    },
  };
});
