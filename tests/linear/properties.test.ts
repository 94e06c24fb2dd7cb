import { expect, test } from 'vitest';
import { multiplyTransposed } from '../../src/linalg/products.js';
import { guarded, loadLinearBackend } from '../../src/solvers/linear/backend.js';
import { safeLowerBound } from '../../src/solvers/linear/duality.js';
import { loadGlpk } from '../../src/solvers/linear/glpk.js';
import { seeded } from '../linalg/matrices.js';
import { binary, enumerate, program, randomDisjunctions, randomProgram, rescaled } from './programs.js';

const backends = [await loadLinearBackend('glpk'), await loadLinearBackend('highs')];
const built = ({ variables, rows }) => program(variables, rows);

function expectOptimum(lp, objective, seed) {
  for (const { name, solve } of backends) {
    const result = solve(lp);
    expect(result.status, `${name}, seed ${seed}`).toBe(objective < Infinity ? 'optimal' : 'infeasible');
    if (objective < Infinity) expect(result.objective, `${name}, seed ${seed}`).toBeCloseTo(objective, 6);
  }
}

test.each([0, 2, 4])('with %i integers of 4, both agree with enumeration, in any units', (integers) => {
  for (let seed = 0; seed < 40; seed++) {
    const random = seeded(seed);
    const data = randomProgram(random, { n: 4, m: 3, integers, isBoxed: true });
    expectOptimum(built(rescaled(random, data, 20 * (seed % 2))), enumerate(data), seed);
  }
});

test.each([
  [1e3, 100],
  [1e6, 1e5],
  [1e10, 100],
  [1e11, 1e10],
])('big M = %d agrees with trying every choice', (bigM, reach) => {
  for (let seed = 0; seed < 15; seed++) {
    const data = randomDisjunctions(seeded(seed), 4, bigM, reach);
    expectOptimum(data.bigM, Math.min(...data.choices.map((choice) => backends[0].solve(choice).objective)), seed);
  }
});

test('with open bounds both agree on every status, and multipliers are stationary', () => {
  const seen = new Set();
  for (let seed = 0; seed < 150; seed++) {
    const lp = built(randomProgram(seeded(seed), { n: 5, m: 4 }));
    const results = backends.map(({ solve }) => solve(lp));
    expect(results[0].status).toBe(results[1].status);
    seen.add(results[0].status);
    for (const result of results.filter(({ status }) => status === 'optimal')) {
      expect(result.objective).toBeCloseTo(results[0].objective, 8);
      const gradient = new Float64Array(5);
      multiplyTransposed(lp.pattern, lp.entries, result.rowMultipliers, gradient);
      gradient.forEach((value, j) => expect(lp.cost[j] + value + result.boundMultipliers[j]).toBeCloseTo(0, 8));
    }
  }
  expect([...seen].sort()).toEqual(['infeasible', 'optimal', 'unbounded']);
});

test('the safe bound holds for any multipliers, and is tight for optimal ones', () => {
  for (let seed = 0; seed < 100; seed++) {
    const random = seeded(seed);
    const lp = built(randomProgram(random, { n: 5, m: 3, isBoxed: true }));
    const { objective, rowMultipliers } = backends[0].solve(lp);
    if (!rowMultipliers) continue;
    expect(safeLowerBound(lp, rowMultipliers)).toBeCloseTo(objective, 10);
    for (const noise of [0, 1e-9, 1, NaN]) {
      expect(
        safeLowerBound(
          lp,
          rowMultipliers.map((y) => y + noise * (random() - 0.5)),
        ),
      ).toBeLessThanOrEqual(objective);
    }
  }
});

test('false claims of a library never become a status', async () => {
  const lp = program([{ lower: 0, upper: 9, cost: 1 }], [[[1], 5e-4, Infinity]]);
  const optimal = (x, y) => ({ status: 'optimal', x: Float64Array.of(x), y: Float64Array.of(y) });
  for (const claim of [
    optimal(0, 0),
    optimal(9, -1),
    optimal(NaN, NaN),
    { status: 'infeasible' },
    { status: 'unbounded' },
  ]) {
    expect(guarded('glpk', { simplex: () => ({ ...claim, iterations: 0 }) }).solve(lp).status).toBe('failed');
  }
  const { simplex } = await loadGlpk();
  const leaking = () => ({ status: 'optimal', x: Float64Array.of(1, 0), bound: -6.5, iterations: 0 });
  const knapsack = program([binary(-4), binary(-5)], [[[2.5, 3], -Infinity, 4]]);
  expect(guarded('glpk', { simplex, branchAndBound: leaking }).solve(knapsack)).toMatchObject({
    status: 'optimal',
    objective: -5,
  });
});

test('GLPK recovers from an internal abort', async () => {
  const { simplex } = await loadGlpk();
  const settings = { method: 'dual', tolerance: 1e-9 };
  expect(simplex(program([]), settings, Infinity).status).toBe('failed');
  expect([...simplex(program([{ lower: 1, cost: 1 }]), settings, Infinity).x]).toEqual([1]);
});
