/** What GOP and Falk-Soland share: the tree of boxes, its limits, the record of bounds, and the claim at the end. */
import type { Model } from '../../../../formulations/model/model.js';
import { branchAndBound, relativeGap, type Branch, type Expansion, type TreeResult } from '../../branch-and-bound.js';
import type { Budget, Progress } from '../../budget.js';
import { loadLinearBackend } from '../../linear/backend.js';
import type { LinearBackend } from '../../linear/program.js';
import { multipliersOf } from '../../model-program.js';
import type { Outcome, SolverOptions } from '../../solver.js';
import { ConvexSolver } from '../convex/convex-solver.js';
import type { Box, ConvexFunctions, Goal } from '../convex/subproblem.js';
import { BestPoint, type LocalSearch } from './best-point.js';
import { boxModel, type BoxedModel } from './boxed-model.js';

const DEFAULT_GAP = 1e-4;
const DEFAULT_MAX_SUBPROBLEMS = 500_000;
/** Subproblems are solved to this share of the gap. */
const SUBPROBLEM_SHARE = 0.05;
const LEAST_TOLERANCE = 1e-13;

export interface BoxSearchOptions extends Pick<SolverOptions, 'lp' | 'gap' | 'maxIterations'> {
  /** Take your word for the convexity that the expressions do not show. The bound is then only as good as your word. */
  readonly assumeConvex?: boolean;
  /** Whether a local solver improves the upper bound. True by default. */
  readonly localSearch?: boolean;
}

/** What only the project's own callers set. */
export interface SearchSettings extends Omit<BoxSearchOptions, 'localSearch'> {
  readonly localSearch?: boolean | LocalSearch;
  /** In place of the relative `gap`. */
  readonly absoluteGap?: number;
  /** Without `maxIterations`, the search gets as many iterations as may need this many relaxations. */
  readonly maxSubproblems?: number;
}

export interface SearchOutcome extends Outcome {
  /** The bounds after each iteration, in the sense of the objective as written. */
  readonly history: readonly Progress[];
}

export interface Part<Node> {
  readonly node: Node;
  readonly bound: number;
}

export interface BoxMethod<Node> {
  readonly root: Node;
  /** The most parts that one iteration makes. */
  readonly mostParts: number;
  /** Whether any convexity was taken on the user's word. */
  readonly isAssumed: boolean;
  /**
   * Splits a node and bounds its parts, leaving out any that holds no better point.
   * Undefined if splitting cannot help.
   */
  iterate(node: Node): Promise<Part<Node>[] | undefined>;
}

const OUT_OF_TIME = 'the search ran out of time, or was stopped';

/** Searches a model with the method that `methodFor` sets up, or refuses to. */
export async function searchBoxes<Node>(
  model: Model,
  settings: SearchSettings,
  budget: Budget,
  methodFor: (search: BoxSearch) => BoxMethod<Node>,
): Promise<SearchOutcome> {
  const lp = await loadLinearBackend(settings.lp);
  const boxed = boxModel(model, lp, budget);
  if (typeof boxed === 'string') {
    const reason = boxed === 'limit' ? OUT_OF_TIME : 'the constraints cannot hold within the bounds';
    return { status: boxed, reason, iterations: 0, history: [] };
  }
  const search = new BoxSearch(boxed, settings, lp, budget);
  return search.run(methodFor(search));
}

export class BoxSearch {
  readonly best: BestPoint;
  private subproblems = 0;
  private readonly allowance: (objective: number) => number;

  constructor(
    readonly model: BoxedModel,
    private readonly settings: SearchSettings,
    private readonly lp: LinearBackend,
    private readonly budget: Budget,
  ) {
    const { gap = DEFAULT_GAP, absoluteGap, localSearch = true } = settings;
    this.allowance = absoluteGap === undefined ? relativeGap(gap) : () => absoluteGap;
    this.best = new BestPoint(model.program, this.allowance, localSearch, budget);
  }

  solverFor(functions: ConvexFunctions): ConvexSolver {
    return new ConvexSolver(functions, this.lp, this.budget);
  }

  /** The accuracy that a subproblem needs. */
  get tolerance(): number {
    const objective = this.best.point ? this.best.objective : 0;
    return Math.max(SUBPROBLEM_SHARE * this.allowance(objective), relativeGap(LEAST_TOLERANCE)(objective));
  }

  /** Counts a relaxation, and says when its solver may stop. */
  nextGoal(canSplit: boolean): Goal {
    this.subproblems++;
    return { cutoff: this.best.cutoff, tolerance: this.tolerance, canSplit };
  }

  /** Shrinks a box in place. False if it holds no feasible point as good as the best. */
  tighten(box: Box): boolean {
    return this.model.tightener.tighten(box, this.best.objective);
  }

  async run<Node>(method: BoxMethod<Node>): Promise<SearchOutcome> {
    const { best, budget } = this;
    const { maxSubproblems = DEFAULT_MAX_SUBPROBLEMS } = this.settings;
    const { maxIterations = Math.ceil(maxSubproblems / method.mostParts) } = this.settings;
    const { objectiveSign, start } = this.model.program;
    const history: Progress[] = [];
    const record = ({ iteration, objective, bound = -Infinity }: Progress): void => {
      history.push({ iteration, objective: objective && objectiveSign * objective, bound: objectiveSign * bound });
      budget.report(history[history.length - 1]);
    };
    const expand = async (node: Node | undefined, bound: number): Promise<Expansion<Node | undefined>> => {
      const parts = node && (await method.iterate(node));
      await best.polish();
      if (!parts) return { bound, children: [] };
      const children = fathom(parts, best.cutoff);
      return { bound: children.length > 0 ? bound : Infinity, children };
    };
    best.consider(start);
    const search = { roots: [{ node: method.root }], incumbent: best, expand, maxNodes: maxIterations };
    const tree = await branchAndBound(search, budget.child({ onProgress: record }));
    const { status, reason } = this.claim(tree);
    return {
      status,
      reason: method.isAssumed ? `${reason}; convexity was assumed, not proved` : reason,
      x: best.point,
      bound: objectiveSign * tree.bound,
      multipliers: best.polished && multipliersOf(this.model.program, best.polished),
      iterations: tree.nodes,
      nodes: this.subproblems,
      history,
    };
  }

  private claim({ ending, nodes }: TreeResult): Pick<Outcome, 'status' | 'reason'> {
    const { gap = DEFAULT_GAP, absoluteGap } = this.settings;
    if (ending === 'closed') {
      if (!this.best.point) return { status: 'infeasible', reason: 'no part of the box holds a feasible point' };
      return { status: 'optimal', reason: `global within a gap of ${absoluteGap ?? gap}` };
    }
    if (ending === 'unsettled') {
      return { status: 'limit', reason: 'the gap is still open in a box that splitting no longer helps' };
    }
    return {
      status: 'limit',
      reason: this.budget.isSpent ? OUT_OF_TIME : `the search reached its limit of ${nodes} iterations`,
    };
  }
}

/** Of the parts whose bound has reached the cutoff, only the least bound is kept. */
function fathom<Node>(parts: readonly Part<Node>[], cutoff: number): Branch<Node | undefined>[] {
  const open = parts.filter(({ bound }) => bound < cutoff);
  const least = Math.min(...parts.map(({ bound }) => (bound < cutoff ? Infinity : bound)));
  return least < Infinity ? [...open, { node: undefined, bound: least }] : open;
}
