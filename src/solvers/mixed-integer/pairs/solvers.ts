/** The two solvers for complementarity pairs: a local scheme, and a tree that branches on the pairs. */
import { NotApplicableError } from '../../../../ad/errors.js';
import { keepsEverySolution } from '../../../../formulations/disjunctive/complementarity.js';
import { switchedPairs } from '../../../../formulations/disjunctive/switched.js';
import type { Reformulation } from '../../../../formulations/formulation.js';
import { objectiveSignOf, sizeOf } from '../../../../formulations/model/parts.js';
import { relativeGap } from '../../branch-and-bound.js';
import type { Budget } from '../../budget.js';
import type { Outcome, Solver } from '../../solver.js';
import { deniesPoint } from '../../status.js';
import type { Finish } from '../finish.js';
import { DEFAULT_GAP, Search } from '../search.js';
import { nonlinearBranchAndBound, searchTree } from '../tree.js';
import { RelaxationScheme } from './scholtes.js';

/** The share of a tree's time that may go to finding its first point. */
const SCHEME_SHARE = 0.5;

function requirePairsOnly({ model }: Reformulation): void {
  const { discrete, complements, disjunctions } = sizeOf(model);
  if (discrete + disjunctions + model.rules.length > 0) {
    const part = disjunctions > 0 ? 'disjunctions' : 'integer variables or logic';
    throw new NotApplicableError(`the solver takes no ${part}`, 'Choose branch-and-bound');
  }
  if (complements === 0)
    throw new NotApplicableError('the model has no complementarity constraints', 'Choose interior-point');
}

/** A bound of the rewritten model holds for the user's only if no solution was lost on the way. */
function provedFor({ original }: Reformulation, bound: number): number {
  return keepsEverySolution(original) ? bound : -Infinity;
}

function claimOf(
  { finding, solution }: Finish,
  bound: number,
  gap: number,
  budget: Budget,
): Pick<Outcome, 'status' | 'reason'> {
  if (solution && finding.status === 'unbounded') return { status: 'unbounded' };
  if (solution && solution.objective - bound <= relativeGap(gap)(solution.objective)) return { status: 'optimal' };
  if (budget.isSpent) return { status: 'limit', reason: 'the time limit was reached or the run was aborted' };
  if (solution?.multipliers) return { status: 'local', reason: 'other branches of the pairs were not searched' };
  if (deniesPoint(finding.status)) {
    return { status: 'locally-infeasible', reason: 'the scheme ended on a branch of the pairs with no feasible point' };
  }
  return { status: 'failed', reason: finding.reason ?? 'the point of the last branch did not pass the check' };
}

export const scholtesRelaxation: Solver = {
  name: 'relaxation',
  async run(problem, options, budget) {
    requirePairsOnly(problem);
    const scheme = new RelaxationScheme(problem, options, budget);
    const root = await scheme.solveRoot();
    const bound = provedFor(problem, root.bound);
    if (bound === Infinity) return { status: 'infeasible', iterations: scheme.iterations };

    const { best, end } = await scheme.search();
    const claim = claimOf(best, bound, options.gap ?? DEFAULT_GAP, budget);
    const sign = objectiveSignOf(problem.original);
    const { x = end, terms, multipliers, objective = Infinity } = best.solution ?? {};
    return {
      ...claim,
      x,
      terms,
      multipliers,
      bound: claim.status === 'optimal' ? sign * Math.min(bound, objective) : undefined,
      relaxation: sign * root.objective,
      iterations: scheme.iterations,
    };
  },
};

/**
 * Each choice of terms can be a local optimum of the complementarity formulation, so no local scheme is sure to leave a
 * poor one. This tree starts from the scheme's point, and splits on a violated pair into a = 0 and b = 0.
 */
export const pairBranchAndBound: Solver = {
  name: nonlinearBranchAndBound.name,
  async run(problem, options, budget) {
    requirePairsOnly(problem);
    const search = new Search(switchedPairs(problem), options, budget);
    const scheme = new RelaxationScheme(
      problem,
      options,
      budget.child({ timeLimit: SCHEME_SHARE * budget.secondsLeft }),
    );
    search.offer((await scheme.search()).best);
    const { bound, isLimit } = await searchTree(search);
    const outcome = search.outcome({ bound: provedFor(problem, bound), isLimit });
    return { ...outcome, iterations: outcome.iterations + scheme.iterations };
  },
};
