import { describe, expect, test } from 'vitest';
import { NotApplicableError } from '../../ad/errors.js';
import { gibbsModel } from '../../formulations/gibbs/gibbs-model.js';
import { solveBiconvex, solveSeparableConcave } from '../../src/analysis/solve-globally.js';
import { solve } from '../../src/analysis/solve.js';
import { seededRandom } from '../../src/solvers/random.js';
import { example, expected } from '../gibbs/mixtures.js';
import { exampleModel } from '../support/cases.js';
import { leastSampled, modelOf, randomBiconvex, randomSeparableConcave } from './models.js';

/** The objective is within the default gap of the true one, and the bound is on its other side. */
function expectOptimum(result, optimum: number, sense = 1) {
  const scale = Math.max(1, Math.abs(optimum));
  expect(result.status, result.reason).toBe('optimal');
  expect(Math.abs(result.objective - optimum)).toBeLessThanOrEqual(1e-4 * scale);
  expect(sense * (result.bound - optimum)).toBeLessThanOrEqual(1e-8 * scale);
  expect(sense * (result.objective - result.bound)).toBeLessThanOrEqual(1.001e-4 * scale);
}

const square = (lower: number, upper: number) => ({ x: [lower, upper], y: [lower, upper] });
const unaided = { localSearch: false };

describe('GOP', () => {
  test.each([
    [{}, 400],
    [{ demandX: 600 }, 600],
    [{ costB: 13 }, 750],
  ])("solves Haverly's pooling problem with %o", async (changes, profit) => {
    const model = exampleModel('pooling');
    for (const [name, value] of Object.entries(changes)) model.set(name, value as number);
    expectOptimum(await solve(model, { solver: 'gop' }), profit, -1);
    expectOptimum(await solveBiconvex(model, { ...unaided, partition: ['sulfur'], lp: 'highs' }), profit, -1);
  });

  test('solves it with the flows as y too', async () => {
    expectOptimum(await solveBiconvex(exampleModel('pooling'), { partition: ['poolToX', 'poolToY'] }), 400, -1);
  });

  test.each([
    ['a smooth optimum', modelOf(square(0, 1), '-x * y', 'x + y <= 1'), -0.25],
    ['an optimum on an edge', modelOf(square(0, 5), 'x * y - x - y', '8 * y - 6 * x <= 3', '3 * x - y <= 3'), -13 / 12],
    ['a bilinear equation', modelOf(square(0.1, 6), 'x^2 + 2 * y^2', 'x * y = 2'), 4 * Math.SQRT2],
    ['two feasible points', modelOf(square(0, 5), 'x', 'x * y = 6', 'x + y = 5'), 2],
    ['a joint term that is not bilinear', modelOf(square(-1, 3), '(x * y - 2)^2 + (x - 1)^2 + (y - 2)^2'), 0],
    ['logarithms in a factor', modelOf(square(0.01, 1), 'x * (log(x) - log(2) + y) - y'), -1 - 2 * Math.exp(-2)],
    ['wide scales', modelOf({ x: [0, 1e6], y: [0, 1e-3] }, '-x * y', 'x / 1e6 + 1000 * y <= 1'), -250],
  ])('takes %s', async (_, model, optimum) => {
    expectOptimum(await solveBiconvex(model, unaided), optimum);
  });

  test.each(['butyl-acetate-water', 'propanol-butanol-water'])('solves %s with no local search', async (name) => {
    const model = gibbsModel(example(name), { form: 'biconvex' });
    expectOptimum(await solveBiconvex(model, unaided), expected(name).objective);
  });

  test("begins with the bounds of the paper's Table 2", async () => {
    const model = gibbsModel(example('butyl-acetate-water'), { form: 'biconvex' });
    const { history, status } = await solveBiconvex(model, { ...unaided, maxIterations: 1 });
    expect(status).toBe('limit');
    expect(history[0].bound).toBeCloseTo(-0.42615, 4);
    expect(history[0].objective).toBeCloseTo(-0.01758, 5);
  });

  test.each([
    [modelOf(square(0, 1), 'y - x^2'), /objective is not provably biconvex, because of the term -x\^2/],
    [modelOf(square(0, 3), 'x', 'x^2 + y = 4'), /c1 is an equation, and not bilinear because of the term x\^2/],
    [modelOf({ ...square(-1, 1), z: [-1, 1] }, 'x * y + y * z + x * z'), /no split of the variables/],
    [modelOf({ x: [0], y: [0, 1] }, '-x * y'), /x has no finite upper bound/],
    [modelOf(square(-1, 1), 'x^2 * y'), /not provably biconvex/],
    [exampleModel('three-circles'), /takes no disjunctions/],
  ])('refuses a model of another class (%#)', async (model, cause) => {
    await expect(solveBiconvex(model)).rejects.toThrow(cause);
  });

  test('refuses a model too large for dense subproblems', async () => {
    const bounds = Object.fromEntries(Array.from({ length: 1001 }, (_, j) => [`x${j}`, [0, 1]]));
    await expect(solveBiconvex(modelOf(bounds, 'x0 * x1'))).rejects.toThrow(/1001 variables and constraints/);
  });

  test('checks a stated partition', async () => {
    const model = modelOf(square(0, 1), '-x * y');
    await expect(solveBiconvex(model, { partition: ['x', 'y'] })).rejects.toThrow(NotApplicableError);
    await expect(solveBiconvex(model, { partition: ['z'] })).rejects.toThrow(/"z"/);
    await expect(solveBiconvex(model, { partition: 'x' as never })).rejects.toThrow(/partition is not a list/);
  });
});

describe('Falk-Soland', () => {
  test.each([1, 2, 5])('solves the concave QP with %d hyperplanes', async (hyperplanes) => {
    const result = await solveSeparableConcave(exampleModel('concave-qp'), { ...unaided, hyperplanes });
    expectOptimum(result, -17);
    expect(Object.values(result.variables).map((value) => Math.round(1e6 * value))).toEqual([1e6, 1e6, 0, 1e6, 0]);
  });

  test('is a solver of solve, with multipliers', async () => {
    const result = await solve(modelOf(square(0, 3), 'x^2 - y^2', 'y - x / 2 <= 1'), { solver: 'falk-soland' });
    expectOptimum(result, -4 / 3);
    expect(result.multipliers.c1).toBeCloseTo(8 / 3, 5);
  });

  const polygon = ['x + y <= 2', 'x - y <= 1', 'y - 2 * x <= 3', 'x + 3 * y >= -4'];
  test.each([
    ['bounds that only the rows together imply', modelOf({ x: [], y: [] }, '-x^2 - y^2', ...polygon), -50 / 9],
    ['a concave constraint', modelOf(square(0, 3), 'x + 2 * y', 'x^2 + y^2 >= 4', 'x <= 1.5'), 4],
    ['a separable equation', modelOf(square(-3, 3), 'x + 2 * y', 'x^2 + y^2 = 4'), -2 * Math.sqrt(5)],
    ['a convex model with a corner', modelOf(square(-3, 3), '(x - 1)^2 + y^2 + 3 * abs(x - y)'), 0.5],
    ['a domain that misses the centre', modelOf({ ...square(0, 2), z: [0, 4] }, 'x - log(x - z) + z^2 - y^2'), -3],
  ])('takes %s', async (_, model, optimum) => {
    expectOptimum(await solveSeparableConcave(model, unaided), optimum);
  });

  test('solves toluene and water with no local search', async () => {
    const model = gibbsModel(example('toluene-water'), { form: 'difference-of-convex' });
    expectOptimum(await solveSeparableConcave(model, unaided), expected('toluene-water').objective);
  });

  test.each([
    [modelOf(square(0, 1), '-x * y'), /not provably convex plus separable concave, because of the term -x \* y/],
    [modelOf({ x: [0, 10] }, 'sin(x)'), /because of the term sin\(x\)/],
    [modelOf({ x: [0, 10] }, 'log(x)'), /not finite at x = 0/],
  ])('refuses a model of another class (%#)', async (model, cause) => {
    await expect(solveSeparableConcave(model)).rejects.toThrow(cause);
  });

  test("takes the user's word for convexity only when asked, and says so", async () => {
    const model = modelOf(square(0, 2), 'x^2 * y^2 / 100 + x^2 + y^2 - sqrt(x + 1) + sqrt(y)');
    await expect(solveSeparableConcave(model)).rejects.toThrow(NotApplicableError);
    const result = await solveSeparableConcave(model, { assumeConvex: true });
    expect(result).toMatchObject({ status: 'optimal', reason: expect.stringMatching(/assumed, not proved/) });
  });

  test('refuses bad settings', async () => {
    const model = exampleModel('concave-qp');
    await expect(solveSeparableConcave(model, { hyperplanes: 0 })).rejects.toThrow(/number of hyperplanes is 0/);
    await expect(solveSeparableConcave(model, { assumeConvex: 'no' as never })).rejects.toThrow(
      /assumeConvex is the text "no"/,
    );
    model.update('x1', { type: 'binary' });
    await expect(solveSeparableConcave(model)).rejects.toThrow(/x1 is binary/);
  });
});

describe.each([
  ['GOP', randomBiconvex, (model, options) => solveBiconvex(model, { ...options, partition: ['y1', 'y2'] })],
  ['Falk-Soland', randomSeparableConcave, solveSeparableConcave],
])('%s on random models', (_, randomModel, run) => {
  test('leaves no sampled point below any recorded bound, and its bounds only close in', async () => {
    const statuses: string[] = [];
    for (let seed = 10; seed < 22; seed++) {
      const random = seededRandom(seed);
      const model = randomModel(random);
      const { status, history, iterations } = await run(model, { ...unaided, maxIterations: 60 });
      const least = leastSampled(model, random, 300);
      statuses.push(status);
      if (status === 'infeasible') expect(least).toBe(Infinity);
      expect(history).toHaveLength(iterations);
      history.forEach(({ bound }, k) => {
        expect(bound).toBeLessThanOrEqual(least);
        expect(bound).toBeGreaterThanOrEqual(
          Math.min(history[k - 1]?.bound ?? -Infinity, history[k].objective ?? Infinity),
        );
      });
    }
    expect(statuses.filter((status) => status === 'optimal').length).toBeGreaterThanOrEqual(8);
    expect(statuses).toContain('infeasible');
  });

  test('stops at a time limit of 0', async () => {
    expect(await run(randomModel(seededRandom(1)), { timeLimit: 0 })).toMatchObject({ status: 'limit', bound: null });
  });
});
