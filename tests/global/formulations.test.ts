import { describe, expect, test } from 'vitest';
import { hessian } from '../../ad/differentiate.js';
import { evaluate, evaluateAll } from '../../ad/evaluate.js';
import { formulateGibbs, gibbsModel } from '../../formulations/gibbs/gibbs-model.js';
import { checkPoint } from '../../formulations/model/check.js';
import { PhaseModel } from '../../src/analysis/certify/phase-model.js';
import { solve } from '../../src/analysis/solve.js';
import { symmetricEigen } from '../../src/linalg/dense.js';
import { seededRandom } from '../../src/solvers/random.js';
import { CASES, energyOf, example, expected, randomMixture } from '../gibbs/mixtures.js';

const ownForm = ({ liquid }) => (liquid.model === 'nrtl' ? 'biconvex' : 'difference-of-convex');
const mixtures = [...CASES.map(example), ...[1, 2, 3, 4, 5, 6].map((seed) => randomMixture(seededRandom(seed), 3))];
const everyComponent = (mixture) => [...mixture.components.keys()];

/** The least and the greatest eigenvalue of the Hessian, over its largest entry. */
function curvatureAt(expr, variables, point) {
  const entries = hessian(expr, variables);
  const values = evaluateAll(
    entries.map(({ value }) => value),
    point,
  );
  const n = variables.length;
  const matrix = new Float64Array(n * n);
  const largest = Math.max(1, ...values.map(Math.abs));
  entries.forEach(({ row, column }, k) => (matrix[row * n + column] = values[k] / largest));
  const eigenvalues = symmetricEigen(matrix, n).values;
  return [eigenvalues[0], eigenvalues[n - 1]];
}

describe('the Gibbs formulations', () => {
  test('agree with each other and with the activity model at random points', () => {
    const random = seededRandom(1);
    for (const mixture of mixtures) {
      const moles = [0, 1, 2].map(() => mixture.components.map(() => 10 ** (-4 * random())));
      for (const form of ['direct', ownForm(mixture)] as const) {
        const { model, phases, definitions } = formulateGibbs(mixture, form, 2, everyComponent(mixture));
        const point = new Map(phases.flatMap((phase, k) => phase.moles.map((n, i) => [n, moles[k][i]] as const)));
        for (const [psi, definition] of definitions) point.set(psi, evaluate(definition, point));
        const energy = energyOf(
          mixture,
          phases.map(({ kind }, k) => ({ kind, moles: moles[k] })),
        );
        expect(evaluate(model.objective!.expr, point)).toBeCloseTo(energy, 10);
      }
    }
  });

  test('take any split of the feed as feasible', () => {
    for (const mixture of mixtures) {
      const phaseModel = new PhaseModel(mixture, ownForm(mixture), 3);
      expect(checkPoint(phaseModel.model, phaseModel.randomPoint(seededRandom(2))).violation).toBeLessThan(1e-14);
    }
  });

  test('have parts that bend as they are said to', () => {
    const random = seededRandom(3);
    const smallAreas = { ...example('toluene-water') };
    smallAreas.liquid = { ...smallAreas.liquid, q: [0.1, 0.15] };
    for (const mixture of [...mixtures, smallAreas]) {
      const { model, phases, definitions } = formulateGibbs(mixture, ownForm(mixture), 1, everyComponent(mixture));
      const { moles } = phases[0];
      for (let sample = 0; sample < 3; sample++) {
        const point = new Map(model.variables.map(({ symbol }) => [symbol, 10 ** (-3 * random())]));
        const convex = model.get(mixture.liquid.model === 'uniquac' ? 'convex_L1' : 'G_L1');
        expect(curvatureAt(convex, moles, point)[0]).toBeGreaterThan(-1e-12);
        expect(hessian(convex, [...definitions.keys()])).toEqual([]);
        if (mixture.liquid.model !== 'uniquac') continue;
        expect(curvatureAt(model.get('concave_L1'), moles, point)[1]).toBeLessThan(0);
        expect(hessian(model.get('concave_L1'), moles).every(({ row, column }) => row === column)).toBe(true);
      }
    }
  });

  test('give toluene and water the weights phi of the paper', () => {
    const concave = gibbsModel(example('toluene-water'), { form: 'difference-of-convex' }).get('concave_L1');
    expect(evaluate(concave, { n_L1_1: Math.E, n_L1_2: 1 }) / Math.E).toBeCloseTo(-28.53522, 5);
    expect(evaluate(concave, { n_L1_1: 1, n_L1_2: Math.E }) / Math.E).toBeCloseTo(-7, 12);
  });

  // A local solver may end at equal phases, so these are mixtures whose liquid does not split.
  test.each([
    ['propanol-butanol-benzene-water-stable', 'direct', 2],
    ['propanol-butanol-benzene-water-stable', 'biconvex', 2],
    ['esterification', 'direct', 1],
    ['esterification', 'direct', 2],
    ['esterification', 'difference-of-convex', 2],
  ] as const)('are ordinary models: %s in %s form with %d liquids solves locally', async (name, form, liquids) => {
    const result = await solve(gibbsModel(example(name), { form, liquids }));
    expect(result.status).toBe('local');
    expect(result.objective).toBeCloseTo(expected(name).objective, 6);
  });

  test('leave out a component that the feed cannot give', () => {
    const model = gibbsModel({ ...example('propanol-butanol-water'), feed: [0, 0.2, 0.8] });
    expect(model.variables.map(({ name }) => name)).toEqual(['n_L1_2', 'n_L1_3', 'n_L2_2', 'n_L2_3']);
  });

  test('refuse a form or a number of liquids that does not exist', () => {
    const mixture = example('toluene-water');
    expect(() => gibbsModel(mixture, { form: 'biconvex' })).toThrow(/uniquac has no biconvex form/);
    expect(() => gibbsModel(mixture, { form: 'diret' as never })).toThrow(/Write "direct"/);
    expect(() => gibbsModel(mixture, { liquids: 0 })).toThrow(/number of liquids is 0/);
  });
});
