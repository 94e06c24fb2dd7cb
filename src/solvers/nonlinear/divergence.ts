/** Signs that a program is unbounded. They are no proof. */
import { clamp, normInf } from '../../linalg/vectors.js';
import { linearize, type NonlinearProgram } from './program.js';

/** Variables of this size have diverged. */
export const DIVERGED = 1e20;
/** From this size on it is worth looking along the step, since rounding may keep the iterates from going farther. */
const LARGE = 1e9;
const RELATIVE_VIOLATION = 1e-10;
const NEGLIGIBLE_COMPONENT = 1e-8;
const ENDLESS_FALL = 1e6;

/** The objective at x if each row holds there up to `tolerance` and the rounding of its terms, and else NaN. */
export function objectiveIfNearlyFeasible(program: NonlinearProgram, x: Float64Array, tolerance: number): number {
  const { functions, rowLower, rowUpper } = program;
  const { rowStart, columns } = functions.jacobianPattern;
  const { values, jacobian } = linearize(functions, x);
  for (let i = 0; i < rowLower.length; i++) {
    if (rowLower[i] === -Infinity && rowUpper[i] === Infinity) continue;
    let allowed = tolerance;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      allowed += RELATIVE_VIOLATION * Math.abs(jacobian[k] * x[columns[k]]) || 0;
    }
    if (!(values[i] >= rowLower[i] - allowed && values[i] <= rowUpper[i] + allowed)) return NaN;
  }
  return values[rowLower.length];
}

/** Whether x is large, and the ray from it along dx leads to a nearly feasible point with a far lower objective. */
export function fallsAlongRay(
  program: NonlinearProgram,
  x: Float64Array,
  dx: Float64Array,
  tolerance: number,
): boolean {
  if (normInf(x) < LARGE) return false;
  const size = normInf(dx);
  const far = x.map((value, j) => {
    const move = Math.abs(dx[j]) > NEGLIGIBLE_COMPONENT * size ? (2 * DIVERGED * dx[j]) / size : 0;
    return clamp(value + move, program.lower[j], program.upper[j]);
  });
  if (normInf(far) <= DIVERGED) return false;
  const here = objectiveIfNearlyFeasible(program, x, tolerance);
  return objectiveIfNearlyFeasible(program, far, tolerance) < -ENDLESS_FALL * Math.max(1, Math.abs(here));
}
