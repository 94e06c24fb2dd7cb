import type { Budget } from '../../budget.js';
import type { LinearBackend } from '../../linear/program.js';
import { solveByCuttingPlanes } from './cutting-planes.js';
import { solveByBarrier } from './dense-barrier.js';
import { Linearization } from './linearization.js';
import type { ConvexFunctions, Goal, Subproblem, SubproblemResult } from './subproblem.js';

/** Bounds subproblems: linear ones by the LP back-end, the rest by the barrier method and, if it fails, by tangents. */
export class ConvexSolver {
  private readonly raw: { values: Float64Array; entries: Float64Array };

  constructor(
    private readonly shared: ConvexFunctions,
    private readonly lp: LinearBackend,
    private readonly budget: Budget,
  ) {
    const { rowCount, jacobianPattern } = shared.functions;
    this.raw = { values: new Float64Array(rowCount), entries: new Float64Array(jacobianPattern.columns.length) };
  }

  solve(problem: Subproblem, goal: Goal): SubproblemResult {
    const local = new Linearization(this.shared, problem, this.raw);
    const first = this.shared.isLinear ? undefined : solveByBarrier(local, goal, this.budget);
    return first?.isSettled ? first : solveByCuttingPlanes(local, goal, this.lp, this.budget, first);
  }
}
