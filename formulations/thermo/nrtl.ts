import { div, dot, exp, mul } from '../../ad/functions.js';
import type { Expr, Operand } from '../../ad/graph.js';
import { neg, sum } from '../../ad/sum.js';
import type { NrtlParameters } from './mixture-parameters.js';

/** NRTL's G_ij = exp(-alpha_ij tau_ij). */
export function nrtlWeight(alpha: Operand, tau: Operand): Expr {
  return exp(neg(mul(alpha, tau)));
}

/** The excess G/RT of Renon and Prausnitz: sum_i n_i (sum_j tau_ji G_ji n_j) / (sum_j G_ji n_j). */
export function nrtlExcess({ tau, G }: NrtlParameters<Operand>, moles: readonly Operand[]): Expr {
  return sum(
    moles.map((amount, i) => {
      const weights = G.map((row) => row[i]);
      const weightedTau = weights.map((weight, j) => mul(tau[j][i], weight));
      return mul(amount, div(dot(weightedTau, moles), dot(weights, moles)));
    }),
  );
}
