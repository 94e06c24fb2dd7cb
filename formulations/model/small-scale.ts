/** An absolute tolerance lets any point pass 1e-8 x = 2e-8. These tests go by a statement's own scale. */
import { gradient } from '../../ad/differentiate.js';
import { evaluateAll } from '../../ad/evaluate.js';
import type { Expr, Sym } from '../../ad/graph.js';
import { symbolsOf } from '../../ad/traverse.js';
import type { Variable } from './types.js';
import type { Bounds } from './values.js';

const RELATIVE_TOLERANCE = 1e-3;

export function isNegligible(amount: number, scale: number): boolean {
  return !(amount > RELATIVE_TOLERANCE * scale);
}

/** How far a variable may move: max(1, its size), but no further than its bounds lie apart. */
export function reachOf(value: number, lower: number, upper: number): number {
  return Math.min(upper > lower ? upper - lower : Infinity, Math.max(1, Math.abs(value)));
}

/** The scale that expressions have at a point through their variables, even where all their terms vanish. */
export class Slopes {
  private reaches?: Map<Sym, number>;

  constructor(
    private readonly variables: readonly Variable[],
    private readonly bounds: Bounds,
    private readonly point: ReadonlyMap<Sym, number>,
  ) {}

  /** The largest first-order change as one variable moves by its reach. NaN if a slope is undefined. */
  largestChange(expr: Expr): number {
    const { bounds, point } = this;
    const reaches = (this.reaches ??= new Map(
      this.variables.map(({ symbol }, j) => [
        symbol,
        reachOf(point.get(symbol) ?? 0, bounds.lower[j], bounds.upper[j]),
      ]),
    ));
    const moving = symbolsOf(expr).filter((each) => reaches.has(each));
    return evaluateAll(gradient(expr, moving), point).reduce(
      (largest, slope, j) => Math.max(largest, Math.abs(slope * (reaches.get(moving[j]) ?? 0))),
      0,
    );
  }
}
