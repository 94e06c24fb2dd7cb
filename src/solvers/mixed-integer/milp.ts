/** Linear models, with or without integers, through the linear back-end. */
import { outcomeOf } from '../continuous/outcome.js';
import { isLinear, linearProgramOf, hasFreeIntegers } from '../model-program.js';
import type { Solver } from '../solver.js';
import { refuseDisjunctions } from './form.js';
import { Search, type Ending } from './search.js';
import { searchTree } from './tree.js';

async function solveMixedLinear(search: Search): Promise<Ending> {
  const { program, mixedLinear, incumbent, budget } = search;
  const linear = linearProgramOf(program);

  if ((await search.solveRoot()).status === 'infeasible') return { bound: Infinity, isLimit: false };
  const result = await mixedLinear.solve(linear, budget);
  if (result.status === 'infeasible') return { bound: Infinity, isLimit: false };
  if (result.x) await search.finish(result.x);
  if (result.status === 'unbounded' && incumbent.point) search.declareUnbounded(incumbent.point);
  budget.report({ iteration: mixedLinear.nodes, objective: incumbent.objective, bound: result.bound });
  const isLimit = result.status === 'limit';
  return isLimit || result.bound >= incumbent.cutoff
    ? { bound: result.bound, isLimit }
    : searchTree(search, () => result.bound);
}

export const milp: Solver = {
  name: 'milp',
  async run(problem, options, budget) {
    refuseDisjunctions(problem);
    const search = new Search(problem, options, budget);
    const { program, relaxations } = search;
    const isPlain = problem.model === problem.original && problem.model.rules.length === 0;
    if (!isPlain || hasFreeIntegers(program)) return search.outcome(await solveMixedLinear(search));
    // Refuses a program that is not linear.
    linearProgramOf(program);
    return outcomeOf(problem.model, relaxations, await relaxations.solve(program, {}, search.quiet));
  },
};

/** A solver that uses the method on a nonlinear program, and leaves a linear one to the back-end. */
export function nonlinearSolver(name: string, method: (search: Search) => Promise<Ending>): Solver {
  return {
    name,
    handsOverTo: milp.name,
    async run(problem, options, budget) {
      refuseDisjunctions(problem);
      const search = new Search(problem, options, budget);
      return search.outcome(await (isLinear(search.program) ? solveMixedLinear : method)(search));
    },
  };
}
