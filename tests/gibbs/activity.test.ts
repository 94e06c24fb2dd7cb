import { expect, test } from 'vitest';
import { derivative } from '../../ad/differentiate.js';
import { evaluate, evaluateAll } from '../../ad/evaluate.js';
import { symbol } from '../../ad/graph.js';
import { sub } from '../../ad/sum.js';
import { tangentPlaneModel } from '../../formulations/gibbs/tangent-plane.js';
import {
  excessEnergy,
  liquidParametersAt,
  logActivityCoefficients,
  logAntoinePressure,
  vaporFormationOf,
} from '../../formulations/thermo/activity.js';
import type { Mixture } from '../../formulations/thermo/mixture.js';
import { mixtureParameters, type NrtlParameters } from '../../formulations/thermo/mixture-parameters.js';
import { mapSettings, settingsOf, withSettings } from '../../formulations/thermo/mixture-settings.js';
import { surfacesOf } from '../../src/solvers/global/tangent-plane/system.js';
import { seededRandom } from '../../src/solvers/random.js';
import { expand } from '../../src/verify/expansion.js';
import { exact } from '../../src/verify/interval.js';
import { readProblem } from '../../src/verify/problem.js';
import { binaryNrtl, example, expected, randomFractions, randomMixture } from './mixtures.js';

test('tau[i][j] is tau_ij, and x may be an expression', () => {
  const x = symbol('x');
  const atInfiniteDilution = (mixture: Mixture) =>
    evaluate(logActivityCoefficients(mixtureParameters(mixture).liquid, [x, sub(1, x)])[0], { x: 0 });
  expect(atInfiniteDilution(binaryNrtl(2, 0.5, 0.3))).toBeCloseTo(1.5976, 4);
  expect(atInfiniteDilution(binaryNrtl(0.5, 2, 0.3))).toBeCloseTo(2.4304, 4);
});

test.each([
  [600, 'cal/mol'],
  [2510.4, 'J/mol'],
  [301.93, 'K'],
] as const)('an energy of %d %s at 300 K is tau = 1.0064', (energy, energyUnit) => {
  const liquid = {
    model: 'nrtl',
    energy: [
      [0, energy],
      [0, 0],
    ],
    energyUnit,
    alpha: 0.3,
  } as const;
  const parameters = mixtureParameters({ components: ['a', 'b'], feed: [1, 1], temperature: 300, liquid });
  expect((parameters.liquid as NrtlParameters).tau[0][1]).toBeCloseTo(1.0064, 4);
});

test("UNIQUAC's tau is exp(-energy / RT) in the solver and in the checker", () => {
  const shape = { model: 'uniquac', r: [2, 1], q: [2, 1.4] } as const;
  const base = { components: ['a', 'b'], feed: [1, 1], temperature: 300 };
  const byEnergy: Mixture = {
    ...base,
    liquid: {
      ...shape,
      energy: [
        [0, 300],
        [-150, 0],
      ],
      energyUnit: 'K',
    },
  };
  const byTau: Mixture = {
    ...base,
    liquid: {
      ...shape,
      tau: [
        [1, Math.exp(-1)],
        [Math.exp(0.5), 1],
      ],
    },
  };
  expect(mixtureParameters(byEnergy)).toEqual(mixtureParameters(byTau));
  const [first, second] = [byEnergy, byTau].map(
    (mixture) => expand(readProblem(mixture).liquid, [1, 2].map(exact)).value.lo,
  );
  expect(first).toBeCloseTo(second, 12);
});

test('the temperature may stay symbolic', () => {
  const T = symbol('T');
  const { liquid, vapor } = example('esterification');
  const x = [0.1, 0.2, 0.3, 0.4];
  const at = (temperature: number) => evaluate(excessEnergy(liquidParametersAt(liquid, temperature), x));
  const slope = evaluate(derivative(excessEnergy(liquidParametersAt(liquid, T), x), T), { T: 351 });
  expect(slope).toBeCloseTo((at(351.001) - at(350.999)) / 0.002, 10);
  expect(Math.exp(evaluate(logAntoinePressure(vapor!.antoine![3], T), { T: 373.15 })) / 101325).toBeCloseTo(1, 2);
});

test('every setting may stay symbolic, and then gives the numbers of the changed mixture', () => {
  const random = seededRandom(5);
  const mixtures = Array.from({ length: 12 }, () => randomMixture(random, 3));
  for (const mixture of [...mixtures, example('esterification'), example('butyl-acetate-water')]) {
    const values = new Map([...settingsOf(mixture)].map(([name, value]) => [name, value * (1 + random() / 10)]));
    const symbolic = mapSettings(mixture, (name) => symbol(name));
    const { liquid, vaporFormation = [] } = mixtureParameters(withSettings(mixture, values));
    const x = randomFractions(random, mixture.feed.length);
    const excess = excessEnergy(liquidParametersAt(symbolic.liquid, symbolic.temperature!), x);
    const found = evaluateAll([excess, ...vaporFormationOf(symbolic)], Object.fromEntries(values));
    [evaluate(excessEnergy(liquid, x)), ...vaporFormation].forEach((value, k) =>
      expect(found[k]).toBeCloseTo(value, 11),
    );
  }
});

test("the expressions, the solver's surface and the checker's enclosure agree", () => {
  const random = seededRandom(7);
  for (let run = 0; run < 40; run++) {
    const size = 2 + (run % 3);
    const mixture = randomMixture(random, size);
    const x = randomFractions(random, size);
    const n = x.map((_, i) => symbol(`n${i}`));
    const point = new Map(n.map((each, i) => [each, x[i]]));
    const logGamma = logActivityCoefficients(liquidParametersAt(mixture.liquid, mixture.temperature!), n);
    const surface = surfacesOf(mixture, [...x.keys()]).liquid!;
    const hessian = new Float64Array(size * size);
    surface.evaluate(Float64Array.from(x));
    surface.excessHessian(hessian);
    const enclosed = expand(readProblem(mixture).liquid, x.map(exact)).gradient;
    evaluateAll(logGamma, point).forEach((value, i) => {
      const potential = mixture.liquid.formation![i] + Math.log(x[i]) + value;
      for (const found of [surface.gradient[i], enclosed[i].lo, enclosed[i].hi])
        expect(found).toBeCloseTo(potential, 10);
      n.forEach((by, j) => expect(hessian[i * size + j]).toBeCloseTo(evaluate(derivative(logGamma[i], by), point), 8));
    });
  }
});

test('the tangent plane model has the distance of the reference at its other minimum', () => {
  const name = 'propanol-butanol-benzene-water-stable';
  const { chemicalPotentials: mu, otherTangentPlaneMinima } = expected(name);
  const [{ moleFractions, distance }] = otherTangentPlaneMinima;
  const values = Object.fromEntries(
    mu.flatMap((value: number, i: number) => [
      [`mu${i + 1}`, value],
      [`x${i + 1}`, moleFractions[i]],
    ]),
  );
  expect(evaluate(tangentPlaneModel(example(name), mu).objective!.expr, values)).toBeCloseTo(distance, 6);
  expect(tangentPlaneModel(example(name), mu.with(1, -Infinity)).variables.map((each) => each.name)).toEqual([
    'x1',
    'x3',
    'x4',
  ]);
});
