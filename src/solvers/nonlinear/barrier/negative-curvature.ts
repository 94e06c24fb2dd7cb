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
const INVERSE_ITERATIONS = 12;
const PROBE_LENGTHS = [1, 0.25, 0.05, 1e-2, 1e-3];
/** A smaller relative fall of the Lagrangian may be due to the tolerance with which the point was found. */
const CLEAR_FALL = 1e-7;
const ROUNDING = 1e-13;

/**
 * At a stationary point, looks for a direction along the rows in which the Lagrangian falls, and moves that way.
 * The inertia tells whether there can be one, and inverse iteration finds the direction of least curvature.
 */
export function leaveSaddle(state: BarrierState): boolean {
  const { system } = state;
  const { variableCount } = system.layout;
  state.loadMatrix();
  if (system.matrix.hessian.length === 0) return false;
  for (let j = 0; j < variableCount; j++) system.diagonal[j] -= CLEAR_CURVATURE;
  if (system.factor(0, ROW_SHIFT).positive >= variableCount) return false;
  let shift = FIRST_SHIFT;
  while (system.factor(shift, ROW_SHIFT).positive < variableCount) {
    shift *= 4;
    if (shift > LARGEST_SHIFT) return false;
  }
  return findLeastCurvature(state) && probe(state);
}

/** Leaves the direction in `state.direction`, with a largest entry of 1. */
function findLeastCurvature({ system, direction }: BarrierState): boolean {
  const { top, layout } = system;
  const noise = seededNoise();
  top.fill(0);
  system.bottom.fill(0);
  for (let j = 0; j < layout.variableCount; j++) if (!layout.isFixed[j]) top[j] = noise();
  for (let round = 0; round < INVERSE_ITERATIONS; round++) {
    system.solve(direction);
    const size = normInf(direction.dx);
    if (!(size > 0 && size < Infinity)) return false;
    for (let j = 0; j < top.length; j++) top[j] = direction.dx[j] /= size;
  }
  return true;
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
