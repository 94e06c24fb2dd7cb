import { describe, expect, test } from 'vitest';
import { solve } from '../../src/analysis/solve.js';
import { exampleModel, expectedOf } from '../support/cases.js';
import { SEARCHES, localModel, relativeError, run } from './support.js';

const QUICK = [
  'bard1',
  'eight-process',
  'infeasible-discs',
  'jobshop-small',
  'log-reciprocal',
  'nested',
  'small-batch',
  'three-circles',
  'two-reactors',
  'undefined-elsewhere',
];

function expectAnswer(name, result) {
  const expected = expectedOf(name);
  expect(result.status).toBe(name === 'two-reactors' ? 'local' : expected.status);
  if (expected.objective === null) return;
  expect(relativeError(result.objective, expected.objective)).toBeLessThan(1e-7);
  expect(result.terms).toMatchObject(expected.terms ?? {});
  expect(result.violation).toBeLessThan(1e-6);
  if (result.status === 'local') expect(result.bound).toBeNull();
  else expect(relativeError(result.bound, expected.objective)).toBeLessThan(2e-6);
}

describe.each(QUICK)('%s', (name) => {
  test.each(SEARCHES)('%s', async (route) => expectAnswer(name, await run(exampleModel(name), route)));
});

test.each([
  ['clay0203', 'big-m'],
  ['clay0203', 'hull'],
])('%s under %s', { timeout: 60_000 }, async (name, formulation) => {
  expectAnswer(name, await solve(exampleModel(name), { formulation }));
});

test.each([...QUICK.filter((name) => name !== 'two-reactors'), 'clay0203', 'strip-packing-8'])(
  'the hull relaxation of %s, untightened, is the closed hull, and never above it',
  async (name) => {
    const stop = new AbortController();
    const options = { tighten: false, signal: stop.signal, onProgress: () => stop.abort() };
    const { relaxation } = await run(exampleModel(name), 'hull/branch-and-bound', options);
    const expected = expectedOf(name).relaxation.hull;
    expect(relativeError(relaxation, expected)).toBeLessThan(1e-5);
    expect(relaxation).toBeLessThan(expected + 1e-7 * Math.max(1, Math.abs(expected)));
  },
);

describe.each(['big-m/milp', 'hull/milp', 'native/branch-and-bound'])('mass-balance under %s', (route) => {
  test('has one of its solutions', async () => {
    const { status, variables } = await run(exampleModel('mass-balance'), route);
    const expected = expectedOf('mass-balance');
    const solutions = [expected, ...expected.other_solutions].map((solution) => solution.variables.F7);
    expect(status).toBe('solved');
    expect(Math.min(...solutions.map((F7) => Math.abs(F7 - variables.F7)))).toBeLessThan(1e-6);
  });

  test('has none at F1 = 93', async () => {
    const model = exampleModel('mass-balance');
    model.set('F1', 93);
    expect((await run(model, route)).status).toBe('infeasible');
  });
});

test.each(['big-m/branch-and-bound', 'hull/hybrid'])('%s plans a site in watts and dollars', async (route) => {
  // 15 MW of steam take 30 MW of fuel, from which the large frame makes all 8 MW of power.
  const result = await run(localModel('utility'), route);
  expect(result.terms).toEqual({ plant: 'turbine', frame: 'large', grid: 'firm' });
  expect(relativeError(result.objective, 9e6 - 0.12 * 3e7 - (1.4e6 + 0.03 * 8e6) - 2e5)).toBeLessThan(1e-7);
});

test('the default route dispatches generators whose costs have no bounds', async () => {
  const result = await solve(localModel('dispatch'));
  expect(result).toMatchObject({ status: 'optimal', terms: { g1: 'high', g2: 'on', g3: 'off' } });
  expect(result.objective).toBeCloseTo(500 + 8 * 290 + 0.004 * 290 ** 2 + 300 + 7.5 * 230 + 0.006 * 230 ** 2, 4);
});

test('a stopped search returns its best point and a valid bound', async () => {
  const stop = new AbortController();
  const onProgress = ({ objective }) => objective !== undefined && stop.abort();
  const result = await run(exampleModel('clay0203'), 'big-m/branch-and-bound', { signal: stop.signal, onProgress });
  const { objective } = expectedOf('clay0203');
  expect(result.status).toBe('limit');
  expect(result.objective).toBeGreaterThan(objective - 1e-3);
  expect(result.bound).toBeLessThan(objective);
  expect(result.violation).toBeLessThan(1e-6);
});

test('tightening and a per-constraint M never weaken the big-M relaxation', async () => {
  const relaxations = [];
  for (const options of [{ tighten: false }, {}, { perConstraintM: true }]) {
    relaxations.push((await run(exampleModel('nested'), 'big-m/branch-and-bound', options)).relaxation);
  }
  expect(relaxations[1]).toBeGreaterThan(relaxations[0] - 1e-8);
  expect(relaxations[2]).toBeGreaterThan(relaxations[1] + 1e-3);
});
