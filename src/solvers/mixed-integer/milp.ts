/** Linear models, with or without integers, through the linear back-end. */
import { hasFreeIntegers, outcomeOf } from '../continuous/solvers.js';
import { loadLinearBackend } from '../linear/backend.js';
import { linearProgramOf } from '../model-program.js';
import type { Solver } from '../solver.js';
import { DEFAULT_GAP, Search, refuseDisjunctions, type Ending } from './search.js';
import { searchTree } from './tree.js';

export async function solveMixedLinear(search: Search): Promise<Ending> {
  const { program, options, incumbent, budget } = search;
  const linear = linearProgramOf(program);
  const lp = await loadLinearBackend(options.lp);
  if ((await search.solveRoot()).status === 'infeasible') return { bound: Infinity, isLimit: false };
  // Half the gap is left for the point to move when it is finished.
  const result = lp.solve(linear, {
    timeLimit: budget.isSpent ? 0 : budget.secondsLeft,
    gap: (options.gap ?? DEFAULT_GAP) / 2,
  });
  search.nodes += result.nodes ?? 0;
  search.iterations += result.iterations ?? 0;
  if (result.status === 'infeasible') return { bound: Infinity, isLimit: false };
  if (result.x) await search.finish(result.x);
  if (result.status === 'unbounded' && incumbent.point) search.declareUnbounded(incumbent.point);
  budget.report({ iteration: search.nodes, objective: incumbent.objective, bound: result.bound });
  const isLimit = result.status === 'limit';
  return isLimit || result.bound >= incumbent.cutoff
    ? { bound: result.bound, isLimit }
    : searchTree(search, result.bound);
}

export const milp: Solver = {
  name: 'milp',
  async run(problem, options, budget) {
    refuseDisjunctions(problem);
    const search = new Search(problem, options, budget);
    const { program, relaxations } = search;
    const isPlain = problem.model === problem.original && problem.model.rules.length === 0;
    if (!isPlain || hasFreeIntegers(program)) return search.outcome(await solveMixedLinear(search));
    linearProgramOf(program);
    return outcomeOf(problem.model, relaxations, await relaxations.solve(program, {}, search.quiet));
  },
};
