/**
 * Branch and bound over continuous relaxations. A node keeps only a proved bound. Where nothing is proved, the search
 * may still leave a node out because of its local optimum, and the result is then no more than `local`.
 */
import { clampToBox } from '../../linalg/vectors.js';
import { branchAndBound, type Branch, type Expansion } from '../branch-and-bound.js';
import type { Finding } from '../continuous/continuous-solver.js';
import type { PrimalDualPoint } from '../nonlinear/program.js';
import type { Solver } from '../solver.js';
import { Branching, type Split } from './branching.js';
import type { Box } from './node-limits.js';
import { Search, type Ending } from './search.js';

/** The split that made a node. With those above it, it gives the node's bounds. */
interface Step {
  readonly above?: Step;
  readonly split: Split;
  readonly isUp: boolean;
}

interface Node {
  readonly step?: Step;
  /** The nearest solution above it, and that of its parent if there was one. */
  readonly warmStart?: PrimalDualPoint;
  readonly parentObjective: number;
  /** How many nodes in a row above it had no solution. */
  readonly unsolved: number;
}

/** While the tree has fewer nodes and the model no more discrete variables, no node is left out without a proof. */
const THOROUGH_NODES = 300;
const THOROUGH_INTEGERS = 16;
/** Past that, a node without a solution is split only until so many levels have had none. */
const MOST_UNSOLVED_LEVELS = 2;

const EMPTY: Expansion<Node> = { bound: Infinity, children: [] };

function hasFeasiblePoint({ solution, status }: Finding): boolean {
  return solution !== undefined || status === 'unbounded';
}

class Tree {
  private readonly branching: Branching;
  private readonly isSmall: boolean;

  constructor(private readonly search: Search) {
    this.branching = new Branching(search.program, search.choices);
    this.isSmall = this.branching.freeIntegers(search.program).length <= THOROUGH_INTEGERS;
  }

  async expand(node: Node): Promise<Expansion<Node>> {
    const { search, branching } = this;
    search.nodes++;
    const limits = search.limits.within(this.boxOf(node), node.step !== undefined);
    if (!limits) return EMPTY;
    search.relaxations.forgetCuts();
    const attempt = { warmStart: node.warmStart, cutoff: search.incumbent.cutoff, isOneOfMany: true };
    const finding = await (node.step ? search.relaxations.solve(limits, attempt, search.quiet) : search.solveRoot());
    if (node.step) branching.record(node.step.split, node.step.isUp, finding.objective - node.parentObjective);
    const { bound } = finding;
    if (bound >= search.incumbent.cutoff || search.quiet.isSpent) return { bound, children: [] };

    // At the root the limits are those of the relaxation, and may be fractional.
    const box = node.step ? limits : search.program;
    const x = this.pointOf(finding, node, box);
    const isLeaf = branching.freeIntegers(box).length === 0;
    const separating = hasFeasiblePoint(finding) ? branching.separate(box, x) : undefined;
    const candidate = finding.solution && separating ? branching.withFittingTerms(box, x) : x;
    const finished =
      candidate && (finding.solution || finding.diverged || isLeaf)
        ? await search.finish(candidate, finding.diverged ? finding.x : undefined)
        : undefined;
    // A leaf is a piece of the model itself. Its point may lie on a boundary, and be finished in the other term.
    if (isLeaf && finding.status === 'unbounded' && search.incumbent.point)
      search.declareUnbounded(search.incumbent.point);
    if (isLeaf && finished) return this.leave(finished, bound);
    const split = this.isWorthSplitting(finding, node) ? (separating ?? branching.divide(box, x)) : undefined;
    return split ? { bound, children: this.childrenOf(node, split, finding) } : this.leave(finding, bound);
  }

  private leave(finding: Finding, known: number): Expansion<Node> {
    const bound = Math.max(known, finding.bound);
    const hasFailed = finding.status === 'failed' || finding.status === 'limit' || finding.status === 'unbounded';
    if (hasFailed && bound < this.search.incumbent.cutoff && !this.search.failure?.diverged)
      this.search.failure = finding;
    return { bound, children: [] };
  }

  private isWorthSplitting(finding: Finding, node: Node): boolean {
    const { incumbent, nodes, choices, relaxations, program } = this.search;
    const isEarly = nodes <= THOROUGH_NODES;
    if (finding.solution) return finding.objective < incumbent.cutoff || (isEarly && this.isSmall);
    // Until its terms are chosen, a disjunctive model may well be unbounded.
    if (finding.diverged && node.unsolved < choices.reduce((count, { terms }) => count + terms.length, 0)) return true;
    const isPatient = isEarly && (this.isSmall || !incumbent.point || relaxations.convexity.isConvex);
    return node.unsolved < (isPatient ? Math.max(program.lower.length, THOROUGH_INTEGERS) : MOST_UNSOLVED_LEVELS);
  }

  private boxOf({ step }: Node): Box {
    const [lower, upper] = [this.search.program.lower.slice(), this.search.program.upper.slice()];
    for (let each = step; each; each = each.above) {
      const { column, below } = each.split;
      if (each.isUp) lower[column] = Math.max(lower[column], below + 1);
      else upper[column] = Math.min(upper[column], below);
    }
    return { lower, upper };
  }

  /** The node's solution, or else the best guess within its bounds. */
  private pointOf(finding: Finding, node: Node, box: Box): Float64Array {
    // Terms that are fitted to a point need one from this node, even where its search failed.
    const isUsable =
      hasFeasiblePoint(finding) || (this.search.form.hasFittedTerms && finding.x?.every(Number.isFinite));
    const guess = (isUsable ? finding.x : node.warmStart?.x) ?? this.search.program.start;
    return clampToBox(guess, box);
  }

  private childrenOf(node: Node, split: Split, { solution, objective }: Finding): Branch<Node>[] {
    const inherited = {
      warmStart: solution ?? node.warmStart,
      parentObjective: objective,
      unsolved: solution ? 0 : node.unsolved + 1,
    };
    return [split.isUpFirst, !split.isUpFirst].map((isUp) => ({
      node: { ...inherited, step: { above: node.step, split, isUp } },
    }));
  }
}

/** Another method, which gets its turn before each node and returns the bound that it has proved for the whole model. */
export type Companion = () => number | Promise<number>;

export async function searchTree(search: Search, companion: Companion = () => -Infinity): Promise<Ending> {
  const { incumbent, budget, program } = search;
  const tree = new Tree(search);
  let floor = Math.max(await companion(), program.model.objective ? -Infinity : 0);
  const expand = async (node: Node, bound: number): Promise<Expansion<Node>> => {
    floor = Math.max(floor, await companion());
    return Math.max(floor, bound) >= incumbent.cutoff ? { bound: floor, children: [] } : tree.expand(node);
  };
  const roots = [{ node: { parentObjective: Infinity, unsolved: 0 }, bound: floor }];
  const result = await branchAndBound<Node>({ roots, incumbent, expand, order: 'diving' }, budget);
  return { bound: Math.max(floor, result.bound), isLimit: result.ending === 'limit' };
}

export const nonlinearBranchAndBound: Solver = {
  name: 'branch-and-bound',
  async run(problem, options, budget) {
    const search = new Search(problem, options, budget);
    return search.outcome(await searchTree(search));
  },
};
