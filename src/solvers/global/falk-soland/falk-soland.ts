/**
 * The branch and bound of Falk and Soland for a convex function plus a separable concave one, as McDonald and Floudas
 * (1994) give it in section 4.2.3. Constraints may be of the same kind.
 */
import { checkCount } from '../../../../ad/option-checks.js';
import type { Model } from '../../../../formulations/model/model.js';
import type { Budget } from '../../budget.js';
import {
  type BoxSearch,
  searchBoxes,
  type BoxMethod,
  type Part,
  type SearchOutcome,
  type SearchSettings,
} from '../boxes/box-search.js';
import { copyOf, isWellInside, isWide, middleOf, splitAt, widestFirst } from '../boxes/splitting.js';
import type { ConvexSolver } from '../convex/convex-solver.js';
import { centreOf, clampedTo, type Box } from '../convex/subproblem.js';
import { separate, type Separation } from './separation.js';
import { Underestimator } from './underestimator.js';

export interface FalkSolandSettings {
  /** The paper's N_P: each iteration splits a box in this many variables, into up to 2^N_P parts. 1 by default. */
  readonly hyperplanes?: number;
}

const MOST_HYPERPLANES = 10;
/** Distances below this share of a subproblem's tolerance are not what keeps a box open. */
const NEGLIGIBLE_DISTANCE = 1e-3;

interface Node {
  readonly box: Box;
  /** The solution of the box's underestimating problem; at the root, the start. */
  readonly point: Float64Array;
}

export async function runFalkSoland(
  model: Model,
  settings: SearchSettings & FalkSolandSettings,
  budget: Budget,
): Promise<SearchOutcome> {
  const { hyperplanes = 1, assumeConvex = false } = settings;
  checkCount('the number of hyperplanes', hyperplanes, 1, MOST_HYPERPLANES);
  return searchBoxes(
    model,
    settings,
    budget,
    (search) => new FalkSoland(search, separate(search.model, assumeConvex), hyperplanes),
  );
}

class FalkSoland implements BoxMethod<Node> {
  readonly root: Node;
  readonly mostParts: number;
  readonly isAssumed: boolean;
  private readonly underestimator: Underestimator;
  private readonly solver: ConvexSolver;

  constructor(
    private readonly search: BoxSearch,
    separation: Separation,
    private readonly hyperplanes: number,
  ) {
    const { box, program } = search.model;
    this.root = { box, point: clampedTo(box, program.start) };
    this.underestimator = new Underestimator(search.model, separation);
    this.solver = search.solverFor(this.underestimator.convex);
    this.mostParts = 2 ** Math.min(hyperplanes, this.underestimator.variables.length);
    this.isAssumed = separation.isAssumed;
  }

  async iterate(node: Node): Promise<Part<Node>[] | undefined> {
    await this.search.best.improveFrom(node.point);
    return this.partition(node)?.map((box) => this.underestimate(box));
  }

  /** Through the point, in the variables whose secants are farthest off there. Failing that, in half. */
  private partition(node: Node): Box[] | undefined {
    const { box, point } = node;
    const { search, underestimator } = this;
    const distances = underestimator.distances(box, point);
    const [farthest, ...next] = underestimator.variables
      .filter((j) => isWide(box, j) && distances[j] > NEGLIGIBLE_DISTANCE * search.tolerance)
      .sort((i, j) => distances[j] - distances[i]);
    if (farthest !== undefined) {
      return this.splitFurther(splitAt(box, farthest, point[farthest]), next, point, this.hyperplanes - 1);
    }
    if (node === this.root) return this.tightened([copyOf(box)]);
    const [widest] = widestFirst(underestimator.variables, box, this.root.box);
    return widest === undefined ? undefined : this.tightened(splitAt(box, widest, middleOf(box, widest)));
  }

  /** Tightening comes first, so that a variable which a balance ties to an earlier one uses up no hyperplane. */
  private splitFurther(boxes: Box[], candidates: number[], point: Float64Array, hyperplanes: number): Box[] {
    return this.tightened(boxes).flatMap((box) => {
      const [j, ...rest] = hyperplanes > 0 ? candidates.filter((i) => isWellInside(box, i, point[i])) : [];
      return j === undefined ? [box] : this.splitFurther(splitAt(box, j, point[j]), rest, point, hyperplanes - 1);
    });
  }

  private tightened(boxes: Box[]): Box[] {
    return boxes.filter((box) => this.search.tighten(box));
  }

  private underestimate(box: Box): Part<Node> {
    const canSplit = this.underestimator.variables.some((j) => isWide(box, j));
    const { bound, point } = this.solver.solve(this.underestimator.on(box), this.search.nextGoal(canSplit));
    if (point) this.search.best.consider(point);
    return { bound, node: { box, point: point?.subarray(0, box.lower.length) ?? centreOf(box) } };
  }
}
