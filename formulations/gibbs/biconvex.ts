/**
 * An NRTL liquid in biconvex form (McDonald and Floudas 1994, section 3.2). With new variables psi,
 *   G/RT = ideal part + sum_i n_i sum_j G_ij tau_ij psi_j,   subject to   psi_i sum_j G_ji n_j = n_i.
 * That is linear in psi for fixed n, and convex in n for fixed psi.
 */
import { dot, mul } from '../../ad/functions.js';
import type { Expr } from '../../ad/graph.js';
import type { NrtlParameters } from '../thermo/mixture-parameters.js';

/** sum_j G_ji n_j for each i, so that psi_i is n_i over it. */
export function localTotals({ G }: NrtlParameters, moles: readonly Expr[]): Expr[] {
  return moles.map((_, i) =>
    dot(
      G.map((row) => row[i]),
      moles,
    ),
  );
}

export function bilinearExcess({ tau, G }: NrtlParameters, moles: readonly Expr[], psi: readonly Expr[]): Expr[] {
  return moles.map((amount, i) => {
    const weights = tau[i].map((entry, j) => G[i][j] * entry);
    return mul(amount, dot(weights, psi));
  });
}
