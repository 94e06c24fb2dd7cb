/**
 * The relaxed dual (RD) of a box: minimize yObjective(y) + t over y and one more variable t, subject to the rows in y
 * alone, t >= each Lagrangian of the objective, and 0 >= each Lagrangian of an infeasible primal problem.
 */
import { compileFunctions } from '../../../../ad/compile/compile.js';
import { symbol } from '../../../../ad/graph.js';
import { add } from '../../../../ad/sum.js';
import type { BoxSearch } from '../boxes/box-search.js';
import type { ConvexSolver } from '../convex/convex-solver.js';
import { centreOf, extremesOf, type Affine, type Box } from '../convex/subproblem.js';
import type { Decomposition } from './decomposition.js';
import type { Lagrangian } from './lagrangian.js';

/** The Lagrangians of a node's ancestors, the youngest first. */
export interface Ancestry {
  readonly lagrangian: Lagrangian;
  readonly older?: Ancestry;
}

interface Underestimate extends Affine {
  readonly boundsObjective: boolean;
  /** On the box. */
  readonly most: number;
}

export class RelaxedDual {
  private readonly solver: ConvexSolver;

  constructor(
    private readonly search: BoxSearch,
    private readonly problem: Decomposition,
  ) {
    const { y, yRows, yObjective } = problem;
    const t = symbol('t');
    const variables = [...y.map((j) => search.model.reader.symbols[j]), t];
    const functions = compileFunctions([...yRows.map(({ body }) => body), add(yObjective, t)], variables);
    const isEquation = yRows.map((row) => row.isEquation);
    const isLinear = !functions.isLinearRow.includes(0);
    this.solver = search.solverFor({ functions, isEquation, isLinear });
  }

  /** The bound, and a point of the box whose y is where the bound is reached. */
  solveOn(box: Box, ancestry: Ancestry | undefined): { bound: number; point: Float64Array } {
    const { y } = this.problem;
    const [lower, upper] = [new Float64Array(y.length + 1), new Float64Array(y.length + 1)];
    for (let k = 0; k < y.length; k++) [lower[k], upper[k]] = [box.lower[y[k]], box.upper[y[k]]];
    const { underestimates, floor, ceiling } = underestimatesOn(box, { lower, upper }, ancestry);
    const point = centreOf(box);
    if (floor === -Infinity) return { bound: -Infinity, point };
    [lower[y.length], upper[y.length]] = [floor, ceiling + (ceiling - floor)];
    const cuts = underestimates
      .filter(({ boundsObjective, most }) => most > (boundsObjective ? floor : 0))
      .map(({ slopes, offset, boundsObjective }) => ({ slopes: [...slopes, boundsObjective ? -1 : 0], offset }));
    const result = this.solver.solve({ lower, upper, cuts }, this.search.nextGoal(this.problem.connected.length > 0));
    for (let k = 0; result.point && k < y.length; k++) point[y[k]] = result.point[k];
    return { bound: result.bound, point };
  }
}

/** The greatest of the objective's underestimates lies between `floor` and `ceiling` all over the box. */
function underestimatesOn(
  box: Box,
  yBox: Box,
  ancestry: Ancestry | undefined,
): { underestimates: Underestimate[]; floor: number; ceiling: number } {
  const underestimates: Underestimate[] = [];
  let [floor, ceiling] = [-Infinity, -Infinity];
  for (let link = ancestry; link; link = link.older) {
    const { boundsObjective } = link.lagrangian;
    const affine = link.lagrangian.underestimateOn(box);
    if (!affine) continue;
    const [least, most] = extremesOf(affine, yBox);
    underestimates.push({ slopes: affine.slopes, offset: affine.offset, boundsObjective, most });
    if (boundsObjective) [floor, ceiling] = [Math.max(floor, least), Math.max(ceiling, most)];
  }
  return { underestimates, floor, ceiling };
}
