/**
 * The GOP algorithm of Floudas and Visweswaran for biconvex models, in the form of McDonald and Floudas (1994),
 * section 3.5: primal problems give upper bounds, and relaxed duals on boxes of y give lower ones.
 */
import type { Sym } from '../../../../ad/graph.js';
import { sub } from '../../../../ad/sum.js';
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
import { propagate } from '../boxes/propagation.js';
import { copyOf, isWellInside, middleOf, shareOf, splitAt, widestFirst } from '../boxes/splitting.js';
import { clampedTo, type Box } from '../convex/subproblem.js';
import { decompose, type Decomposition } from './decomposition.js';
import { checkBiconvex, findY, partitionOf } from './partition.js';
import { Primal } from './primal.js';
import { RelaxedDual, type Ancestry } from './relaxed-dual.js';

export interface GopSettings {
  /**
   * The y variables: those that the primal problem holds fixed, and whose space is split. All others are x.
   * Where the nonconvex terms have two variables each, a partition is found without it.
   */
  readonly partition?: readonly (Sym | string)[];
}

/** An iteration splits in at most this many variables, so that it makes at most 64 parts. */
const MOST_HYPERPLANES = 6;
/** A variable is not split while another keeps this many times as much of its first width. */
const MOST_ASPECT = 10;
/** A box that cannot be split is given up after this many more Lagrangians. */
const MOST_UNSPLIT_ITERATIONS = 200;

interface Node {
  readonly box: Box;
  /** Its y solves the box's relaxed dual; at the root, it is the start. */
  readonly point: Float64Array;
  readonly ancestry?: Ancestry;
  /** How many iterations in a row have left this box whole. */
  readonly unsplit: number;
}

export async function runGop(
  model: Model,
  settings: SearchSettings & GopSettings,
  budget: Budget,
): Promise<SearchOutcome> {
  const stated = settings.partition?.map((variable) => model.indexOf(variable));
  return searchBoxes(model, settings, budget, (search) => {
    const partition = partitionOf(search.model, stated ?? findY(search.model));
    const isAssumed = checkBiconvex(search.model, partition, settings.assumeConvex ?? false);
    return new Gop(search, decompose(search.model, partition), isAssumed);
  });
}

class Gop implements BoxMethod<Node> {
  readonly root: Node;
  readonly mostParts: number;
  private readonly primal: Primal;
  private readonly relaxedDual: RelaxedDual;

  constructor(
    private readonly search: BoxSearch,
    private readonly problem: Decomposition,
    readonly isAssumed: boolean,
  ) {
    const { box, program } = search.model;
    this.root = { box, point: clampedTo(box, program.start), unsplit: 0 };
    this.mostParts = 2 ** Math.min(MOST_HYPERPLANES, problem.connected.length);
    this.primal = new Primal(search, problem);
    this.relaxedDual = new RelaxedDual(search, problem);
  }

  async iterate(node: Node): Promise<Part<Node>[] | undefined> {
    if (node.unsplit > MOST_UNSPLIT_ITERATIONS) return undefined;
    const { point, lagrangians } = this.primal.solveAt(node.point);
    this.search.best.consider(point);
    await this.search.best.improveFrom(point);
    const ancestry = lagrangians.reduce<Ancestry | undefined>(
      (older, lagrangian) => ({ lagrangian, older }),
      node.ancestry,
    );
    const boxes = this.partition(node);
    const unsplit = boxes.length > 1 ? 0 : node.unsplit + 1;
    return boxes
      .filter((box) => this.tighten(box))
      .map((box) => {
        const { bound, point } = this.relaxedDual.solveOn(box, ancestry);
        return { bound, node: { box, point, ancestry, unsplit } };
      });
  }

  /** The tighter the bounds of x, the tighter the Lagrangians: section 3.4.2. False if the box holds no better point. */
  private tighten(box: Box): boolean {
    const { best, model } = this.search;
    const conditions = this.problem.curvedInX.flatMap((row) => {
      if (row !== model.objective) return row;
      return best.point ? { body: sub(row.body, best.objective), isEquation: false } : [];
    });
    return this.search.tighten(box) && (conditions.length === 0 || propagate(box, model.reader.symbols, conditions));
  }

  /**
   * Through the point in each connected variable, so that every qualifying constraint keeps its sign in each part.
   * A point near a face gets no hyperplane there. Boxes must shrink in every variable for the bounds to converge,
   * so the widest is halved when the points keep missing it.
   */
  private partition({ box, point, unsplit }: Node): Box[] {
    const share = (j: number): number => shareOf(j, box, this.root.box);
    const [widest, ...others] = widestFirst(this.problem.connected, box, this.root.box);
    if (widest === undefined) return [copyOf(box)];
    const planes = [widest, ...others]
      .filter((j) => isWellInside(box, j, point[j]) && share(j) * MOST_ASPECT >= share(widest))
      .map((j): [number, number] => [j, point[j]]);
    const isNeglected = planes.length === 0 ? unsplit > 0 : share(planes[0][0]) * 2 < share(widest);
    if (isNeglected) planes.unshift([widest, middleOf(box, widest)]);
    return planes
      .slice(0, MOST_HYPERPLANES)
      .reduce((boxes, [j, value]) => boxes.flatMap((part) => splitAt(part, j, value)), [copyOf(box)]);
  }
}
