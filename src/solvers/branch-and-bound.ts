/** The driver of every tree search. It minimizes, and knows nothing of what a node or a point is. */
import TinyQueue from 'tinyqueue';
import type { Budget } from './budget.js';

/** The best point so far. */
export class Incumbent<Point> {
  objective = Infinity;
  point?: Point;

  /** `allowance` gives how far below an objective a bound may stay for the search to count as finished. */
  constructor(private readonly allowance: (objective: number) => number) {}

  /** Keeps the point if it is the best, and says whether it was. */
  offer(objective: number, point: Point): boolean {
    if (!(objective < this.objective)) return false;
    [this.objective, this.point] = [objective, point];
    return true;
  }

  /** A region whose bound reaches this need not be searched. */
  get cutoff(): number {
    return Number.isFinite(this.objective) ? this.objective - this.allowance(this.objective) : this.objective;
  }
}

/** An allowance relative to max(1, |objective|). */
export function relativeGap(gap: number): (objective: number) => number {
  return (objective) => gap * Math.max(1, Math.abs(objective));
}

export interface Branch<Node> {
  readonly node: Node;
  /** A bound of its own, if one is known already. It inherits that of its parent in any case. */
  readonly bound?: number;
}

export interface Expansion<Node> {
  /** No point of the node is below this: Infinity if it has none, -Infinity if nothing was learnt. */
  readonly bound: number;
  /** They must cover the node, the most promising first. Without any, the node's bound stays part of the result. */
  readonly children: readonly Branch<Node>[];
}

export interface TreeSearch<Node> {
  readonly roots: readonly Branch<Node>[];
  /** `expand` offers its points to it. */
  readonly incumbent: Pick<Incumbent<unknown>, 'objective' | 'cutoff'>;
  /** Bounds and splits a node. `bound` is what is known of it so far. */
  expand(node: Node, bound: number): Expansion<Node> | Promise<Expansion<Node>>;
  /** `best-first` always takes the least bound. `diving` follows first children for as long as they look good. */
  readonly order?: 'best-first' | 'diving';
  readonly maxNodes?: number;
}

export interface TreeResult {
  /** `closed`: the bound reached the cutoff. `unsettled`: no node is left, but a leaf's bound is below the cutoff. */
  readonly ending: 'closed' | 'unsettled' | 'limit';
  /** Valid at every ending, and at most the incumbent's objective. Infinity means that there is no point. */
  readonly bound: number;
  readonly nodes: number;
}

/** A dive goes on while its bound is in this lower part of the span from the least bound to the cutoff. */
const DIVE_SPAN = 0.5;

interface Entry<Node> {
  readonly node: Node;
  readonly bound: number;
  readonly age: number;
}

/** The open nodes. Among equal bounds the youngest comes first, so that a flat tree is searched in depth. */
class Frontier<Node> {
  private readonly queue = new TinyQueue<Entry<Node>>([], (a, b) =>
    a.bound === b.bound ? b.age - a.age : a.bound - b.bound,
  );
  private next?: Entry<Node>;
  private added = 0;

  get bound(): number {
    return Math.min(this.queue.peek()?.bound ?? Infinity, this.next?.bound ?? Infinity);
  }

  /** With `diveBelow`, the first branch is taken next if its bound is low enough. */
  add(branches: readonly Branch<Node>[], inherited: number, diveBelow?: number): void {
    for (let k = branches.length - 1; k >= 0; k--) {
      const entry = { node: branches[k].node, bound: higher(inherited, branches[k].bound), age: this.added++ };
      const least = Math.min(this.bound, entry.bound);
      const dives = k === 0 && diveBelow !== undefined && entry.bound < diveBelow;
      if (dives && !(entry.bound - least > DIVE_SPAN * (diveBelow - least))) this.next = entry;
      else this.queue.push(entry);
    }
  }

  take(): Entry<Node> | undefined {
    const entry = this.next ?? this.queue.pop();
    this.next = undefined;
    return entry;
  }
}

/** A bound that is missing or NaN says nothing. */
function higher(known: number, found = -Infinity): number {
  return found > known ? found : known;
}

export async function branchAndBound<Node>(search: TreeSearch<Node>, budget: Budget): Promise<TreeResult> {
  const { incumbent, order = 'best-first', maxNodes = Infinity } = search;
  const frontier = new Frontier<Node>();
  frontier.add(search.roots, -Infinity);
  let leafBound = Infinity;
  let nodes = 0;
  const bound = (): number => Math.min(frontier.bound, leafBound, incumbent.objective);

  while (frontier.bound < incumbent.cutoff) {
    if (nodes >= maxNodes || (await budget.shouldStop())) return { ending: 'limit', bound: bound(), nodes };
    const entry = frontier.take();
    if (!entry) break;
    const expansion = await search.expand(entry.node, entry.bound);
    const nodeBound = higher(entry.bound, expansion.bound);
    if (expansion.children.length === 0 || nodeBound >= incumbent.cutoff) leafBound = Math.min(leafBound, nodeBound);
    else frontier.add(expansion.children, nodeBound, order === 'diving' ? incumbent.cutoff : undefined);
    const objective = incumbent.objective < Infinity ? incumbent.objective : undefined;
    budget.report({ iteration: ++nodes, objective, bound: bound() });
  }
  const ending = bound() >= incumbent.cutoff ? 'closed' : budget.isSpent ? 'limit' : 'unsettled';
  return { ending, bound: bound(), nodes };
}
