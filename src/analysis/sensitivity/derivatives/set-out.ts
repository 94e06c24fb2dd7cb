/**
 * How a degenerate optimum starts to move. The direction solves a quadratic program over the tight conditions, whose
 * Hessian depends on the multipliers. Where those are not unique, the direction picks them: y >= x^2 and y >= 2 x^2
 * have one gradient at 0, yet only the second decides how the solution moves.
 */
import { directionalDerivatives } from '../../../../ad/differentiate.js';
import { evaluateAll } from '../../../../ad/evaluate.js';
import { pointOf } from '../../../../formulations/model/values.js';
import { normInf } from '../../../linalg/vectors.js';
import type { Budget } from '../../../solvers/budget.js';
import type { Drive } from '../kkt/kkt-system.js';
import { solveCleanly, termSizes } from '../kkt/noise.js';
import { Path } from '../kkt/path.js';
import type { Optimum } from '../optimum/regularity.js';
import { membersOf } from '../vectors.js';

/** Exchanges cycle where the right multipliers lie between vertices. */
const MOST_EXCHANGES = 12;
const SAME_CURVATURE = 1e-8;

/** The path at t = 0, with the working set and the multipliers with which the true solution sets out. */
export async function setOut(optimum: Optimum, drive: Drive, budget: Budget): Promise<Path> {
  const path = await new Path(optimum, drive).follow(0, budget);
  for (let round = 0; !path.obstacle && !path.hasJumped.primal; round++) {
    const parting = path.hasJumped.dual ? undefined : partingCondition(optimum, path);
    if (!path.hasJumped.dual && !parting) break;
    const refusal = round === MOST_EXCHANGES ? 'limit' : parting && path.take(parting.condition, parting.sign);
    const kind = refusal === 'infeasible' ? 'tangent' : (refusal ?? path.relinearize());
    if (kind) path.obstacle = { kind, condition: parting?.condition };
    else await path.follow(0, budget);
  }
  return path;
}

/** A dependent condition that the step keeps tight to first order but violates to second, and the sign of that. */
function partingCondition(optimum: Optimum, path: Path): { condition: number; sign: number } | undefined {
  const { system, step } = path;
  const { program, working, at } = system;
  const riding = optimum.dependent.filter((i) => !working[i] && step.residuals[i] === 0);
  const curved = riding.length > 0 ? membersOf(optimum.isTight).filter((i) => !program.isLinear(i)) : [];
  if (curved.length === 0) return undefined;

  const direction = new Map(membersOf(step.primal).map((j) => [program.symbols[j], step.primal[j]]));
  const rows = curved.map((i) => program.residualOf(program.conditions[i]));
  const formulas = directionalDerivatives(directionalDerivatives(rows, direction), direction);
  const curvatures = new Float64Array(working.length);
  evaluateAll(formulas, pointOf(program.model, at.point)).forEach((value, k) => (curvatures[curved[k]] = value));
  const unmet = solveCleanly(system, { residuals: curvatures }).residuals;

  // A curvature may be all rounding, so it is also measured by the slopes, over a move as large as the point.
  const slopes = termSizes(program, at, step, {}).residuals;
  const pace = normInf(step.primal.map((rate, j) => rate / (1 + Math.abs(at.point[j]))));
  const condition = riding.find((i) => {
    const violation = program.isEquality[i] ? Math.abs(unmet[i]) : unmet[i];
    return violation > SAME_CURVATURE * (Math.abs(curvatures[i]) + pace * slopes[i]);
  });
  return condition === undefined ? undefined : { condition, sign: Math.sign(unmet[condition]) };
}
