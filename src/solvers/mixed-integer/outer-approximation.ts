/**
 * Outer approximation (M. A. Duran and I. E. Grossmann, 1986). A mixed-integer linear master over tangents gives a
 * bound and proposes the integers; the nonlinear program with those fixed gives a point and more tangents.
 * Where the model is not convex, tangents are guesses: they steer the search, and the bound rises no further.
 */
import type { Budget } from '../budget.js';
import type { Finding } from '../continuous/continuous-solver.js';
import type { LinearRow } from '../continuous/linear-rows.js';
import type { LinearResult } from '../linear/program.js';
import { nonlinearSolver } from './milp.js';
import type { Ending, Search } from './search.js';
import { searchTree } from './tree.js';

/** The method hands over to the tree search after so many proposals that it had seen before, or that were not settled. */
const MOST_REPEATS = 20;
const MOST_UNSETTLED = 50;
/** On a nonconvex model it stops after so many proposals in a row that were no better than the incumbent. */
const MOST_FRUITLESS = 10;
/** Any proposal that may beat the incumbent will do, so a master is solved only to this share of the open gap. */
const MASTER_GAP_SHARE = 0.05;

export class OuterApproximation {
  /** Proved for the assignments that the master still has, and for those that were excluded from it. */
  private openBound = -Infinity;
  private excludedBound = Infinity;
  private readonly cuts: LinearRow[] = [];
  private readonly exclusions: LinearRow[] = [];
  private readonly guesses: LinearRow[] = [];
  private readonly seen = new Set<string>();
  private readonly integers: readonly number[];
  private repeats = 0;
  private unsettled = 0;
  private fruitless = 0;

  constructor(private readonly search: Search) {
    const { isInteger, lower, upper } = search.program;
    this.integers = [...isInteger.keys()].filter((j) => isInteger[j] && lower[j] < upper[j]);
  }

  get bound(): number {
    return Math.min(this.openBound, this.excludedBound);
  }

  /** The first tangents: at the relaxation's solution, and across the box. */
  async begin(): Promise<void> {
    const root = await this.search.solveRoot();
    this.openBound = root.bound;
    if (root.status === 'infeasible') return;
    const { polyhedron } = this.search.relaxations;
    polyhedron.cuts = this.cuts;
    this.learnFrom(root);
    polyhedron.cutAcross();
  }

  /** One master problem, for at most so long, and the subproblem of its proposal. */
  async step(timeLimit = Infinity): Promise<'going' | 'ended' | 'stuck'> {
    const { incumbent, relaxations, quiet } = this.search;
    if (this.openBound >= incumbent.cutoff) return 'ended';
    relaxations.polyhedron.cuts = this.cuts;
    const master = await this.solveMaster(quiet.child({ timeLimit }));
    if (master.x) await this.examine(master.x);
    if (master.status === 'failed' || master.status === 'unbounded') return 'stuck';
    if (this.repeats > MOST_REPEATS || this.unsettled > MOST_UNSETTLED) return 'stuck';
    if (this.fruitless >= MOST_FRUITLESS && !relaxations.convexity.isConvex) return 'ended';
    if (master.bound < incumbent.cutoff) return 'going';
    // The guesses may be what left nothing to propose.
    return this.guesses.splice(0).length > 0 ? 'going' : 'ended';
  }

  /** Only an assignment that may beat the incumbent is feasible in it. */
  private async solveMaster(budget: Budget): Promise<LinearResult> {
    const { search } = this;
    const { program, relaxations, mixedLinear } = search;
    const { cutoff } = search.incumbent;
    const { objective } = relaxations.polyhedron;
    const improvement = { ...objective, lower: -Infinity, upper: cutoff - objective.offset };
    const linear = relaxations.polyhedron.build(program, [...this.exclusions, ...this.guesses, improvement]);
    const isInteger = new Uint8Array(linear.cost.length);
    isInteger.set(program.isInteger);
    const openGap = (cutoff - this.openBound) / Math.max(1, Math.abs(cutoff));
    const gap = MASTER_GAP_SHARE * (openGap < 1 ? openGap : 1);
    const result = await mixedLinear.solve({ ...linear, isInteger }, budget, gap);
    const bound = result.status === 'infeasible' ? cutoff : Math.min(cutoff, result.bound);
    if (this.guesses.length === 0) this.openBound = Math.max(this.openBound, bound);
    return result;
  }

  private async examine(proposal: Float64Array): Promise<void> {
    const { search } = this;
    const { program, relaxations, incumbent } = search;
    relaxations.polyhedron.cutAt(proposal);
    const x = proposal.slice(0, program.lower.length);
    const key = this.integers.map((j) => x[j]).join();
    if (this.seen.has(key)) return void this.repeats++;
    this.seen.add(key);

    const fix = (bound: number, j: number): number => (program.isInteger[j] ? x[j] : bound);
    const limits = search.limits.within({ lower: program.lower.map(fix), upper: program.upper.map(fix) });
    const finding =
      limits &&
      (await relaxations.solve(limits, { start: x, cutoff: incumbent.cutoff, isOneOfMany: true }, search.quiet));
    const best = incumbent.objective;
    let bound = Math.max(this.openBound, finding?.bound ?? Infinity);
    if (finding) this.learnFrom(finding);
    if (bound < incumbent.cutoff) bound = Math.max(bound, (await search.finish(finding?.solution?.x ?? x)).bound);
    if (bound < incumbent.cutoff) this.unsettled++;
    if (incumbent.objective < best) this.fruitless = 0;
    else if (incumbent.point && bound < incumbent.cutoff) this.fruitless++;
    this.exclude(x, bound);
  }

  private learnFrom({ status, solution }: Finding): void {
    if (!solution) return;
    const { polyhedron } = this.search.relaxations;
    polyhedron.retreatTo(solution.x);
    polyhedron.cutAt(solution.x);
    if (status === 'local') for (const guess of polyhedron.guessesAt(solution)) this.guesses.push(guess);
  }

  /** One linear row cuts off an assignment in which every integer is at a bound: at least one must leave it. */
  private exclude(x: Float64Array, bound: number): void {
    const { lower, upper } = this.search.program;
    const columns = this.integers;
    if (!columns.every((j) => x[j] === lower[j] || x[j] === upper[j])) return;
    const coefficients = columns.map((j) => (x[j] === lower[j] ? 1 : -1));
    const activity = columns.reduce((sum, j, k) => sum + coefficients[k] * x[j], 0);
    this.exclusions.push({ columns, coefficients, lower: activity + 1, upper: Infinity });
    this.excludedBound = Math.min(this.excludedBound, bound);
  }
}

async function approximate(search: Search): Promise<Ending> {
  const { incumbent, budget, relaxations } = search;
  const method = new OuterApproximation(search);
  await method.begin();
  let state = 'going';
  for (let iteration = 1; state === 'going'; iteration++) {
    if (await budget.shouldStop()) return { bound: method.bound, isLimit: true };
    state = await method.step();
    budget.report({ iteration, objective: incumbent.objective, bound: Math.min(method.bound, incumbent.objective) });
  }
  const isDone =
    method.bound >= incumbent.cutoff || (state === 'ended' && incumbent.point && !relaxations.convexity.isConvex);
  return isDone ? { bound: method.bound, isLimit: false } : searchTree(search, () => method.bound);
}

export const outerApproximation = nonlinearSolver('outer-approximation', approximate);
