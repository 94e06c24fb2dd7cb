import { idealMinimum } from '../../../verify/duality.js';
import { add, div, exact, log, mul, type Interval } from '../../../verify/interval.js';
import type { Energy, Term } from '../../../verify/problem.js';

/**
 * A proved bound over the whole simplex that needs no cells. With each ratio a'x / b'x replaced by its range, what is
 * left is an ideal phase. It keeps the bound of a search that is stopped early within sight of the answer.
 */
export function crudeMinimum({ linear, terms }: Energy): number {
  const factors = terms.map(factorRange);
  const least = linear.map((entry, i) => terms.reduce((total, { w }, k) => add(total, mul(w[i], factors[k])), entry));
  const bound = idealMinimum({ linear: least, terms: [] });
  return Number.isNaN(bound) ? -Infinity : bound;
}

/** A ratio of linear forms takes its extremes at pure components. */
function factorRange({ a, b, isLogarithm }: Term): Interval {
  const ratios = a.map((entry, i) => div(entry, b[i]));
  const lo = Math.min(...ratios.map((ratio) => ratio.lo));
  const hi = Math.max(...ratios.map((ratio) => ratio.hi));
  return isLogarithm ? { lo: log(exact(lo)).lo, hi: log(exact(hi)).hi } : { lo, hi };
}
