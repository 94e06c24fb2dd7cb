import { addTransposedProduct } from '../../../linalg/products.js';
import type { Budget } from '../../../solvers/budget.js';
import type { KktSystem } from './kkt-system.js';
import { termSizes } from './noise.js';
import { Path } from './path.js';

/** The error of a residual, relative to the terms that it sums. */
const RESIDUAL_NOISE = 1e-12;

/**
 * Solves the quadratic program at the system's point: minimize grad f' d + d' H d / 2 within the linearized
 * conditions. The path starts from a program that d = 0 and the working set solve, and ends at the true one.
 */
export async function solveQuadraticProgram(system: KktSystem, guess: Float64Array, budget: Budget): Promise<Path> {
  const { program, at, working } = system;
  const multipliers = guess.map((u, i) => {
    if (!working[i] || !Number.isFinite(u)) return 0;
    return program.conditions[i].isEquality ? u : Math.abs(u);
  });
  const isMet = (i: number): boolean => working[i] === 1 || program.conditions[i].isEquality;
  const goal = consistentResiduals(system);
  const residuals = goal.map((residual, i) => (isMet(i) ? 0 : -Math.abs(residual)));
  const stationarity = at.objectiveGradient.slice();
  addTransposedProduct(program.jacobianPattern, at.jacobian, multipliers, stationarity);
  const drive = { stationarity, residuals: goal.map((residual, i) => residual - residuals[i]) };
  return new Path({ system, multipliers, residuals }, drive).follow(1, budget);
}

/** The residuals, less the rounding by which a dependent condition would contradict the working set. */
function consistentResiduals(system: KktSystem): Float64Array {
  const { program, at, working } = system;
  const drive = { residuals: at.residuals };
  const unmet = system.solve(drive).residuals;
  const sizes = termSizes(program, at, { primal: at.point, dual: at.multipliers }, drive).residuals;
  return at.residuals.map((residual, i) =>
    !working[i] && Math.abs(unmet[i]) <= RESIDUAL_NOISE * sizes[i] ? residual - unmet[i] : residual,
  );
}
