import type { Budget } from '../budget.js';
import type { KktMatrix } from './barrier/kkt-matrix.js';
import { BarrierState } from './barrier/state.js';
import { type CheckedPoint, checkFirstOrder } from './first-order.js';
import { FEASIBILITY_TOLERANCE } from '../../../formulations/model/tally.js';
import type { NonlinearOptions, NonlinearProgram, NonlinearResult, PrimalDualPoint } from './program.js';
import { layOut, ScaledProblem } from './scaled-problem.js';
import { type Ending, Search } from './search.js';
import { COLD_PUSH, findDefinedStart, startCold, startWarm, WARM_PUSH } from './starting-point.js';

/** Bounds are relaxed by this fraction of the tolerance. */
const MARGIN_PER_TOLERANCE = 0.1;
const LARGEST_MARGIN = 1e-8;
/** A search from an earlier solution that needs more iterations than this is no help. */
const MOST_REPEAT_ITERATIONS = 150;

export interface Plan {
  /** A point with multipliers makes a warm start. */
  readonly from: Float64Array | PrimalDualPoint;
  readonly hasExactBounds?: boolean;
  /** Shifts the rows from the first step on, as if they were dependent, which keeps their multipliers moderate. */
  readonly hasSoftRows?: boolean;
}

export interface SearchResult extends Pick<NonlinearResult, 'status' | 'reason' | 'diverged'> {
  readonly point: CheckedPoint;
  /** The search that found a stationary point, for as long as that may be no minimum. */
  readonly doubtful?: Search;
}

const ENDINGS: Record<Exclude<Ending, 'solved'>, Omit<SearchResult, 'point'>> = {
  infeasible: { status: 'locally-infeasible', reason: 'the search ended at a point of locally least violation' },
  unbounded: { status: 'failed', reason: 'the objective fell without end', diverged: true },
  diverged: { status: 'failed', reason: 'the variables grew without end' },
  stalled: { status: 'failed', reason: 'no step made progress, and the optimality conditions do not hold' },
};

/** Runs the searches of one solve, which share a matrix, a budget and a count of iterations. */
export class Searcher {
  iterations = 0;
  readonly tolerance: number;
  private readonly maxIterations: number;

  constructor(
    private readonly matrix: KktMatrix,
    { tolerance = 1e-8, maxIterations = 3000 }: NonlinearOptions,
    private readonly budget: Budget,
  ) {
    this.tolerance = tolerance;
    this.maxIterations = maxIterations;
  }

  async search(program: NonlinearProgram, { from, hasExactBounds, hasSoftRows }: Plan): Promise<SearchResult> {
    const { tolerance } = this;
    const layout = layOut(program);
    const isWarm = 'x' in from;
    const { x, undefinedRow } = findDefinedStart(
      program,
      layout,
      isWarm ? from.x : from,
      isWarm ? WARM_PUSH : COLD_PUSH,
    );
    if (undefinedRow !== undefined) {
      const name = undefinedRow === layout.rowCount ? 'the objective' : `constraint ${undefinedRow + 1}`;
      const reason = `${name} or its derivative is undefined at the start and at every other point tried`;
      return { status: 'failed', point: unsolvedAt(program, x), reason };
    }
    const margin = hasExactBounds ? 0 : Math.min(MARGIN_PER_TOLERANCE * tolerance, LARGEST_MARGIN);
    const problem = new ScaledProblem(program, layout, x, margin);
    const state = new BarrierState(problem, this.matrix);
    if (hasSoftRows) state.correction.softenRows();
    if (isWarm) startWarm(problem, state, x, from, tolerance / 10);
    else startCold(problem, state, x);
    return this.iterate(
      new Search(problem, state, tolerance),
      isWarm || hasSoftRows ? MOST_REPEAT_ITERATIONS : Infinity,
    );
  }

  private async iterate(search: Search, patience: number): Promise<SearchResult> {
    const { budget, maxIterations } = this;
    const limit = (reason: string): SearchResult => ({ status: 'limit', point: search.result(), reason });
    let ending = search.test();
    for (let steps = 1; !ending; steps++) {
      if (this.iterations >= maxIterations) return limit(`the limit of ${maxIterations} iterations was reached`);
      if (await budget.shouldStop()) return limit('the time limit was reached or the run was aborted');
      ending = search.step() ?? search.test();
      budget.report(search.progress(++this.iterations));
      if (steps >= patience) ending ??= 'stalled';
    }
    const point = search.result();
    return ending === 'solved' ? { status: 'local', point, doubtful: search } : { ...ENDINGS[ending], point };
  }
}

export function unsolvedAt(program: NonlinearProgram, x: Float64Array): CheckedPoint {
  return checkFirstOrder(program, x, new Float64Array(program.rowLower.length));
}

export function isBetter(a: CheckedPoint, b: CheckedPoint): boolean {
  const areFeasible = Math.max(a.violation, b.violation) <= FEASIBILITY_TOLERANCE;
  return areFeasible ? a.objective < b.objective : a.violation < b.violation;
}
