/**
 * The primal-dual interior-point method of A. Wächter and L. T. Biegler, "On the implementation of an interior-point
 * filter line-search algorithm for large-scale nonlinear programming", Mathematical Programming 106 (2006).
 * "The paper" in this folder is that one.
 */
import type { SmoothFunctions } from '../../../ad/compile/functions.js';
import { InputError } from '../../../ad/errors.js';
import { Budget } from '../budget.js';
import { BarrierState } from './barrier/state.js';
import { type CheckedPoint, checkFirstOrder } from './first-order.js';
import { KktMatrix } from './barrier/kkt-matrix.js';
import type { Layout } from './barrier/layout.js';
import { leaveSaddle } from './barrier/negative-curvature.js';
import type { NonlinearOptions, NonlinearProgram, NonlinearResult, PrimalDualPoint } from './program.js';
import { layOut, ScaledProblem } from './scaled-problem.js';
import { type Ending, FEASIBILITY_TOLERANCE, Search } from './search.js';
import {
  COLD_PUSH,
  findDefinedStart,
  mayBeFeasibleElsewhere,
  otherStart,
  startCold,
  startWarm,
  WARM_PUSH,
} from './starting-point.js';
import { findContradiction, validate } from './validation.js';

/** Bounds are relaxed by this fraction of the tolerance. */
const MARGIN_PER_TOLERANCE = 0.1;
const LARGEST_MARGIN = 1e-8;
const MOST_SADDLES = 4;
/** A warm start that needs more iterations than this was no help. */
const MOST_WARM_ITERATIONS = 150;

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
    const result = await new Run(program, matrix, options, budget).solve();
    this.idleMatrices.push(matrix);
    return result;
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

interface Attempt {
  readonly status: NonlinearResult['status'];
  readonly point: CheckedPoint;
  readonly reason?: string;
  readonly diverged?: boolean;
  /** The state at a solution that may be a saddle point. */
  readonly doubtful?: BarrierState;
}

/** The searches of one solve: the first, another where that fails, and more to get away from saddle points. */
class Run {
  private iterations = 0;
  private readonly layout: Layout;
  private readonly tolerance: number;
  private readonly maxIterations: number;
  private readonly margin: number;

  constructor(
    private readonly program: NonlinearProgram,
    private readonly matrix: KktMatrix,
    private readonly options: NonlinearOptions,
    private readonly budget: Budget,
  ) {
    this.layout = layOut(program);
    this.tolerance = options.tolerance ?? 1e-8;
    this.maxIterations = options.maxIterations ?? 3000;
    this.margin = Math.min(MARGIN_PER_TOLERANCE * this.tolerance, LARGEST_MARGIN);
  }

  async solve(): Promise<NonlinearResult> {
    const { point, status, reason, diverged } =
      this.refute() ?? (await this.leaveSaddles(await this.findStationaryPoint()));
    const { x, rowMultipliers, boundMultipliers, objective } = point;
    // Only bounds that cross can be violated.
    const violation = x.reduce((most, value, j) => Math.max(most, this.program.lower[j] - value), point.violation);
    const result = { status, x, rowMultipliers, boundMultipliers, objective, violation, iterations: this.iterations };
    return { ...result, ...(reason && { reason }), ...(diverged && { diverged }) };
  }

  private refute(): Attempt | undefined {
    const reason = findContradiction(this.program, this.layout, FEASIBILITY_TOLERANCE);
    return reason ? { status: 'locally-infeasible', point: this.unsolved(this.program.start), reason } : undefined;
  }

  private async findStationaryPoint(): Promise<Attempt> {
    const { warmStart } = this.options;
    if (warmStart) {
      const warm = await this.search(warmStart.x, this.margin, warmStart);
      // Its last step has seen the curvature already.
      if (warm.doubtful?.correction.deltaW === 0 && this.iterations > 0) return { ...warm, doubtful: undefined };
      if (warm.status !== 'failed') return warm;
    }
    const first = await this.search(this.program.start, this.margin);
    if (first.status === 'locally-infeasible' && mayBeFeasibleElsewhere(this.program, first.point.x)) {
      const second = await this.search(otherStart(this.program, first.point.x), this.margin);
      return second.status === 'local' || second.diverged ? second : first;
    }
    if (first.status !== 'failed' || first.diverged || this.iterations === 0) return first;
    // New scales, new multipliers and exact bounds often get a stalled search going again.
    const second = await this.search(first.point.x, 0);
    return second.status === 'failed' && !second.diverged && !isBetter(second.point, first.point) ? first : second;
  }

  private async leaveSaddles(first: Attempt): Promise<Attempt> {
    let best = first;
    for (let round = 0; round < MOST_SADDLES && best.doubtful && leaveSaddle(best.doubtful); round++) {
      const next = await this.search(best.doubtful.current.variables, this.margin);
      const improves = next.status === 'local' && next.point.objective < best.point.objective;
      if (next.status === 'limit') return isBetter(next.point, best.point) ? next : { ...next, point: best.point };
      if (!improves && !next.diverged) break;
      best = next;
    }
    return best;
  }

  private async search(guess: Float64Array, margin: number, warmStart?: PrimalDualPoint): Promise<Attempt> {
    const { program, layout, budget, maxIterations } = this;
    const { x, undefinedRow } = findDefinedStart(program, layout, guess, warmStart ? WARM_PUSH : COLD_PUSH);
    if (undefinedRow !== undefined) {
      const name = undefinedRow === layout.rowCount ? 'the objective' : `constraint ${undefinedRow + 1}`;
      const reason = `${name} or its derivative is undefined at the start and at every other point tried`;
      return { status: 'failed', point: this.unsolved(x), reason };
    }
    const problem = new ScaledProblem(program, layout, x, margin);
    const state = new BarrierState(problem, this.matrix);
    if (warmStart) startWarm(problem, state, x, warmStart, this.tolerance / 10);
    else startCold(problem, state, x);

    const search = new Search(problem, state, this.tolerance);
    const limit = (reason: string): Attempt => ({ status: 'limit', point: search.result(), reason });
    let ending = search.test();
    while (!ending) {
      if (this.iterations >= maxIterations) return limit(`the limit of ${maxIterations} iterations was reached`);
      if (await budget.shouldStop()) return limit('the time limit was reached or the run was aborted');
      ending = search.step() ?? search.test();
      budget.report(search.progress(++this.iterations));
      if (warmStart && this.iterations >= MOST_WARM_ITERATIONS) ending ??= 'stalled';
    }
    return conclude(ending, search);
  }

  private unsolved(x: Float64Array): CheckedPoint {
    return checkFirstOrder(this.program, x, new Float64Array(this.layout.rowCount));
  }
}

function conclude(ending: Ending, search: Search): Attempt {
  const point = search.result();
  switch (ending) {
    case 'solved':
      return { status: 'local', point, doubtful: search.state };
    case 'infeasible':
      return { status: 'locally-infeasible', point, reason: 'the search ended at a point of locally least violation' };
    case 'unbounded':
      return { status: 'failed', point, reason: 'the objective fell without end', diverged: true };
    case 'diverged':
      return { status: 'failed', point, reason: 'the variables grew without end' };
    case 'stalled':
      return { status: 'failed', point, reason: 'no step made progress, and the optimality conditions do not hold' };
  }
}

function isBetter(a: CheckedPoint, b: CheckedPoint): boolean {
  const areFeasible = Math.max(a.violation, b.violation) <= FEASIBILITY_TOLERANCE;
  return areFeasible ? a.objective < b.objective : a.violation < b.violation;
}
