/** The solution at other values of the parameters, to first order and through changes of the active set. */
import { checkPoint } from '../../../../formulations/model/check.js';
import type { Model } from '../../../../formulations/model/model.js';
import type { Selection } from '../../../../formulations/model/types.js';
import { addSymmetricProduct } from '../../../linalg/products.js';
import { formatNumber } from '../../../report/format.js';
import type { Budget } from '../../../solvers/budget.js';
import { setOut } from '../derivatives/set-out.js';
import { describeObstacle, type Path } from '../kkt/path.js';
import { byName, describeActiveSet } from '../names.js';
import type { Optimum } from '../optimum/regularity.js';
import type { ByName, Prediction } from '../result.js';
import { guardedDot } from '../vectors.js';

export function withParameters(model: Model, values: ByName): Model {
  const changed = model.copy();
  for (const [name, value] of Object.entries(values)) changed.set(name, value);
  return changed;
}

export async function predictAt(
  model: Model,
  terms: Selection,
  optimum: Optimum,
  target: ByName,
  budget: Budget,
): Promise<Prediction> {
  const { parameters } = optimum.system.program;
  const moves = parameters.map(({ name, value }) => (Object.hasOwn(target, name) ? target[name] - value : 0));
  const path = await setOut(optimum, { parameters: moves }, budget);
  if (!path.obstacle) await path.follow(1, budget);
  if (!path.obstacle) return { ...describePath(path, withParameters(model, target), terms), parameters: target };

  const changed = [...parameters.keys()].filter((k) => Object.hasOwn(target, parameters[k].name));
  const values = parameters.map(({ value }, k) => value + path.position * moves[k]);
  const reached = byName(parameters, values, changed);
  const way = `${formatNumber(100 * path.position, 3)}% of the way`;
  return {
    ...describePath(path, withParameters(model, reached), terms),
    parameters: reached,
    reason: `the prediction ends ${way}, where ${describeObstacle(path.system, path.obstacle)}`,
  };
}

/** The end of a path, checked against the model that it stands for. */
export function describePath(path: Path, model: Model, terms: Selection): Prediction {
  const { program, at, working } = path.system;
  const x = at.point.subarray(0, program.variableCount).map((value, j) => value + path.offset[j]);
  for (const { bound } of path.system.pins) if (bound.limit.kind === 'constant') x[bound.variable] = bound.limit.value;
  const curvature = new Float64Array(at.point.length);
  addSymmetricProduct(program.hessianPattern, at.hessian, path.offset, curvature);
  const change = guardedDot(at.objectiveGradient, path.offset) + guardedDot(curvature, path.offset) / 2;
  const isTight = working.map((isWorking, i) => Number(isWorking || path.residuals[i] >= 0));
  const multipliers = path.multipliers.map((u, i) => (program.conditions[i].isEquality ? u : Math.max(0, u)));
  return {
    isComplete: !path.obstacle,
    parameters: {},
    variables: byName(model.variables, x),
    objective: model.objective ? program.objectiveSign * (at.objective + change) + 0 : null,
    ...describeActiveSet(program, isTight, multipliers),
    changes: path.changes.map(({ at, condition, becomes }) => ({
      at,
      name: program.conditions[condition].name,
      becomes,
    })),
    violation: checkPoint(model, x, terms).violation,
  };
}
