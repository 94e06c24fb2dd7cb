/** Narrows a box through the expression graph. It takes any function, and is far slower than the `Tightener`. */
import type { Expr, Sym } from '../../../../ad/graph.js';
import { interval } from '../../../../ad/interval/arithmetic.js';
import { Region } from '../../../../formulations/disjunctive/region.js';
import type { Box } from '../convex/subproblem.js';
import type { Expansion } from './terms.js';

/** body = 0, or body <= 0. */
export interface Condition {
  readonly body: Expr;
  readonly isEquation: boolean;
}

export type ExpandedCondition = Condition & Expansion;

/** Works in place. False if the conditions hold nowhere in the box. */
export function propagate({ lower, upper }: Box, symbols: readonly Sym[], conditions: readonly Condition[]): boolean {
  const region = new Region(new Map(symbols.map((symbol, j) => [symbol, interval(lower[j], upper[j])])));
  if (!region.impose(conditions.map(({ body, isEquation }) => ({ residual: body, isEquality: isEquation }))))
    return false;
  for (const [j, symbol] of symbols.entries()) ({ lower: lower[j], upper: upper[j] } = region.get(symbol));
  return true;
}
