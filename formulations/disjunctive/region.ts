/** What is known of where the symbols lie, and how constraints narrow it. */
import { nodeRange } from '../../ad/evaluate.js';
import type { Expr, Sum, Sym } from '../../ad/graph.js';
import { ENTIRE, add, divide, intersect, interval, isEmpty } from '../../ad/interval/arithmetic.js';
import { multiply, subtract, type Interval } from '../../ad/interval/arithmetic.js';
import { fold, foldNodes, orderGraph } from '../../ad/traverse.js';
import { FEASIBILITY_TOLERANCE } from '../model/tally.js';
import type { Side } from '../model/parts.js';
import { operandRanges } from './inverse-ranges.js';

export type Condition = Pick<Side, 'residual' | 'isEquality'>;

const MOST_SWEEPS = 8;
/** Another sweep follows only if a range lost this share of its width. */
const WORTHWHILE_GAIN = 0.02;
/** A derived bound beyond this is of no use as a number. */
const LARGEST_BOUND = 1e15;
const INTEGER_SLACK = 1e-6;
const LONGEST_REMEMBERED_SUM = 16;

/** The same text for sums that are multiples of each other but for their offsets, and this sum's multiple. */
function directionOf({ operands, coefficients }: Sum): { key: string; factor: number } | undefined {
  if (operands.length < 2 || operands.length > LONGEST_REMEMBERED_SUM) return undefined;
  const order = operands.map((_, i) => i).sort((i, j) => operands[i].id - operands[j].id);
  const factor = coefficients[order[0]];
  return { key: order.map((i) => `${operands[i].id}*${coefficients[i] / factor}`).join(), factor };
}

/** Removes what outward rounding added to a short decimal. */
function tidy(value: number): number {
  const short = Number(value.toPrecision(13));
  return Math.abs(short - value) <= Math.min(1e-10, 1e-14 * Math.abs(value)) ? short : value;
}

/** A box, with limits on some sums. A region inside another stores only what it adds. */
export class Region {
  /** The ranges that this region has narrowed or added. */
  readonly own = new Map<Sym, Interval>();
  private readonly sums = new Map<string, Interval>();
  private hasGained = false;

  constructor(
    private readonly outer: Region | ReadonlyMap<Sym, Interval>,
    private readonly discrete: ReadonlySet<Sym> = outer instanceof Region ? outer.discrete : new Set(),
  ) {}

  get(symbol: Sym): Interval {
    return this.own.get(symbol) ?? this.outer.get(symbol) ?? ENTIRE;
  }

  get isNarrowed(): boolean {
    return this.own.size + this.sums.size > 0;
  }

  /** The box alone, for the evaluators. */
  readonly box = (symbol: Sym): Interval => this.get(symbol);

  /** The range of a symbol, or the limits that constraints put on a sum. */
  readonly known = (node: Expr): Interval | undefined => {
    if (node.kind === 'symbol') return this.get(node);
    const direction = node.kind === 'sum' && this.limitsSums ? directionOf(node) : undefined;
    const limits = direction && this.limitsOf(direction.key);
    if (node.kind !== 'sum' || !direction || !limits) return undefined;
    return add(multiply(limits, interval(direction.factor)), interval(node.offset));
  };

  rangeOf(expr: Expr): Interval {
    return fold<Interval>([expr], (node, operands) => this.rangeOfNode(node, operands))[0];
  }

  /** Narrows the region to where the conditions may hold. False if they are proved to hold nowhere in it. */
  impose(conditions: readonly Condition[]): boolean {
    for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      this.hasGained = false;
      if (!conditions.every((condition) => this.revise(condition))) return false;
      if (!this.hasGained) break;
    }
    return true;
  }

  /** Intersects a symbol's range with `limits`, and says whether that gained much. */
  narrow(symbol: Sym, limits: Interval): boolean {
    const old = this.get(symbol);
    if (isEmpty(limits) || (limits.lower <= old.lower && limits.upper >= old.upper)) return false;
    const isDiscrete = this.discrete.has(symbol);
    const least = isDiscrete ? Math.ceil(limits.lower - INTEGER_SLACK) + 0 : tidy(limits.lower);
    const most = isDiscrete ? Math.floor(limits.upper + INTEGER_SLACK) : tidy(limits.upper);
    // Limits that miss the range leave its nearest end, where the next sweep measures the violation.
    const clamp = (value: number): number => Math.min(old.upper, Math.max(old.lower, value));
    const lower = Math.abs(least) < LARGEST_BOUND ? clamp(least) : old.lower;
    const upper = Math.abs(most) < LARGEST_BOUND ? Math.max(lower, clamp(most)) : old.upper;
    this.own.set(symbol, interval(lower, upper));
    const width = old.upper - old.lower;
    const noticeable =
      WORTHWHILE_GAIN * (width < Infinity ? width : Math.max(1, Math.min(Math.abs(lower), Math.abs(upper))));
    const isGain = lower - old.lower > noticeable || old.upper - upper > noticeable;
    this.hasGained ||= isGain;
    return isGain;
  }

  private get limitsSums(): boolean {
    return this.sums.size > 0 || (this.outer instanceof Region && this.outer.limitsSums);
  }

  private limitsOf(key: string): Interval | undefined {
    return this.sums.get(key) ?? (this.outer instanceof Region ? this.outer.limitsOf(key) : undefined);
  }

  private rangeOfNode(node: Expr, operands: readonly Interval[]): Interval {
    const range = nodeRange(node, operands, this.box);
    const narrow = node.kind === 'sum' ? intersect(range, this.known(node) ?? ENTIRE) : range;
    return isEmpty(narrow) ? range : narrow;
  }

  /** One pass up the residual's graph for the ranges of its nodes, and one down for what the condition leaves of them. */
  private revise({ residual, isEquality }: Condition): boolean {
    const graph = orderGraph([residual]);
    const ranges = foldNodes<Interval>(graph, (node, operands) => this.rangeOfNode(node, operands));
    const [root] = graph.roots;
    const { lower, upper } = ranges[root];
    if (lower > FEASIBILITY_TOLERANCE || (isEquality && upper < -FEASIBILITY_TOLERANCE)) return false;
    const allowed = interval(isEquality ? 0 : -Infinity, 0);
    if (residual.kind === 'sum') this.remember(residual, allowed);

    const required = new Map([[root, allowed]]);
    for (let i = root; i >= 0; i--) {
      const [node, value] = [graph.nodes[i], required.get(i)];
      if (!value || isEmpty(intersect(value, ranges[i]))) continue;
      if (node.kind === 'symbol') this.narrow(node, value);
      const places = graph.operands.slice(graph.operandStart[i], graph.operandStart[i + 1]);
      const operands = places.map((place) => ranges[place]);
      operandRanges(node, intersect(value, ranges[i]), operands).forEach((limits, k) => {
        required.set(places[k], intersect(limits, required.get(places[k]) ?? ENTIRE));
      });
    }
    return true;
  }

  private remember(sum: Sum, allowed: Interval): void {
    const direction = directionOf(sum);
    if (!direction) return;
    const limits = divide(subtract(allowed, interval(sum.offset)), interval(direction.factor));
    const joint = intersect(limits, this.limitsOf(direction.key) ?? ENTIRE);
    if (!isEmpty(joint)) this.sums.set(direction.key, joint);
  }
}
