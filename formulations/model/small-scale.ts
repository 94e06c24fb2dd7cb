/** An absolute tolerance lets any point pass 1e-8 x = 2e-8. These tests go by a statement's own scale. */
import { gradient, jacobian } from '../../ad/differentiate.js';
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

type Reaches = ReadonlyMap<Sym, number>;

/** An expression that is 0 at the point, and the size of its largest term there. */
export interface Equation {
  readonly residual: Expr;
  readonly size: number;
}

/** The scale that expressions have at a point through their variables, even where all their terms vanish. */
export class Slopes {
  private known?: Reaches;

  constructor(
    private readonly variables: readonly Variable[],
    private readonly bounds: Bounds,
    private readonly point: ReadonlyMap<Sym, number>,
  ) {}

  private get reaches(): Reaches {
    const { bounds, point } = this;
    return (this.known ??= new Map(
      this.variables.map(({ symbol }, j) => [
        symbol,
        reachOf(point.get(symbol) ?? 0, bounds.lower[j], bounds.upper[j]),
      ]),
    ));
  }

  /** The largest first-order change as one variable moves by its reach. NaN if a slope is undefined. */
  largestChange(expr: Expr, reaches = this.reaches): number {
    const moving = symbolsOf(expr).filter((each) => reaches.has(each));
    return evaluateAll(gradient(expr, moving), this.point).reduce(
      (largest, slope, j) => Math.max(largest, Math.abs(slope * (reaches.get(moving[j]) ?? 0))),
      0,
    );
  }

  /**
   * The reaches of the variables in these expressions, cut so that none changes an equation by over max(1, its size).
   * So 5 - v = 5e6 i tells that i is measured in millionths, though i has no bounds.
   */
  reachesUnder(equations: readonly Equation[], expressions: readonly Expr[]): Reaches {
    const moving = symbolsOf(expressions).filter((each) => this.reaches.has(each));
    const reaches = moving.map((each) => this.reaches.get(each) ?? 0);
    const entries = jacobian(
      equations.map(({ residual }) => residual),
      moving,
    );
    const slopes = evaluateAll(
      entries.map(({ value }) => value),
      this.point,
    );
    entries.forEach(({ row, column }, k) => {
      const limit = Math.max(1, equations[row].size) / Math.abs(slopes[k]);
      if (limit > 0 && limit < reaches[column]) reaches[column] = limit;
    });
    return new Map(moving.map((each, j) => [each, reaches[j]]));
  }
}
