/** Levenberg-Marquardt steps that always lower |F|, with the damping led by the ratio of gain to promise. */
import type { Stepper } from './stepper.js';
import type { Point } from './system.js';

/** The damping is this weight times |F|^2, which keeps convergence quadratic even where solutions are not isolated. */
const FIRST_WEIGHT = 1e-2;
const LEAST_WEIGHT = 1e-8;
const MOST_TRIALS = 14;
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
    const model = stepper.modelAt(point);
    const merit = stepper.merit(point);
    for (let trials = 0; trials < MOST_TRIALS; trials++) {
      const step = stepper.boundedStep(point, model, this.weight * merit ** 2);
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
}
