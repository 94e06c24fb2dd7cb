/** The solver `interior-point`, for continuous models. */
import { NotApplicableError } from '../../../ad/errors.js';
import { evaluateAll } from '../../../ad/evaluate.js';
import { ZERO, type Expr, type Sym } from '../../../ad/graph.js';
import { sub } from '../../../ad/sum.js';
import { kinkSide } from '../../../formulations/disjunctive/kinks.js';
import { smoothed } from '../../../formulations/disjunctive/smoothed.js';
import type { Model } from '../../../formulations/model/model.js';
import { statementGraph } from '../../../formulations/model/statement-graph.js';
import { pointOf } from '../../../formulations/model/values.js';
import type { Budget } from '../budget.js';
import { hasFreeIntegers, programOf, type ModelProgram } from '../model-program.js';
import type { Outcome, Solver, SolverOptions } from '../solver.js';
import { ContinuousSolver } from './continuous-solver.js';
import { outcomeOf, reportingAsWritten } from './outcome.js';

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
