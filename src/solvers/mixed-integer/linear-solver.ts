import type { Budget } from '../budget.js';
import { loadLinearBackend } from '../linear/backend.js';
import type { LinearBackendName, LinearProgram, LinearResult } from '../linear/program.js';

/** GLPK starts at once but has no cuts or heuristics. A program that takes it longer than this is better left to HiGHS. */
const GLPK_SECONDS = { alone: 1, master: 3 };

/** Solves a run's mixed-integer linear programs: with the named back-end, or else with GLPK until one proves hard. */
export class MixedLinearSolver {
  nodes = 0;
  iterations = 0;

  constructor(
    private backend: LinearBackendName | undefined,
    private readonly gap: number,
  ) {}

  /** A master problem, which is one of many, may have a looser gap. */
  async solve(program: LinearProgram, budget: Budget, masterGap?: number): Promise<LinearResult> {
    const gap = Math.max(this.gap, masterGap ?? 0);
    if (this.backend) return this.solveWith(this.backend, program, gap, budget);
    const timeLimit = GLPK_SECONDS[masterGap === undefined ? 'alone' : 'master'];
    const first = await this.solveWith('glpk', program, gap, budget.child({ timeLimit }));
    if (first.status !== 'limit' && first.status !== 'failed') return first;
    if (budget.secondsLeft < timeLimit / 10 || (await budget.shouldStop())) return first;
    this.backend = 'highs';
    const second = await this.solveWith(this.backend, program, gap, budget);
    if (second.status !== 'limit' && second.status !== 'failed') return second;
    const { x, objective } = first.objective < second.objective ? first : second;
    return { ...second, x, objective, bound: Math.max(first.bound, second.bound) };
  }

  private async solveWith(
    name: LinearBackendName,
    program: LinearProgram,
    gap: number,
    budget: Budget,
  ): Promise<LinearResult> {
    const backend = await loadLinearBackend(name);
    const result = backend.solve(program, { timeLimit: budget.secondsLeft, gap, shouldStop: () => budget.isSpent });
    this.nodes += result.nodes ?? 0;
    this.iterations += result.iterations ?? 0;
    return result;
  }
}
