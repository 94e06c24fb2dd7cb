/** A quick numerical search for signs that a solution's Lagrangian is not convex. It saves the search for a proof. */
import { clamp } from '../../linalg/vectors.js';
import { linearize, type NonlinearProgram, type PrimalDualPoint } from '../nonlinear/program.js';
import { seededRandom } from '../random.js';

/** Steps from the solution, relative to max(1, |x|). Only the first stays where a proof could still hold. */
const RADII = [1e-2, -1e-2, 0.3, -1, 3];
const NEAR = 1e-2;
const NO_PRESSURE = 1e-6;
const NOISE = 1e-9;

/** The bounds, with those that linear rows of one variable state. */
function boundsWithSingleRows(
  program: NonlinearProgram,
  x: Float64Array,
  values: Float64Array,
  slopes: Float64Array,
): Pick<NonlinearProgram, 'lower' | 'upper'> {
  const { functions, rowLower, rowUpper } = program;
  const { rowStart, columns } = functions.jacobianPattern;
  const [lower, upper] = [program.lower.slice(), program.upper.slice()];
  for (let i = 0; i < rowLower.length; i++) {
    const k = rowStart[i];
    if (!functions.isLinearRow[i] || rowStart[i + 1] !== k + 1 || slopes[k] === 0) continue;
    const j = columns[k];
    const ends = [rowLower[i], rowUpper[i]].map((end) => x[j] + (end - values[i]) / slopes[k]);
    [lower[j], upper[j]] = [Math.max(lower[j], Math.min(...ends)), Math.min(upper[j], Math.max(...ends))];
  }
  return { lower, upper };
}

/** Whether some row, times its multiplier, falls below its tangent: `near` the solution, or only `far` from it. */
export function findNonconvexity(
  program: NonlinearProgram,
  { x, rowMultipliers }: PrimalDualPoint,
): 'near' | 'far' | undefined {
  const { functions } = program;
  const { rowStart, columns } = functions.jacobianPattern;
  const { values, jacobian: slopes } = linearize(functions, x);
  const others = new Float64Array(functions.rowCount);
  const { lower, upper } = boundsWithSingleRows(program, x, values, slopes);
  const random = seededRandom(1);
  const isBelowTangent = (i: number, z: Float64Array): boolean => {
    const weight = i < rowMultipliers.length ? rowMultipliers[i] : 1;
    if (functions.isLinearRow[i] || Math.abs(weight) < NO_PRESSURE) return false;
    let excess = others[i] - values[i];
    let size = Math.abs(others[i]) + Math.abs(values[i]);
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      excess -= slopes[k] * (z[columns[k]] - x[columns[k]]);
      size += Math.abs(slopes[k] * x[columns[k]]);
    }
    return Math.sign(weight) * excess < -NOISE * (1 + size);
  };
  for (const radius of RADII) {
    const z = x.map((value, j) => {
      const moved = value + radius * Math.max(1, Math.abs(value)) * (2 * random() - 0.8);
      return clamp(moved, lower[j], upper[j]);
    });
    functions.values(z, others);
    if (others.some((_, i) => isBelowTangent(i, z))) return Math.abs(radius) <= NEAR ? 'near' : 'far';
  }
  return undefined;
}
