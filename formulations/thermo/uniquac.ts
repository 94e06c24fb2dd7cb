import { div, dot, log, mul } from '../../ad/functions.js';
import type { Expr, Operand } from '../../ad/graph.js';
import { scale, sub, sum } from '../../ad/sum.js';
import { HALF_COORDINATION } from './mixture.js';
import type { UniquacParameters } from './mixture-parameters.js';

/**
 * The excess G/RT of Abrams and Prausnitz, with the residual areas q' of Anderson and Prausnitz:
 *   sum_i n_i [ln(phi_i / x_i) + (z / 2) q_i ln(theta_i / phi_i) - q'_i ln(sum_j theta'_j tau_ji)]
 * phi, theta and theta' are the fractions weighted by r, q and q'. n_i cancels inside each ratio, so it may be 0.
 */
export function uniquacExcess({ r, q, qPrime, tau }: UniquacParameters<Operand>, moles: readonly Operand[]): Expr {
  const volume = dot(r, moles);
  const logMeanVolume = log(div(volume, sum(moles)));
  const logVolumePerArea = log(div(volume, dot(q, moles)));
  const residualArea = dot(qPrime, moles);
  return sum(
    moles.map((amount, i) => {
      const size = sub(log(r[i]), logMeanVolume);
      const shape = scale(HALF_COORDINATION, mul(q[i], sum(log(div(q[i], r[i])), logVolumePerArea)));
      const contacts = qPrime.map((area, j) => mul(area, tau[j][i]));
      const residual = mul(qPrime[i], log(div(dot(contacts, moles), residualArea)));
      return mul(amount, sub(sum(size, shape), residual));
    }),
  );
}
