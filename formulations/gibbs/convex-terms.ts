/** The convex terms from which McDonald and Floudas (1994) build both of their formulations. */
import { div, dot, log, mul } from '../../ad/functions.js';
import type { Expr } from '../../ad/graph.js';
import { sum } from '../../ad/sum.js';

/** n ln(n / u). For positive n and u it is convex in both together (the paper's Property 3.2). */
export function relativeEntropy(amount: Expr, total: Expr): Expr {
  return mul(amount, log(div(amount, total)));
}

/** sum_i n_i (formation_i + ln(n_i / N)), the G/RT of an ideal phase, with each term plainly convex. */
export function convexIdealEnergy(formation: readonly number[], moles: readonly Expr[]): Expr {
  const total = sum(moles);
  return sum(
    dot(formation, moles),
    moles.map((amount) => relativeEntropy(amount, total)),
  );
}
