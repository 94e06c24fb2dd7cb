/**
 * The relaxation scheme of S. Scholtes (2001) for complementarity constraints: a >= 0, b >= 0 and a b <= t for a falling
 * t. It ends on the branch that the last point shows, and moves to a neighbouring branch for as long as that gains.
 */
import { NotApplicableError } from '../../../ad/errors.js';
import { evaluateAll } from '../../../ad/evaluate.js';
import { mul } from '../../../ad/functions.js';
import { le } from '../../../ad/relation.js';
import { sum } from '../../../ad/sum.js';
import { smoothed } from '../../../formulations/disjunctive/smoothed.js';
import { choiceName, holdPairs } from '../../../formulations/disjunctive/pairs.js';
import type { Reformulation } from '../../../formulations/formulation.js';
import { checkPoint } from '../../../formulations/model/check.js';
import type { Model } from '../../../formulations/model/model.js';
import { sizeOf } from '../../../formulations/model/parts.js';
import type { Complement, Selection } from '../../../formulations/model/types.js';
import { pointOf } from '../../../formulations/model/values.js';
import type { Budget } from '../budget.js';
import { ContinuousSolver, type Finding } from '../continuous/continuous-solver.js';
import { programOf } from '../model-program.js';
import { InteriorPoint, solveNonlinear } from '../nonlinear/interior-point.js';
import type { NonlinearResult } from '../nonlinear/program.js';
import type { Outcome, Solver, SolverOptions } from '../solver.js';
import { finish, type Finish, type Solution } from './finish.js';
import { DEFAULT_GAP } from './search.js';

const FIRST_T = 1;

const SMALLEST_T = 1e-10;
const T_FACTOR = 0.1;
const MOST_STAGE_ITERATIONS = 500;
/** A member this small counts as zero. */
const ZERO_MEMBER = 1e-6;
const NO_PRESSURE = 1e-7;
const LEAST_GAIN = 1e-9;
const MOST_SINGLE_FLIPS = 20;

/** The values of a and b, pair after pair. */
function membersAt(model: Model, x: Float64Array): number[] {
  return evaluateAll(
    model.complements.flatMap(({ a, b }) => [a, b]),
    pointOf(model, x),
  );
}

function branchAt(model: Model, x: Float64Array): Map<string, string> {
  const members = membersAt(model, x);
  return new Map(
    model.complements.map((pair, k) => [choiceName(pair), members[2 * k] <= members[2 * k + 1] ? 'a' : 'b']),
  );
}

/**
 * At a solution: the pairs with both members 0 whose held one wants to rise, as the point lies on their other branch
 * too. Without one: the pairs that x left undecided.
 */
function doubtfulPairs(model: Model, branch: Selection, x: Float64Array, solution?: Solution): Complement[] {
  const members = membersAt(model, solution?.x ?? x);
  return model.complements.filter((pair, k) => {
    const [a, b] = [members[2 * k], members[2 * k + 1]];
    if (!solution) return Math.min(a, b) > ZERO_MEMBER;
    const pressure = solution.multipliers?.constraints[`${pair.name}.${branch.get(choiceName(pair))}`] ?? 0;
    return Math.max(a, b) <= ZERO_MEMBER && pressure > NO_PRESSURE;
  });
}

/** The branch with all of these pairs turned, and then with each alone. */
function* neighbours(branch: Selection, pairs: readonly Complement[]): Generator<Selection> {
  const singles = pairs.slice(0, MOST_SINGLE_FLIPS).map((pair) => [pair]);
  for (const turned of pairs.length > 1 ? [pairs, ...singles] : singles) {
    const changes = turned
      .map(choiceName)
      .map((name): [string, string] => [name, branch.get(name) === 'a' ? 'b' : 'a']);
    yield new Map([...branch, ...changes]);
  }
}

function isBetter(next: Finish, { solution }: Finish): boolean {
  if (!next.solution || !solution) return next.solution !== undefined;
  const gain = solution.objective - next.solution.objective;
  return next.finding.diverged === true || gain > LEAST_GAIN * Math.max(1, Math.abs(solution.objective));
}

class Scheme {
  iterations = 0;

  constructor(
    private readonly model: Model,
    private readonly options: SolverOptions,
    private readonly budget: Budget,
  ) {}

  /** With the pairs only nonnegative. */
  async relax(): Promise<Finding> {
    const program = programOf(smoothed(holdPairs(this.model, new Map())));
    const solver = new ContinuousSolver(program, this.options);
    const finding = await solver.solve(program, {}, this.budget.child());
    this.iterations += solver.iterations;
    return finding;
  }

  /**
   * A point of the user's model, and where the scheme itself ended. While there is none it tries the least sum of the
   * products, and then the branches around that end.
   */
  async search(problem: Reformulation): Promise<{ best: Finish; end: Float64Array }> {
    const { x: end } = await this.follow();
    let best = await this.land(problem, end, false);
    if (!best.solution && !this.budget.isSpent) best = await this.land(problem, await this.leastProducts(), false);
    if (!best.solution && !this.budget.isSpent) best = await this.land(problem, end, true);
    return { best, end };
  }

  private async land({ original, termsAt }: Reformulation, end: Float64Array, explores: boolean): Promise<Finish> {
    const own = await this.descend(this.model, end, new Map(), explores);
    if (this.model === original) return own;
    const x = own.solution?.x ?? end;
    return this.descend(original, x, checkPoint(original, x, termsAt(x)).terms, false);
  }

  private async leastProducts(): Promise<Float64Array> {
    const { model, options, budget } = this;
    const objective = { sense: 'minimize' as const, expr: sum(model.complements.map(({ a, b }) => mul(a, b))) };
    const program = programOf(smoothed(holdPairs(model, new Map()).copy({ objective })));
    const { tolerance, maxIterations = MOST_STAGE_ITERATIONS } = options;
    const { x, iterations } = await solveNonlinear(program, { tolerance, maxIterations }, budget.child());
    this.iterations += iterations;
    return x;
  }

  /** The last solution on the way to t = 0, or where the first search ended if there is none. */
  private async follow(): Promise<NonlinearResult> {
    const { model, options, budget } = this;
    const loose = smoothed(holdPairs(model, new Map()));
    const products = model.complements.map(({ name, a, b }) => ({
      name: `${name}.product`,
      relation: le(mul(a, b), 0),
    }));
    const program = programOf(loose.copy({ constraints: [...loose.constraints, ...products] }));
    const solver = new InteriorPoint(program.functions);
    let last: NonlinearResult | undefined;
    for (let t = FIRST_T; ; t *= T_FACTOR) {
      const rowUpper = program.rowUpper.slice().fill(t, program.rows.length - products.length);
      const { tolerance, maxIterations = MOST_STAGE_ITERATIONS } = options;
      const result = await solver.solve(
        { ...program, rowUpper },
        { tolerance, maxIterations, warmStart: last },
        budget.child(),
      );
      this.iterations += result.iterations;
      if (result.status !== 'local') return last ?? result;
      const members = membersAt(model, result.x);
      const violation = products.reduce(
        (most, _, k) => Math.max(most, Math.min(members[2 * k], members[2 * k + 1])),
        0,
      );
      budget.report({ iteration: this.iterations, objective: program.objectiveSign * result.objective, violation });
      if (violation <= ZERO_MEMBER || t <= SMALLEST_T) return result;
      last = result;
    }
  }

  private async finishOn(model: Model, x: Float64Array, terms: Selection): Promise<Finish> {
    const finished = await finish(model, { x, terms }, this.options, this.budget.child());
    this.iterations += finished.iterations;
    return finished;
  }

  /** Solves the branch that x shows, and moves on to its neighbours for as long as one is better. From a branch without a solution it moves only if it `explores`. */
  private async descend(model: Model, x: Float64Array, terms: Selection, explores: boolean): Promise<Finish> {
    let branch: Selection = new Map([...terms, ...branchAt(model, x)]);
    let best = await this.finishOn(model, x, branch);
    for (let hasMoved = explores || best.solution !== undefined; hasMoved && !best.finding.diverged;) {
      hasMoved = false;
      for (const other of neighbours(branch, doubtfulPairs(model, branch, x, best.solution))) {
        if (await this.budget.shouldStop()) return best;
        const next = await this.finishOn(model, best.solution?.x ?? x, other);
        hasMoved = isBetter(next, best);
        if (!hasMoved) continue;
        [branch, best] = [other, next];
        break;
      }
    }
    return best;
  }
}

function refuseOthers({ model }: Reformulation): void {
  const { discrete, complements, disjunctions } = sizeOf(model);
  if (discrete + disjunctions + model.rules.length > 0) {
    const part = disjunctions > 0 ? 'disjunctions' : 'integer variables or logic';
    throw new NotApplicableError(`the solver takes no ${part}`, 'Choose branch-and-bound');
  }
  if (complements === 0)
    throw new NotApplicableError('the model has no complementarity constraints', 'Choose interior-point');
}

function claimOf(
  { finding, solution }: Finish,
  bound: number,
  gap: number,
  budget: Budget,
): Pick<Outcome, 'status' | 'reason'> {
  if (solution && finding.status === 'unbounded') return { status: 'unbounded' };
  if (solution && solution.objective - bound <= gap * Math.max(1, Math.abs(solution.objective)))
    return { status: 'optimal' };
  if (budget.isSpent) return { status: 'limit', reason: 'the time limit was reached or the run was aborted' };
  if (solution?.multipliers) return { status: 'local', reason: 'other branches of the pairs were not searched' };
  if (finding.status === 'infeasible' || finding.status === 'locally-infeasible') {
    return { status: 'locally-infeasible', reason: 'the scheme ended on a branch of the pairs with no feasible point' };
  }
  return { status: 'failed', reason: finding.reason ?? 'the point of the last branch did not pass the check' };
}

export const scholtesRelaxation: Solver = {
  name: 'relaxation',
  async run(problem, options, budget) {
    refuseOthers(problem);
    const { model, original } = problem;
    const scheme = new Scheme(model, options, budget);
    const root = await scheme.relax();
    // A rewritten model may leave out points of the user's, so only the user's own gives proofs.
    const bound = model === original ? root.bound : -Infinity;
    if (bound === Infinity) return { status: 'infeasible', iterations: scheme.iterations };

    const { best, end } = await scheme.search(problem);
    const claim = claimOf(best, bound, options.gap ?? DEFAULT_GAP, budget);
    const sign = original.objective?.sense === 'maximize' ? -1 : 1;
    const { x = end, terms, multipliers, objective = Infinity } = best.solution ?? {};
    const proved = claim.status === 'optimal' ? sign * Math.min(bound, objective) : undefined;
    return {
      ...claim,
      x,
      terms,
      multipliers,
      bound: proved,
      relaxation: sign * root.objective,
      iterations: scheme.iterations,
    };
  },
};
