/** The primal problem: the model with y held fixed. It is convex, and often linear. */
import { compileFunctions } from '../../../../ad/compile/compile.js';
import { symbol, type Sym } from '../../../../ad/graph.js';
import { sub, sum } from '../../../../ad/sum.js';
import { norm1 } from '../../../linalg/vectors.js';
import type { BoxSearch } from '../boxes/box-search.js';
import { copyOf } from '../boxes/splitting.js';
import type { ConvexSolver } from '../convex/convex-solver.js';
import { zeros } from '../convex/linearization.js';
import { centreOf, type Box, type ConvexFunctions, type Goal, type SubproblemResult } from '../convex/subproblem.js';
import type { Decomposition } from './decomposition.js';
import { Lagrangian } from './lagrangian.js';

export interface PrimalSolution {
  /** Both x and y. */
  readonly point: Float64Array;
  readonly lagrangians: readonly Lagrangian[];
}

export class Primal {
  private readonly symbols: readonly Sym[];
  private readonly convex: ConvexFunctions;
  private readonly solver: ConvexSolver;
  private readonly values: Float64Array;
  private readonly entries: Float64Array;
  private elastic?: ConvexSolver;

  constructor(
    private readonly search: BoxSearch,
    private readonly problem: Decomposition,
  ) {
    const bodies = problem.primalRows.map(({ body }) => body);
    this.symbols = search.model.reader.symbols;
    this.convex = {
      functions: compileFunctions(bodies, this.symbols),
      isEquation: problem.primalRows.slice(0, -1).map(({ isEquation }) => isEquation),
      isLinear: problem.curvedInX.length === 0,
    };
    this.solver = search.solverFor(this.convex);
    this.values = new Float64Array(bodies.length);
    this.entries = new Float64Array(this.convex.functions.jacobianPattern.columns.length);
  }

  /** Solves it at the y of a point. */
  solveAt(at: Float64Array): PrimalSolution {
    const box = copyOf(this.search.model.box);
    for (const j of this.problem.y) box.lower[j] = box.upper[j] = at[j];
    const goal = { cutoff: Infinity, tolerance: this.search.tolerance };
    const { point, multipliers } = this.solver.solve(box, goal);
    if (!point || !multipliers) return this.solveRelaxed(box, goal);
    return { point, lagrangians: [this.lagrangianAt(point, [...multipliers, 1])] };
  }

  /**
   * Where no x is feasible, the least total violation gives a Lagrangian that cuts off this y. The primal problem with
   * its limits moved by those violations still gives one for the objective.
   */
  private solveRelaxed(box: Box, goal: Goal): PrimalSolution {
    const centre = centreOf(box);
    const { isEquation } = this.convex;
    const nearest = this.leastViolation(box, centre, goal);
    const point = nearest.point?.slice(0, centre.length) ?? centre;
    this.convex.functions.values(point, this.values);
    const room = Math.max(0, nearest.bound ?? 0);
    const limits = isEquation.map((isExact, r) => (isExact ? this.values[r] : Math.max(0, this.values[r]) + room));
    const moved = limits.every(Number.isFinite) ? this.solver.solve({ ...box, limits }, goal) : undefined;
    const lagrangians = [
      this.lagrangianAt(moved?.point ?? point, [...(moved?.multipliers ?? zeros(limits.length)), 1]),
    ];
    if (nearest.multipliers) lagrangians.push(this.lagrangianAt(point, [...nearest.multipliers, 0]));
    return { point: moved?.point ?? point, lagrangians };
  }

  /** Minimizes the sum of p and q subject to row - p + q = 0 (or <= 0). Neither need exceed the violation at `guess`. */
  private leastViolation(box: Box, guess: Float64Array, goal: Goal): Partial<SubproblemResult> {
    const count = this.convex.isEquation.length;
    this.convex.functions.values(guess, this.values);
    const most = 2 * norm1(this.values.subarray(0, count));
    if (!Number.isFinite(most)) return {};
    this.elastic ??= this.elasticSolver();
    const lower = Float64Array.from([...box.lower, ...zeros(2 * count)]);
    const upper = Float64Array.from([...box.upper, ...zeros(2 * count).fill(most)]);
    return this.elastic.solve({ lower, upper }, goal);
  }

  private elasticSolver(): ConvexSolver {
    const slacks = this.convex.isEquation.map(() => [symbol('p'), symbol('q')]);
    const rows = slacks.map(([p, q], r) => sum(this.problem.primalRows[r].body, sub(q, p)));
    const functions = compileFunctions([...rows, sum(slacks.flat())], [...this.symbols, ...slacks.flat()]);
    return this.search.solverFor({ ...this.convex, functions });
  }

  private lagrangianAt(point: Float64Array, weights: readonly number[]): Lagrangian {
    const { values, entries } = this;
    const { rowStart, columns } = this.convex.functions.jacobianPattern;
    this.convex.functions.jacobian(point, values, entries);
    const gradient = zeros(point.length);
    let value = 0;
    for (const [r, weight] of weights.entries()) {
      if (weight === 0) continue;
      value += weight * values[r];
      for (let p = rowStart[r]; p < rowStart[r + 1]; p++) gradient[columns[p]] += weight * entries[p];
    }
    return new Lagrangian(this.problem, this.symbols, { point, weights, value, gradient });
  }
}
