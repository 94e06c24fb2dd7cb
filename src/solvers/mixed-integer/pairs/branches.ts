/** A branch holds one member of each pair at 0, which leaves a smooth program. This is a local search over branches. */
import { branchAt, choiceName, membersAt } from '../../../../formulations/disjunctive/pairs.js';
import type { Model } from '../../../../formulations/model/model.js';
import type { Complement, Selection } from '../../../../formulations/model/types.js';
import type { Budget } from '../../budget.js';
import type { SolverOptions } from '../../solver.js';
import { finish, type Candidate, type Finish, type Solution } from '../finish.js';

/** A member this small counts as zero. */
export const ZERO_MEMBER = 1e-6;
const NO_PRESSURE = 1e-7;
const LEAST_GAIN = 1e-9;
const MOST_SINGLE_FLIPS = 20;

/**
 * At a solution: the pairs with both members 0 whose held one wants to rise, as the point lies on their other branch
 * too. Without one: the pairs that x left undecided.
 */
function doubtfulPairs(model: Model, branch: Selection, x: Float64Array, solution?: Solution): Complement[] {
  const members = membersAt(model, solution?.x ?? x);
  return model.complements.filter((pair, k) => {
    if (!solution) return Math.min(...members[k]) > ZERO_MEMBER;
    const pressure = solution.multipliers?.constraints[`${pair.name}.${branch.get(choiceName(pair))}`] ?? 0;
    return Math.max(...members[k]) <= ZERO_MEMBER && pressure > NO_PRESSURE;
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

export class BranchDescent {
  iterations = 0;

  constructor(
    private readonly options: SolverOptions,
    private readonly budget: Budget,
  ) {}

  /**
   * Solves the branch that x shows, and moves on to its neighbours for as long as one is better. From a branch without
   * a solution it moves only if it `explores`.
   */
  async from(model: Model, { x, terms }: Candidate, explores = false): Promise<Finish> {
    let branch: Selection = new Map([...terms, ...branchAt(model, x)]);
    let best = await this.solve(model, { x, terms: branch });
    for (let hasMoved = explores || best.solution !== undefined; hasMoved && !best.finding.diverged;) {
      hasMoved = false;
      for (const other of neighbours(branch, doubtfulPairs(model, branch, x, best.solution))) {
        if (await this.budget.shouldStop()) return best;
        const next = await this.solve(model, { x: best.solution?.x ?? x, terms: other });
        hasMoved = isBetter(next, best);
        if (!hasMoved) continue;
        [branch, best] = [other, next];
        break;
      }
    }
    return best;
  }

  private async solve(model: Model, candidate: Candidate): Promise<Finish> {
    const finished = await finish(model, candidate, this.options, this.budget.child());
    this.iterations += finished.iterations;
    return finished;
  }
}
