/**
 * A UNIQUAC liquid as a convex function plus a separable concave one (McDonald and Floudas 1994, equations 50 and 51).
 * With R = r'n, Q = q'n, Q' = q''n and zR_i = (z q_i / 2 - 1) / r_i, for any zA >= max(0, zR_i):
 *   convex  = sum_i n_i (formation_i - zR_i r_i ln r_i + z/2 q_i ln q_i) + zA R ln R + Q' ln Q'
 *           + sum_i [(zA - zR_i) r_i n_i ln(n_i / R) + z/2 q_i n_i ln(n_i / Q) + q'_i n_i ln(n_i / sum_j q'_j tau_ji n_j)]
 *   concave = -sum_i phi_i n_i ln n_i,   phi_i = q'_i + zA r_i.
 * The least zA is taken, as it gives the flattest concave part. For two components it is the paper's.
 */
import { dot, xlogx } from '../../ad/functions.js';
import type { Expr } from '../../ad/graph.js';
import { linearCombination, scale, sum } from '../../ad/sum.js';
import { HALF_COORDINATION } from '../thermo/mixture.js';
import type { UniquacParameters } from '../thermo/mixture-parameters.js';
import { relativeEntropy } from './convex-terms.js';

export interface ConvexAndConcave {
  readonly convex: Expr;
  readonly concave: Expr;
}

export function splitUniquacEnergy(
  { r, q, qPrime, tau }: UniquacParameters,
  formation: readonly number[],
  moles: readonly Expr[],
): ConvexAndConcave {
  const zR = q.map((area, i) => (HALF_COORDINATION * area - 1) / r[i]);
  const zA = Math.max(0, ...zR);
  const [volume, area] = [dot(r, moles), dot(q, moles)];
  const perComponent = moles.map((amount, i) => {
    const slope = formation[i] - zR[i] * r[i] * Math.log(r[i]) + HALF_COORDINATION * q[i] * Math.log(q[i]);
    const contacts = qPrime.map((residualArea, j) => residualArea * tau[j][i]);
    return linearCombination(
      [slope, (zA - zR[i]) * r[i], HALF_COORDINATION * q[i], qPrime[i]],
      [amount, ...[volume, area, dot(contacts, moles)].map((total) => relativeEntropy(amount, total))],
    );
  });
  return {
    convex: sum(perComponent, scale(zA, xlogx(volume)), xlogx(dot(qPrime, moles))),
    concave: sum(moles.map((amount, i) => scale(-(qPrime[i] + zA * r[i]), xlogx(amount)))),
  };
}
