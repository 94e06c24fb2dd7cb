/** The solver for continuous models, and the step from a finding to an outcome. */
import { NotApplicableError } from '../../../ad/errors.js';
import { evaluateAll } from '../../../ad/evaluate.js';
import { ZERO, type Expr, type Sym } from '../../../ad/graph.js';
import { sub } from '../../../ad/sum.js';
import { kinkSide } from '../../../formulations/disjunctive/kinks.js';
import { smoothed } from '../../../formulations/disjunctive/smoothed.js';
import { sidesOf } from '../../../formulations/model/parts.js';
import type { Model } from '../../../formulations/model/model.js';
import { statementGraph } from '../../../formulations/model/statement-graph.js';
import { pointOf } from '../../../formulations/model/values.js';
import type { Budget } from '../budget.js';
import { multipliersOf, programOf, type ModelProgram } from '../model-program.js';
import type { PrimalDualPoint } from '../nonlinear/program.js';
import type { Multipliers, Outcome, Solver, SolverOptions } from '../solver.js';
import { ContinuousSolver, type Finding } from './continuous-solver.js';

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

export function hasFreeIntegers({ isInteger, lower, upper }: ModelProgram): boolean {
  return isInteger.some((flag, j) => flag && lower[j] < upper[j]);
}

/** A search for a solution on a corner does not converge, so it is not given long. */
const MOST_ITERATIONS_AMONG_KINKS = 50;

function continuousProgramOf(model: Model): ModelProgram {
  const program = programOf(model);
  if (!hasFreeIntegers(program)) return program;
  throw new NotApplicableError('the solver takes no integer variables', 'Choose branch-and-bound, or fix them');
}

/**
 * Most kinks, such as that of abs(x)^3 or of a guard max(x, 1e-9), are never met, and rewriting them only makes the
 * program larger. So a model with kinks is first tried as written. An outcome without a point means that this failed.
 */
async function tryAsWritten(model: Model, options: SolverOptions, budget: Budget): Promise<Outcome> {
  const kinks = statementGraph(model.constraints, model.objective).nodes.filter(kinkSide);
  if (kinks.length === 0 || options.maxIterations !== undefined) return { status: 'failed', iterations: 0 };
  const program = continuousProgramOf(model);
  const solver = new ContinuousSolver(program, { ...options, maxIterations: MOST_ITERATIONS_AMONG_KINKS });
  const finding = await solver.searchLocally(program, {}, reportingAsWritten(budget, program.objectiveSign));
  const isSmoothSolution = finding.solution && !isOnKink(kinks, pointOf(model, finding.solution.x));
  return isSmoothSolution ? outcomeOf(model, solver, finding) : { status: 'failed', iterations: solver.iterations };
}

function isOnKink(kinks: readonly Expr[], point: ReadonlyMap<Sym, number>): boolean {
  const gaps = kinks.map(({ operands: [a, b = ZERO] }) => sub(a, b));
  return evaluateAll(gaps, point).includes(0);
}

export const interiorPoint: Solver = {
  name: 'interior-point',
  async run({ model }, options, budget) {
    const first = await tryAsWritten(model, options, budget);
    if (first.x) return first;
    const program = continuousProgramOf(smoothed(model));
    const solver = new ContinuousSolver(program, options);
    solver.iterations = first.iterations;
    const finding = await solver.solveNonlinear(program, {}, reportingAsWritten(budget, program.objectiveSign));
    return outcomeOf(model, solver, finding);
  },
};
