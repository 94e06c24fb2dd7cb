/**
 * The relaxation scheme of S. Scholtes (2001) for complementarity constraints: a >= 0, b >= 0 and a b <= t for a falling
 * t. It ends on the branch that the last point shows, and moves to a neighbouring branch for as long as that gains.
 */
import { NotApplicableError } from '../../../ad/errors.js';
import { evaluateAll } from '../../../ad/evaluate.js';
import { mul } from '../../../ad/functions.js';
import { le } from '../../../ad/relation.js';
import { withoutKinks } from '../../../formulations/disjunctive/kinks.js';
import { choiceName, holdPairs } from '../../../formulations/disjunctive/pairs.js';
import type { Reformulation } from '../../../formulations/formulation.js';
import { checkPoint } from '../../../formulations/model/check.js';
import type { Model } from '../../../formulations/model/model.js';
import { sizeOf } from '../../../formulations/model/parts.js';
import type { Selection } from '../../../formulations/model/types.js';
import { pointOf } from '../../../formulations/model/values.js';
import type { Budget } from '../budget.js';
import { ContinuousSolver, type Finding } from '../continuous/continuous-solver.js';
import { programOf } from '../model-program.js';
import { InteriorPoint } from '../nonlinear/interior-point.js';
import type { NonlinearResult } from '../nonlinear/program.js';
import type { Outcome, Solver, SolverOptions } from '../solver.js';
import { finish, type Finish } from './finish.js';
import { DEFAULT_GAP } from './search.js';

const LARGEST_T = 1;
const SMALLEST_T = 1e-10;
const T_FACTOR = 0.1;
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

class Scheme {
  iterations = 0;

  constructor(
    private readonly model: Model,
    private readonly options: SolverOptions,
    private readonly budget: Budget,
  ) {}

  /** With the pairs only nonnegative. */
  async relax(): Promise<Finding> {
    const program = programOf(withoutKinks(holdPairs(this.model, new Map())));
    const solver = new ContinuousSolver(program, this.options);
    const finding = await solver.solve(program, {}, this.budget.child());
    this.iterations += solver.iterations;
    return finding;
  }

  /** The last solution on the way to t = 0, or where the first search ended if there is none. */
  async follow(): Promise<NonlinearResult> {
    const { model, options, budget } = this;
    const loose = withoutKinks(holdPairs(model, new Map()));
    const products = model.complements.map(({ name, a, b }) => ({
      name: `${name}.product`,
      relation: le(mul(a, b), 0),
    }));
    const program = programOf(loose.copy({ constraints: [...loose.constraints, ...products] }));
    const solver = new InteriorPoint(program.functions);
    let last: NonlinearResult | undefined;
    for (let t = LARGEST_T; ; t *= T_FACTOR) {
      const rowUpper = program.rowUpper.slice().fill(t, program.rows.length - products.length);
      const { tolerance, maxIterations } = options;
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

  async finishOn(model: Model, x: Float64Array, terms: Selection): Promise<Finish> {
    const finished = await finish(model, { x, terms }, this.options, this.budget.child());
    this.iterations += finished.iterations;
    return finished;
  }

  /** Where both members of a pair are 0 and the held one wants to rise, the point also lies on a branch that may be better. */
  async descend(x: Float64Array): Promise<Finish> {
    let branch = branchAt(this.model, x);
    let best = await this.finishOn(this.model, x, branch);
    for (let hasMoved = true; hasMoved && best.solution?.multipliers && !this.budget.isSpent;) {
      const { solution } = best;
      const members = membersAt(this.model, solution.x);
      const pressed = this.model.complements.filter((pair, k) => {
        const pressure = solution.multipliers?.constraints[`${pair.name}.${branch.get(choiceName(pair))}`] ?? 0;
        return Math.max(members[2 * k], members[2 * k + 1]) <= ZERO_MEMBER && pressure < -NO_PRESSURE;
      });
      const singles = pressed.slice(0, MOST_SINGLE_FLIPS).map((pair) => [pair]);
      hasMoved = false;
      for (const pairs of pressed.length > 1 ? [pressed, ...singles] : singles) {
        const other = new Map(branch);
        for (const name of pairs.map(choiceName)) other.set(name, branch.get(name) === 'a' ? 'b' : 'a');
        const next = await this.finishOn(this.model, solution.x, other);
        const gain = solution.objective - (next.solution?.objective ?? Infinity);
        hasMoved = next.finding.diverged === true || gain > LEAST_GAIN * Math.max(1, Math.abs(solution.objective));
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

    const end = await scheme.follow();
    let best = await scheme.descend(end.x);
    if (model !== original) {
      const x = best.solution?.x ?? end.x;
      const { terms } = checkPoint(original, x, problem.termsAt(x));
      best = await scheme.finishOn(original, x, new Map([...terms, ...branchAt(original, x)]));
    }
    const claim = claimOf(best, bound, options.gap ?? DEFAULT_GAP, budget);
    const sign = original.objective?.sense === 'maximize' ? -1 : 1;
    const { x = end.x, terms, multipliers, objective = Infinity } = best.solution ?? {};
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
