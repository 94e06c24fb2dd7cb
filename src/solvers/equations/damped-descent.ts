/** Levenberg-Marquardt steps that always lower |F|, with the damping led by the ratio of gain to promise. */
import { axpy } from '../../linalg/vectors.js';
import type { LinearModel } from './linear-model.js';
import { withinBounds, type Stepper } from './stepper.js';
import type { Point } from './system.js';

/** The damping is this weight times |F|^2, which keeps convergence quadratic even where solutions are not isolated. */
const FIRST_WEIGHT = 1e-2;
const LEAST_WEIGHT = 1e-8;
const MOST_TRIALS = 14;
const MOST_BOUND_PASSES = 3;
const [ACCEPTABLE_RATIO, POOR_RATIO, GOOD_RATIO] = [1e-4, 0.25, 0.75];
const WEIGHT_FACTOR = 8;

export class DampedDescent {
  private weight = FIRST_WEIGHT;

  constructor(
    private readonly stepper: Stepper,
    private readonly trial = (point: Point, step: Float64Array): Point => stepper.trial(point, step),
  ) {}

  /** Undefined where no damping gives a gain. */
  step(point: Point): Point | undefined {
    const { stepper } = this;
    const model = stepper.linearizer.linearize(stepper.residualsAt(point));
    const merit = stepper.merit(point);
    for (let trials = 0; trials < MOST_TRIALS; trials++) {
      const step = this.boundedStep(point, model, this.weight * merit ** 2);
      const trial = this.trial(point, step);
      const gain = merit - stepper.merit(trial);
      const ratio = gain > 0 ? gain / Math.abs(merit - model.predictedNorm(step)) : 0;
      if (ratio < POOR_RATIO) this.weight *= WEIGHT_FACTOR;
      if (ratio > GOOD_RATIO) this.weight = Math.max(LEAST_WEIGHT, this.weight / WEIGHT_FACTOR);
      if (ratio > ACCEPTABLE_RATIO) return trial;
    }
    this.weight = FIRST_WEIGHT;
    return undefined;
  }

  /** The damped step, solved again for the other variables after holding those that a bound stops. */
  boundedStep({ x }: Point, model: LinearModel, damping: number): Float64Array {
    const { system, linearizer } = this.stepper;
    const { lower, upper, scaling, userCount } = system;
    const isHeld = new Uint8Array(linearizer.free.length);
    const heldStep = new Float64Array(isHeld.length);
    for (let pass = 1; ; pass++) {
      const residuals = model.times(heldStep);
      axpy(1, model.residuals, residuals);
      const step = model.damped(damping, isHeld)(residuals);
      axpy(1, heldStep, step);
      let isStopped = false;
      linearizer.free.forEach((j, column) => {
        const target = x[j] + step[column] * scaling.variableUnits[j];
        // An added variable that turns negative marks a crossing, which completion carries out.
        if (j >= userCount || isHeld[column] || (target >= lower[j] && target <= upper[j])) return;
        step[column] = heldStep[column] =
          (withinBounds(x[j], target, lower[j], upper[j]) - x[j]) / scaling.variableUnits[j];
        isHeld[column] = 1;
        isStopped = true;
      });
      if (!isStopped || pass === MOST_BOUND_PASSES) return step;
    }
  }
}
