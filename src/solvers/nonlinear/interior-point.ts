/**
 * The primal-dual interior-point method of A. Wächter and L. T. Biegler, "On the implementation of an interior-point
 * filter line-search algorithm for large-scale nonlinear programming", Mathematical Programming 106 (2006).
 * "The paper" in this folder is that one.
 */
import type { SmoothFunctions } from '../../../ad/compile/functions.js';
import { InputError } from '../../../ad/errors.js';
import { Budget } from '../budget.js';
import { KktMatrix } from './barrier/kkt-matrix.js';
import { settleDoubts } from './doubts.js';
import { FEASIBILITY_TOLERANCE } from '../../../formulations/model/tally.js';
import type { NonlinearOptions, NonlinearProgram, NonlinearResult, PrimalDualPoint } from './program.js';
import { layOut } from './scaled-problem.js';
import { isBetter, Searcher, type SearchResult, unsolvedAt } from './searcher.js';
import { mayBeFeasibleElsewhere, otherStart } from './starting-point.js';
import { findContradiction, validate } from './validation.js';

/** Solves any number of programs with the same functions, and analyses their sparsity only once. */
export class InteriorPoint {
  private readonly idleMatrices: KktMatrix[] = [];

  constructor(private readonly functions: SmoothFunctions) {}

  async solve(
    program: NonlinearProgram,
    options: NonlinearOptions = {},
    budget = new Budget(),
  ): Promise<NonlinearResult> {
    if (program.functions !== this.functions) {
      throw new InputError('the program has other functions than the solver', 'Make one solver for each');
    }
    validate(program, options);
    // Solves that overlap in time must not share a matrix.
    const matrix = this.idleMatrices.pop() ?? new KktMatrix(this.functions);
    // One hard solve must not slow down all later ones.
    matrix.factorization.resetStability();
    const searcher = new Searcher(matrix, options, budget);
    const found =
      refute(program) ??
      (await settleDoubts(searcher, program, await findStationaryPoint(searcher, program, options.warmStart)));
    this.idleMatrices.push(matrix);
    return resultOf(program, found, searcher.iterations);
  }
}

/** Finds a local minimum. */
export function solveNonlinear(
  program: NonlinearProgram,
  options: NonlinearOptions = {},
  budget = new Budget(),
): Promise<NonlinearResult> {
  return new InteriorPoint(program.functions).solve(program, options, budget);
}

function refute(program: NonlinearProgram): SearchResult | undefined {
  const reason = findContradiction(program, layOut(program), FEASIBILITY_TOLERANCE);
  return reason ? { status: 'locally-infeasible', point: unsolvedAt(program, program.start), reason } : undefined;
}

/** A warm search, a cold one where that fails, and one more where the cold one does. */
async function findStationaryPoint(
  searcher: Searcher,
  program: NonlinearProgram,
  warmStart?: PrimalDualPoint,
): Promise<SearchResult> {
  if (warmStart) {
    const warm = await searcher.search(program, { from: warmStart });
    // Its last step has seen the curvature already.
    if (warm.doubtful?.state.correction.deltaW === 0 && searcher.iterations > 0)
      return { ...warm, doubtful: undefined };
    if (warm.status !== 'failed') return warm;
  }
  const first = await searcher.search(program, { from: program.start });
  if (first.status === 'locally-infeasible' && mayBeFeasibleElsewhere(program, first.point.x)) {
    const second = await searcher.search(program, { from: otherStart(program, first.point.x) });
    return second.status === 'local' || second.diverged ? second : first;
  }
  if (first.status !== 'failed' || first.diverged || searcher.iterations === 0) return first;
  // New scales, new multipliers and exact bounds often get a stalled search going again.
  const second = await searcher.search(program, { from: first.point.x, hasExactBounds: true });
  return second.status === 'failed' && !second.diverged && !isBetter(second.point, first.point) ? first : second;
}

function resultOf(
  { lower }: NonlinearProgram,
  { point, status, reason, diverged }: SearchResult,
  iterations: number,
): NonlinearResult {
  const { x, rowMultipliers, boundMultipliers, objective } = point;
  // Only bounds that cross can be violated.
  const violation = x.reduce((most, value, j) => Math.max(most, lower[j] - value), point.violation);
  const result = { status, x, rowMultipliers, boundMultipliers, objective, violation, iterations };
  return { ...result, ...(reason && { reason }), ...(diverged && { diverged }) };
}
