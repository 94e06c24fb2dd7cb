import { InputError } from '../../ad/errors.js';
import { dot } from '../../ad/functions.js';
import { eq } from '../../ad/relation.js';
import { sub, sum } from '../../ad/sum.js';
import { Model } from '../model/model.js';
import { liquidEnergy } from '../thermo/activity.js';
import type { Mixture } from '../thermo/mixture.js';
import { checkMixture } from '../thermo/mixture-checks.js';
import { mixtureParameters } from '../thermo/mixture-parameters.js';

/**
 * The subproblem of the tangent plane method, as a model to print or solve:
 *   minimize D(x) = g(x) - mu'x  subject to  sum x = 1,  x >= 0,
 * where g is the G/RT of a mole of liquid. A state with the potentials mu is a global minimum if no D is negative.
 * The variables are x1, x2, ... and the parameters mu1, mu2, ...; a potential of -Infinity leaves its component out.
 */
export function tangentPlaneModel(mixture: Mixture, potentials: readonly number[]): Model {
  checkMixture(mixture);
  const size = mixture.components.length;
  if (potentials.length !== size || !potentials.some(Number.isFinite)) {
    throw new InputError(`the potentials are [${potentials.join(', ')}]`, `Give ${size} numbers, one per component`);
  }
  const model = new Model(`tangent plane distance of ${mixture.name ?? mixture.components.join(', ')}`);
  const start = 1 / potentials.filter(Number.isFinite).length;
  const x = potentials.map((mu, i) =>
    mu === -Infinity ? 0 : model.variable(`x${i + 1}`, { lower: 0, upper: 1, start }),
  );
  const plane = potentials.map((mu, i) => (mu === -Infinity ? 0 : model.parameter(`mu${i + 1}`, mu)));
  const { liquid, liquidFormation } = mixtureParameters(mixture);
  model.minimize(sub(liquidEnergy(liquid, liquidFormation, x), dot(plane, x)));
  model.constraint('fractions', eq(sum(x), 1));
  return model;
}
