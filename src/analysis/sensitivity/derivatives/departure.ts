/** The direction in which an optimum sets out as one parameter moves. */
import { directionalDerivatives } from '../../../../ad/differentiate.js';
import { evaluateAll } from '../../../../ad/evaluate.js';
import { pointOf } from '../../../../formulations/model/values.js';
import { normInf } from '../../../linalg/vectors.js';
import type { Budget } from '../../../solvers/budget.js';
import { KktSystem, type Drive, type Step } from '../kkt/kkt-system.js';
import { solveCleanly } from '../kkt/noise.js';
import { Path, type Obstacle, type PathStart } from '../kkt/path.js';
import type { Optimum } from '../optimum/regularity.js';
import { membersOf } from '../vectors.js';

export interface Departure {
  /** The optimum, with the working set and the multipliers of this direction. */
  readonly start: PathStart;
  /** For a change of the parameter by `direction`. */
  readonly step: Step;
  readonly direction: 1 | -1;
  readonly obstacle?: Obstacle;
}

/** As the parameter falls, and as it rises. They are one object where the working set cannot change at once. */
export interface Departures {
  readonly left: Departure;
  readonly right: Departure;
}

/** Above this many unknowns, rounding noise stays in the derivatives of a regular optimum: removing it takes solves. */
const LARGEST_CLEANED = 2000;
const SAME_CURVATURE = 1e-8;

export function driveOf({ program }: KktSystem, parameter: number, direction: number): Drive {
  return { parameters: program.parameters.map((_, k) => (k === parameter ? direction : 0)) };
}

export async function departures(optimum: Optimum, parameter: number, budget: Budget): Promise<Departures> {
  const { system } = optimum;
  if (optimum.isDegenerate) {
    return { left: await pivoted(optimum, parameter, -1, budget), right: await pivoted(optimum, parameter, 1, budget) };
  }
  const drive = driveOf(system, parameter, 1);
  const isSmall = system.variables.length + system.rows.length <= LARGEST_CLEANED;
  const both: Departure = {
    start: optimum,
    step: isSmall ? solveCleanly(system, drive) : system.solve(drive),
    direction: 1,
  };
  return { left: both, right: both };
}

/** The directional derivative solves a quadratic program over the tight conditions. */
async function pivoted(optimum: Optimum, parameter: number, direction: 1 | -1, budget: Budget): Promise<Departure> {
  const { program, at } = optimum.system;
  const drive = driveOf(optimum.system, parameter, direction);
  let path = await new Path(optimum, drive).follow(0, budget);
  if (path.hasJumped.dual && !path.hasJumped.primal && !path.obstacle) {
    // The direction has picked other multipliers, and the Hessian must be theirs.
    const { multipliers, residuals } = path;
    const system = new KktSystem(program, path.system.working, program.linearize(at.point, multipliers));
    if (!system.factorAnchored() || system.hasNegativeCurvature) path.obstacle = { kind: 'nonconvex' };
    else path = await new Path({ system, multipliers, residuals }, drive).follow(0, budget);
  }
  if (path.hasJumped.primal) path.obstacle ??= { kind: 'nonconvex', condition: path.changes.at(-1)?.condition };
  const parting = path.obstacle ? undefined : partingCondition(optimum, path);
  if (parting !== undefined) path.obstacle = { kind: 'tangent', condition: parting };
  return { start: path, step: path.step, direction, obstacle: path.obstacle };
}

/**
 * A dependent condition that the step keeps tight to first order, but violates to second. The linearized model is then
 * no guide: y >= x^2 and y >= 2 x^2 have one gradient at 0, yet only the second decides how the solution moves.
 */
function partingCondition({ dependent, isTight }: Optimum, { system, step }: Path): number | undefined {
  const { program, working, at } = system;
  const riding = dependent.filter((i) => !working[i] && step.residuals[i] === 0);
  const curved = riding.length > 0 ? membersOf(isTight).filter((i) => !program.isLinear(i)) : [];
  if (curved.length === 0) return undefined;
  const direction = new Map(membersOf(step.primal).map((j) => [program.symbols[j], step.primal[j]]));
  const rows = curved.map((i) => program.residualOf(program.conditions[i]));
  const curvatures = directionalDerivatives(directionalDerivatives(rows, direction), direction);
  const residuals = new Float64Array(working.length);
  evaluateAll(curvatures, pointOf(program.model, at.point)).forEach((value, k) => (residuals[curved[k]] = value));
  const left = solveCleanly(system, { residuals }).residuals;
  const tolerance = SAME_CURVATURE * normInf(residuals);
  return riding.find((i) => (program.conditions[i].isEquality ? Math.abs(left[i]) : left[i]) > tolerance);
}
