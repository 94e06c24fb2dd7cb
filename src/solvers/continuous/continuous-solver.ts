/** Solves a program without its integrality, and says how much of the answer is proved. */
import { FEASIBILITY_TOLERANCE } from '../../../formulations/model/tally.js';
import { clampToBox } from '../../linalg/vectors.js';
import type { Budget } from '../budget.js';
import { loadLinearBackend } from '../linear/backend.js';
import type { LinearBackend, LinearResult } from '../linear/program.js';
import { isLinear, type ModelProgram } from '../model-program.js';
import { InteriorPoint } from '../nonlinear/interior-point.js';
import type { PrimalDualPoint } from '../nonlinear/program.js';
import type { SolverOptions } from '../solver.js';
import type { Status } from '../status.js';
import { Convexity, type Knowledge } from './convexity.js';
import { measureAt, type Limits } from './limits.js';
import { Polyhedron } from './polyhedron.js';
import { provesUnbounded } from './unbounded.js';

export interface Finding {
  readonly status: Exclude<Status, 'certified' | 'solved' | 'not-applicable'>;
  /** Feasible if the status is `optimal`, `local` or `unbounded`, and else where the search ended. */
  readonly x?: Float64Array;
  /** With an `optimal` or `local` status: x and its multipliers. */
  readonly solution?: PrimalDualPoint;
  /** Of the solution; Infinity without one. */
  readonly objective: number;
  /** Proved: Infinity if there is no feasible point, -Infinity if nothing is known. */
  readonly bound: number;
  readonly reason?: string;
  /** The objective seemed to fall without end. */
  readonly diverged?: boolean;
}

export interface Attempt {
  readonly start?: Float64Array;
  readonly warmStart?: PrimalDualPoint;
  /** Cutting planes may stop once their bound reaches this. */
  readonly cutoff?: number;
  /** The search is one of many, and gives up early. */
  readonly isOneOfMany?: boolean;
}

export const INFEASIBLE: Finding = { status: 'infeasible', objective: Infinity, bound: Infinity };

/** Rounds of cutting planes after a local search has failed. Only on a convex program can they be expected to converge. */
const MOST_ROUNDS = { convex: 200, other: 10 };
const IMPATIENT_ITERATIONS = 300;
const CUTTING_GAP = 1e-7;
/** A proof may take this long, or this many times the time of the search that it follows. */
const PROOF_SECONDS = 2;
const PROOF_TIMES_SEARCH = 3;
const NO_CONVEXITY_PROOF = 'convexity was not proved, so there may be a better point elsewhere';

export class ContinuousSolver {
  readonly convexity: Convexity;
  /** Interior-point and simplex iterations so far. */
  iterations = 0;
  private readonly interiorPoint: InteriorPoint;
  private relaxation?: Polyhedron;

  constructor(
    readonly program: ModelProgram,
    private readonly options: SolverOptions,
    knowledge?: Knowledge,
  ) {
    this.convexity = new Convexity(program, knowledge);
    this.interiorPoint = new InteriorPoint(program.functions);
  }

  /** It keeps the cuts that solving adds. */
  get polyhedron(): Polyhedron {
    return (this.relaxation ??= new Polyhedron(this.program, this.convexity));
  }

  forgetCuts(): void {
    if (this.relaxation) this.relaxation.cuts = [];
  }

  /** By the simplex method if the program is linear, and else by the interior-point method. */
  async solve(limits: Limits, attempt: Attempt, budget: Budget): Promise<Finding> {
    if (!isLinear(this.program)) return this.solveNonlinear(limits, attempt, budget);
    const result = this.solveRelaxation(await loadLinearBackend(this.options.lp), limits, budget);
    const { status, x, bound, reason } = result;
    if (status === 'optimal') return this.fromRelaxation(result, result.objective);
    return status === 'infeasible'
      ? INFEASIBLE
      : { status, x, objective: Infinity, bound, reason, diverged: status === 'unbounded' };
  }

  async solveNonlinear(limits: Limits, attempt: Attempt, budget: Budget): Promise<Finding> {
    const began = budget.seconds;
    const first = await this.searchLocally(limits, attempt, budget);
    if (first.solution || (first.status === 'limit' && (budget.isSpent || this.options.maxIterations !== undefined)))
      return first;
    if (this.convexity.isEmpty) return INFEASIBLE;
    const proving = budget.child({ timeLimit: Math.max(PROOF_SECONDS, PROOF_TIMES_SEARCH * (budget.seconds - began)) });
    if (first.diverged) return (await this.confirmUnbounded(limits, first, proving)) ?? first;

    const cut = await this.cutPlanes(limits, first, attempt.cutoff ?? Infinity, proving);
    if (!cut.x || cut.bound >= (attempt.cutoff ?? Infinity))
      return cut.status === 'infeasible' ? cut : { ...first, bound: cut.bound };
    const second = await this.searchLocally(limits, { start: cut.x, isOneOfMany: true }, budget);
    if (second.solution) return { ...second, bound: Math.min(second.objective, Math.max(second.bound, cut.bound)) };
    return cut.solution ? cut : { ...first, bound: cut.bound };
  }

  /** The interior-point method alone. */
  async searchLocally(limits: Limits, { start, warmStart, isOneOfMany }: Attempt, budget: Budget): Promise<Finding> {
    const { tolerance, maxIterations = isOneOfMany ? IMPATIENT_ITERATIONS : undefined } = this.options;
    const { lower, upper, rowLower, rowUpper } = limits;
    const program = {
      functions: this.program.functions,
      lower,
      upper,
      rowLower,
      rowUpper,
      start: start ?? warmStart?.x ?? this.program.start,
    };
    const result = await this.interiorPoint.solve(program, { tolerance, maxIterations, warmStart }, budget);
    this.iterations += result.iterations;
    const { status, x, objective, reason, diverged } = result;
    if (status !== 'local') return { status, x, objective: Infinity, bound: -Infinity, reason, diverged };
    if (this.convexity.provesOptimal(program, result, tolerance))
      return { status: 'optimal', x, solution: result, objective, bound: objective, reason };
    return { status, x, solution: result, objective, bound: -Infinity, reason: reason ?? NO_CONVEXITY_PROOF };
  }

  private solveRelaxation(lp: LinearBackend, limits: Limits, budget: Budget): LinearResult {
    const result = lp.solve(this.polyhedron.build(limits), { timeLimit: budget.secondsLeft });
    this.iterations += result.iterations ?? 0;
    return result;
  }

  /** A point of the linear relaxation that solves the program itself. */
  private fromRelaxation(result: LinearResult, objective: number): Finding {
    const [n, m] = [this.program.lower.length, this.program.rows.length];
    const part = (all: Float64Array | undefined, count: number): Float64Array =>
      all?.slice(0, count) ?? new Float64Array(count);
    const solution = {
      x: part(result.x, n),
      rowMultipliers: part(result.rowMultipliers, m),
      boundMultipliers: part(result.boundMultipliers, n),
    };
    return { status: 'optimal', x: solution.x, solution, objective, bound: Math.min(objective, result.bound) };
  }

  /** Kelley's method. It proves infeasibility, gives a bound, and solves convex programs with corners. */
  private async cutPlanes(limits: Limits, failure: Finding, cutoff: number, budget: Budget): Promise<Finding> {
    const lp = await loadLinearBackend(this.options.lp);
    const { polyhedron } = this;
    if (failure.x?.every(Number.isFinite)) polyhedron.cutAt(failure.x);
    let found: Finding = { status: 'failed', objective: Infinity, bound: -Infinity };
    for (let round = 0; round < MOST_ROUNDS[this.convexity.isConvex ? 'convex' : 'other']; round++) {
      const result = this.solveRelaxation(lp, limits, budget);
      if (result.status === 'infeasible') return INFEASIBLE;
      if (!result.x) break;
      const x = result.x.slice(0, limits.lower.length);
      const { objective, violation } = measureAt(this.program, limits, x);
      const isTight = objective - result.bound <= CUTTING_GAP * Math.max(1, Math.abs(objective));
      if (isTight && violation <= FEASIBILITY_TOLERANCE / 2) return this.fromRelaxation(result, objective);
      found = { ...found, x, bound: Math.max(found.bound, result.bound) };
      if (found.bound >= cutoff || polyhedron.cutAt(result.x) === 0 || (await budget.shouldStop())) break;
    }
    return found;
  }

  private async confirmUnbounded(limits: Limits, divergent: Finding, budget: Budget): Promise<Finding | undefined> {
    const { program } = this;
    const far = divergent.x;
    const x = far && (await this.findFeasible(limits, far, budget));
    if (!far || !x) return undefined;
    const lp = await loadLinearBackend(this.options.lp);
    if (!provesUnbounded(program, this.convexity.bodies, limits, { x, far }, lp, budget.secondsLeft)) return undefined;
    return { status: 'unbounded', x, objective: Infinity, bound: -Infinity, diverged: true };
  }

  /** A feasible point of moderate size, so that rounding cannot hide a violation: the best in ever larger boxes. */
  private async findFeasible(limits: Limits, far: Float64Array, budget: Budget): Promise<Float64Array | undefined> {
    const centre = clampToBox(this.program.start, limits);
    for (const radius of [1e1, 1e3, 1e6]) {
      const lower = limits.lower.map((bound, j) => (bound > -Infinity ? bound : centre[j] - radius));
      const upper = limits.upper.map((bound, j) => (bound < Infinity ? bound : centre[j] + radius));
      const { solution } = await this.searchLocally(
        { ...limits, lower, upper },
        { start: far, isOneOfMany: true },
        budget,
      );
      if (solution) return solution.x;
    }
    return undefined;
  }
}
