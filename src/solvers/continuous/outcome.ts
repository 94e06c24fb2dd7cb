/** The step from what was found in a program to an outcome in the model's own terms. */
import type { Model } from '../../../formulations/model/model.js';
import { sidesOf } from '../../../formulations/model/parts.js';
import type { Budget } from '../budget.js';
import { multipliersOf, type ModelProgram } from '../model-program.js';
import type { PrimalDualPoint } from '../nonlinear/program.js';
import type { Multipliers, Outcome } from '../solver.js';
import type { ContinuousSolver, Finding } from './continuous-solver.js';

/** The multipliers of `model`'s own constraints and bounds, from a program that may have added some. */
export function ownMultipliers(model: Model, program: ModelProgram, point: PrimalDualPoint): Multipliers {
  const all = multipliersOf(program, point);
  if (program.model === model) return all;
  const keep = (entries: Multipliers['bounds'], names: readonly string[]): Multipliers['bounds'] =>
    Object.fromEntries(names.filter((name) => Object.hasOwn(entries, name)).map((name) => [name, entries[name]]));
  return {
    constraints: keep(
      all.constraints,
      model.constraints.flatMap(sidesOf).map(({ name }) => name),
    ),
    bounds: keep(
      all.bounds,
      model.variables.flatMap(({ name }) => [`${name}.lower`, `${name}.upper`]),
    ),
  };
}

/** The same budget, reporting objectives and bounds in the sense in which the objective was written. */
export function reportingAsWritten(budget: Budget, sign: number): Budget {
  const signed = (value?: number): number | undefined =>
    value !== undefined && Number.isFinite(value) ? sign * value : undefined;
  return budget.child({
    onProgress: (progress) =>
      budget.report({ ...progress, objective: signed(progress.objective), bound: signed(progress.bound) }),
  });
}

export function outcomeOf(model: Model, solver: ContinuousSolver, finding: Finding): Outcome {
  const { status, x, solution, reason } = finding;
  const { program, iterations } = solver;
  const isBounded = Number.isFinite(finding.bound) && (status === 'optimal' || solver.convexity.isConvex);
  const bound = isBounded ? program.objectiveSign * finding.bound : undefined;
  return { status, x, bound, multipliers: solution && ownMultipliers(model, program, solution), iterations, reason };
}
