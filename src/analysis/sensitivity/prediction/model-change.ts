/** Model sensitivity (Ganesh and Biegler): the solution of another model, predicted by one Newton step. */
import { checkPoint } from '../../../../formulations/model/check.js';
import type { Model } from '../../../../formulations/model/model.js';
import { normInf } from '../../../linalg/vectors.js';
import { formatNumber, listNames } from '../../../report/format.js';
import type { Budget } from '../../../solvers/budget.js';
import { describeObstacle, type Path } from '../kkt/path.js';
import { byName, conditionNames, multipliersFrom } from '../names.js';
import { holdModel } from '../program/conditions.js';
import { ParametricProgram } from '../program/program.js';
import type { GivenSolution, Prediction, SensitivityOptions } from '../result.js';
import { membersOf } from '../vectors.js';
import { NewtonStep } from './newton-step.js';
import { describePath } from './prediction.js';

const LARGEST_CONTRACTION = 0.25;
const NEGLIGIBLE_STEP = 1e-8;

/** A prediction, or the reason why there is none. */
export async function predictModel(
  other: Model,
  old: Required<GivenSolution> & { readonly active: readonly string[] },
  selection: SensitivityOptions['selection'],
  budget: Budget,
): Promise<Prediction | string> {
  const x = Float64Array.from(other.variables, ({ name }) => old.variables[name]);
  const { terms } = checkPoint(other, x, new Map(Object.entries(old.terms)));
  const program = new ParametricProgram(holdModel(other, x, terms), []);
  const at = program.linearize(x, multipliersFrom(program, old));
  const undefinedRows = membersOf(at.residuals.map((residual) => Number(!Number.isFinite(residual))));
  if (undefinedRows.length > 0 || !Number.isFinite(at.objective)) {
    return `${listNames(conditionNames(program, undefinedRows)) || 'the objective'} is not defined at the old solution`;
  }

  const newton = new NewtonStep(program, at, budget);
  const choice = selection === 'mixed-integer' ? await newton.closestStart() : await newton.caseAOrB();
  const { path, starting } = choice.trial;
  if (!path)
    return 'the new model curves downward or is singular at the old solution, so a Newton step finds no minimum';
  if (path.obstacle) return `in the Newton step ${describeObstacle(path.system, path.obstacle)}`;
  if (path.system.anchors.length > 0) return 'the linearized new model does not determine every variable';

  const prediction = describePath(path, other, terms);
  const [before, after] = [new Set(old.active), new Set(prediction.active)];
  const changes = [
    ...old.active.filter((name) => !after.has(name)).map((name) => ({ at: 1, name, becomes: 'inactive' as const })),
    ...prediction.active
      .filter((name) => !before.has(name))
      .map((name) => ({ at: 1, name, becomes: 'active' as const })),
  ];
  const kept = newton.loaded.filter((i) => path.system.working[i] && starting[i] > 0);
  return {
    ...prediction,
    ...cautionFor(path),
    changes,
    selection: choice.rule,
    startingMultipliers: byName(program.conditions, starting, kept),
  };
}

/** A further step with the same matrix must be much shorter than the first, or the linearization was no guide. */
function cautionFor({ system, offset, multipliers }: Path): Pick<Prediction, 'reason'> {
  const { program, at } = system;
  const there = program.linearize(
    at.point.map((value, j) => value + offset[j]),
    multipliers,
  );
  const next = system.solve({ stationarity: there.lagrangianGradient, residuals: there.residuals }).primal;
  const [first, second] = [offset, next].map((step) =>
    normInf(step.map((move, j) => move / (1 + Math.abs(at.point[j])))),
  );
  if (second <= LARGEST_CONTRACTION * first + NEGLIGIBLE_STEP) return {};
  const finding = Number.isFinite(second)
    ? `a second would be ${formatNumber(second / first, 2)} times as long`
    : 'the new model is not defined where it ends';
  return { reason: `the models are too far apart for one step: ${finding}` };
}
