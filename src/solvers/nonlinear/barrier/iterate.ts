import { type Layout, sizeOf } from './layout.js';

/** A primal-dual point of a barrier problem, with the function values and derivatives there. */
export class Iterate {
  /** The variables and then the slacks. */
  readonly x: Float64Array;
  /** The part of x without the slacks. */
  readonly variables: Float64Array;
  /** The multipliers of the rows. */
  readonly y: Float64Array;
  /** The multiplier of each bound, and the distance to it. Both stay positive. */
  readonly z: Float64Array;
  readonly distance: Float64Array;
  readonly residuals: Float64Array;
  readonly gradient: Float64Array;
  readonly jacobian: Float64Array;
  objective = NaN;
  /** The 1-norm of the residuals: theta in the paper. */
  infeasibility = NaN;
  /** The barrier terms over mu, so that the barrier function phi is `objective + mu * barrier`. */
  barrier = NaN;

  constructor(layout: Layout, boundCount: number) {
    this.x = new Float64Array(sizeOf(layout));
    this.variables = this.x.subarray(0, layout.variableCount);
    this.y = new Float64Array(layout.rowCount);
    this.z = new Float64Array(boundCount);
    this.distance = new Float64Array(boundCount);
    this.residuals = new Float64Array(layout.rowCount);
    this.gradient = new Float64Array(this.x.length);
    this.jacobian = new Float64Array(layout.jacobianPattern.columns.length);
  }

  copyFrom(other: Iterate): void {
    this.x.set(other.x);
    this.y.set(other.y);
    this.z.set(other.z);
    this.distance.set(other.distance);
    this.residuals.set(other.residuals);
    this.gradient.set(other.gradient);
    this.jacobian.set(other.jacobian);
    this.objective = other.objective;
    this.infeasibility = other.infeasibility;
    this.barrier = other.barrier;
  }
}

/** A search direction. */
export class Direction {
  /** dx and then dy. */
  readonly whole: Float64Array;
  readonly dx: Float64Array;
  readonly dy: Float64Array;
  /** The derivative of the barrier function along dx. */
  slope = NaN;

  constructor(layout: Layout) {
    this.whole = new Float64Array(sizeOf(layout) + layout.rowCount);
    this.dx = this.whole.subarray(0, sizeOf(layout));
    this.dy = this.whole.subarray(sizeOf(layout));
  }

  copyFrom(other: Direction): void {
    this.whole.set(other.whole);
    this.slope = other.slope;
  }
}
