import { dot, norm1, normInf } from '../../../linalg/vectors.js';
import { tryStep } from './problem.js';
import type { BarrierState } from './state.js';
import type { Iterate } from './iterate.js';
import { addTransposeProduct } from './layout.js';
import { seededNoise } from '../noise.js';

/** Curvature above this is taken for a strict minimum. */
const CLEAR_CURVATURE = 1e-7;
const ROW_SHIFT = 1e-10;
const FIRST_SHIFT = 1e-6;
const LARGEST_SHIFT = 1e20;
const SADDLE_ROUNDS = 12;
const DESCENT_ROUNDS = 6;
const MOST_DESCENTS = 4;
/** The rise of the Lagrangian at a descent's first length, if the point is a minimum. */
const VISIBLE_RISE = 1e-10;
/** A steeper slope could not have passed the first-order test, unless a bound stands against it. */
const FAINT_SLOPE = 1e-6;
const HOLDING_CURVATURE = 1e10;
const PROBE_LENGTHS = [1, 0.25, 0.05, 1e-2, 1e-3];
/** A smaller relative fall of the Lagrangian may be due to the tolerance with which the point was found. */
const CLEAR_FALL = 1e-7;
const ROUNDING = 1e-13;

/** A direction in the program's variables, and the length along it at which its curvature begins to show. */
export interface Descent {
  readonly direction: Float64Array;
  readonly firstLength: number;
}

/** The curvature of the Lagrangian along the rows at a stationary point, by inertia and inverse iteration. */
export class Curvature {
  /** What makes the curvature clearly positive: 0 at a strict minimum, and Infinity if nothing does. */
  private shift = 0;

  /** Leaves the shifted matrix factored, so nothing else may use it until the questions are asked. */
  constructor(private readonly state: BarrierState) {
    const { system } = state;
    state.loadMatrix();
    for (let j = 0; j < system.layout.variableCount; j++) system.diagonal[j] -= CLEAR_CURVATURE;
    this.factor();
  }

  /** Looks for a direction in which the Lagrangian bends down, and moves the state's point that way. */
  leaveSaddle(): boolean {
    const { system } = this.state;
    if (this.shift === 0 || system.matrix.hessian.length === 0) return false;
    const { top, layout } = system;
    const noise = seededNoise();
    top.fill(0);
    for (let j = 0; j < layout.variableCount; j++) if (!layout.isFixed[j]) top[j] = noise();
    return this.iterateInversely(SADDLE_ROUNDS) !== undefined && probe(this.state);
  }

  /**
   * The part of the Lagrangian's steepest descent that meets the least curvature. While it is a faint slope that runs
   * into bounds before it has gained `gain`, those bounds are held, and another descent follows.
   */
  *descents(gain: number): Generator<Descent> {
    const { system, current, direction } = this.state;
    const { top, layout } = system;
    for (let round = 0; round < MOST_DESCENTS; round++) {
      top.set(current.gradient);
      addTransposeProduct(layout, current.jacobian, current.y, top);
      for (let j = 0; j < top.length; j++) top[j] = -top[j];
      const curvature = this.iterateInversely(DESCENT_ROUNDS);
      if (curvature === undefined) return;
      yield {
        direction: direction.dx.slice(0, layout.variableCount),
        firstLength: Math.sqrt(VISIBLE_RISE / curvature),
      };
      if (!this.holdBlockingBounds(gain)) return;
      this.factor();
    }
  }

  private factor(): void {
    const { system } = this.state;
    while (this.shift < Infinity && system.factor(this.shift, ROW_SHIFT).positive < system.layout.variableCount) {
      this.shift = this.shift > LARGEST_SHIFT ? Infinity : Math.max(FIRST_SHIFT, 4 * this.shift);
    }
  }

  /** False if there are none, or if the slope along the state's direction is not faint. */
  private holdBlockingBounds(gain: number): boolean {
    const { system, current, problem } = this.state;
    const { dx } = this.state.direction;
    const fall = -dot(current.gradient, dx);
    const noise = ROUNDING * normInf(current.gradient);
    if (this.shift === 0 || !(fall > noise && fall < FAINT_SLOPE)) return false;
    const { variable, side, count } = problem.bounds;
    let isBlocked = false;
    for (let k = 0; k < count; k++) {
      if (-side[k] * dx[variable[k]] * gain <= current.distance[k] * fall) continue;
      system.diagonal[variable[k]] += HOLDING_CURVATURE;
      isBlocked = true;
    }
    return isBlocked;
  }

  /** From `system.top`. Leaves the direction in the state, with a largest entry of 1, and returns its curvature. */
  private iterateInversely(rounds: number): number | undefined {
    if (this.shift === Infinity) return undefined;
    const { system, direction } = this.state;
    const { top } = system;
    let size = NaN;
    system.bottom.fill(0);
    for (let round = 0; round < rounds; round++) {
      system.solve(direction);
      size = normInf(direction.dx);
      if (!(size > 0 && size < Infinity)) return undefined;
      for (let j = 0; j < top.length; j++) top[j] = direction.dx[j] /= size;
    }
    return 1 / size;
  }
}

/** Moves to the first point along the direction, either way, where the Lagrangian lies clearly below its tangent. */
function probe(state: BarrierState): boolean {
  const { problem, current, trial } = state;
  const { dx } = state.direction;
  const lagrangian = (point: Iterate): number => point.objective + dot(current.y, point.residuals);
  const gradient = current.gradient.slice();
  addTransposeProduct(problem.layout, current.jacobian, current.y, gradient);
  const noise = ROUNDING * norm1(current.y) * Math.max(1, normInf(current.x));
  const goal = lagrangian(current) - CLEAR_FALL * Math.max(1, Math.abs(current.objective)) - noise;
  for (const length of PROBE_LENGTHS) {
    for (let turn = 0; turn < 2; turn++) {
      const reach = Math.min(length, problem.bounds.longestStep(current, dx, 0.9));
      const isDefined = tryStep(problem, current, dx, reach, trial);
      const falls = isDefined && lagrangian(trial) < goal + Math.min(0, reach * dot(gradient, dx));
      if (falls && problem.differentiate(trial)) {
        trial.y.set(current.y);
        trial.z.set(current.z);
        state.acceptTrial();
        return true;
      }
      for (let j = 0; j < dx.length; j++) dx[j] = -dx[j];
    }
  }
  return false;
}
