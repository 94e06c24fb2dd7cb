/** What every mixed-integer method shares: the relaxations, the incumbent, and the claim at the end. */
import type { SwitchedForm } from '../../../formulations/disjunctive/switched.js';
import type { Reformulation } from '../../../formulations/formulation.js';
import { Incumbent, relativeGap } from '../branch-and-bound.js';
import { Budget } from '../budget.js';
import { ContinuousSolver, INFEASIBLE, type Finding } from '../continuous/continuous-solver.js';
import { reportingAsWritten } from '../continuous/outcome.js';
import { programOf, type ModelProgram } from '../model-program.js';
import type { Outcome, SolverOptions } from '../solver.js';
import { fallsWithIntegers, finish, type Finish, type Solution } from './finish.js';
import { choicesOf, formOf, type Choice } from './form.js';
import { MixedLinearSolver } from './linear-solver.js';
import { NodeLimits } from './node-limits.js';

export const DEFAULT_GAP = 1e-6;
/** Seconds granted past the time limit to turn the last point found into a checked one. */
const GRACE = 1;
/** The first few nonconvex subproblems get other starts too. */
const RESTARTS = 5;
const MOST_RESTARTED = 20;

/** How a method ended. The bound is proved, and covers every assignment. */
export interface Ending {
  readonly bound: number;
  readonly isLimit: boolean;
}

export class Search {
  readonly form: SwitchedForm;
  readonly program: ModelProgram;
  readonly choices: readonly Choice[];
  readonly relaxations: ContinuousSolver;
  readonly mixedLinear: MixedLinearSolver;
  readonly incumbent: Incumbent<Solution>;
  /** Reports progress in the sense of the objective as written. */
  readonly budget: Budget;
  /** The same time, without progress, for subproblems. */
  readonly quiet: Budget;
  nodes = 0;
  /** Why a part of the search was given up, if the solver failed there. */
  failure?: Finding;
  private readonly switchOf: ReadonlyMap<number, number>;
  private readonly finished = new Map<string, Finding>();
  private nodeLimits?: NodeLimits;
  private root?: Finding;
  private iterations = 0;

  constructor(
    problem: Reformulation,
    readonly options: SolverOptions,
    budget: Budget,
  ) {
    this.form = formOf(problem);
    this.program = programOf(this.form.model);
    this.choices = choicesOf(this.form, this.program);
    const terms = this.choices.flatMap((choice) => choice.terms);
    this.switchOf = new Map(terms.flatMap(({ column, rows }) => rows.map((i) => [i, column])));
    const knowledge = { impliedRanges: this.form.impliedRanges, optionalRows: new Set(this.switchOf.keys()) };
    this.relaxations = new ContinuousSolver(this.program, options, knowledge);
    const { gap = DEFAULT_GAP } = options;
    this.incumbent = new Incumbent(relativeGap(gap));
    // Half the gap is left for a point to move when it is finished.
    this.mixedLinear = new MixedLinearSolver(options.lp, gap / 2);
    this.budget = reportingAsWritten(budget, this.program.objectiveSign);
    this.quiet = this.budget.child();
  }

  get limits(): NodeLimits {
    return (this.nodeLimits ??= new NodeLimits(this.program, this.switchOf));
  }

  /** The relaxation with no integer rounded. */
  async solveRoot(): Promise<Finding> {
    if (this.root) return this.root;
    const limits = this.limits.within(this.program, false);
    // One proof for the whole program spares a proof at every node.
    this.relaxations.convexity.settle();
    return (this.root = limits ? await this.relaxations.solve(limits, {}, this.quiet) : INFEASIBLE);
  }

  /**
   * Solves the user's model for the discrete choices nearest to x, once for each, and offers the result. `far` is where
   * the relaxation ran off to, if it did.
   */
  async finish(x: Float64Array, far?: Float64Array): Promise<Finding> {
    const { original } = this.form;
    const terms = this.form.termsAt(x);
    const integers = original.variables.flatMap(({ type }, j) => (type === 'continuous' ? [] : [Math.round(x[j])]));
    const key = JSON.stringify([integers, [...terms]]);
    const known = this.finished.get(key);
    if (known) return known;
    const restarts = original.objective && this.finished.size >= MOST_RESTARTED ? 0 : RESTARTS;
    const budget =
      this.quiet.secondsLeft > GRACE && !this.quiet.isSpent ? this.quiet : new Budget({ timeLimit: GRACE });
    const { finding, solution, iterations } = await finish(original, { x, terms, restarts }, this.options, budget);
    this.iterations += iterations;
    this.offer({ finding, solution });
    if (solution && far && (await fallsWithIntegers(original, solution, far, this.options, budget)))
      this.declareUnbounded(solution);
    const forNode = this.form.hasFittedTerms ? { ...finding, bound: -Infinity } : finding;
    this.finished.set(key, forNode);
    return forNode;
  }

  offer({ finding, solution }: Omit<Finish, 'iterations'>): void {
    if (!solution) return;
    if (finding.status === 'unbounded') this.declareUnbounded(solution);
    else this.incumbent.offer(solution.objective, solution);
  }

  /** An objective of minus infinity ends every search. */
  declareUnbounded(solution: Solution): void {
    this.incumbent.offer(-Infinity, solution);
  }

  outcome(ending: Ending): Outcome {
    const { incumbent, mixedLinear, root } = this;
    const nodes = this.nodes + mixedLinear.nodes;
    const asWritten = (value = Infinity): number | undefined =>
      Number.isFinite(value) ? this.program.objectiveSign * value + 0 : undefined;
    const claim = this.claim(ending);
    const { x, terms, multipliers } = incumbent.point ?? {};
    const isBounded =
      claim.status === 'optimal' || claim.status === 'limit' || (x && this.relaxations.convexity.isConvex);
    const bound = isBounded ? asWritten(Math.min(ending.bound, incumbent.objective)) : undefined;
    const iterations = this.iterations + this.relaxations.iterations + mixedLinear.iterations;
    return { ...claim, x, terms, multipliers, bound, relaxation: asWritten(root?.objective), nodes, iterations };
  }

  private claim({ bound, isLimit }: Ending): Pick<Outcome, 'status' | 'reason'> {
    const { incumbent, failure } = this;
    if (incumbent.objective === -Infinity) return { status: 'unbounded' };
    if (bound >= incumbent.cutoff) return { status: incumbent.point ? 'optimal' : 'infeasible' };
    if (isLimit) return { status: 'limit', reason: 'a limit was reached or the run was aborted' };
    const gaveUp = failure && `a subproblem was not solved: ${failure.reason ?? 'its objective may fall without end'}`;
    if (!incumbent.point) {
      return gaveUp
        ? { status: 'failed', reason: gaveUp }
        : { status: 'locally-infeasible', reason: 'no feasible point was found, but none was ruled out' };
    }
    if (!incumbent.point.multipliers || failure?.diverged)
      return { status: 'failed', reason: gaveUp ?? 'the best point is feasible, but not stationary' };
    const lack =
      this.relaxations.convexity.isConvex && bound > -Infinity ? 'the gap was not closed' : 'no bound was proved';
    return { status: 'local', reason: gaveUp ?? `${lack}, so there may be a better point elsewhere` };
  }
}
