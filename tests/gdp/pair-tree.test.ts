import { expect, test } from 'vitest';
import { solve } from '../../src/analysis/solve.js';
import { exampleModel, expectedOf } from '../support/cases.js';
import { localModel, modelOf, relativeError, run } from './support.js';

const ROUTE = 'complementarity/branch-and-bound';

test.each(['eight-process', 'small-batch', 'three-circles', 'bard1'])(
  'the complementarity formulation of %s reaches the optimum',
  async (name) => {
    const result = await solve(exampleModel(name), { formulation: 'complementarity' });
    const { objective, terms = {} } = expectedOf(name);
    expect(result).toMatchObject({ status: 'optimal', solver: 'branch-and-bound', terms });
    expect(relativeError(result.objective, objective)).toBeLessThan(1e-7);
  },
);

test('proves that there is no point, and no limit', async () => {
  expect((await run(exampleModel('infeasible-discs'), ROUTE)).status).toBe('infeasible');
  expect((await run(localModel('arbitrage'), ROUTE)).status).toBe('unbounded');
});

test.each([ROUTE, 'complementarity/relaxation'])(
  '%s proves nothing where a clamp may lose a solution',
  async (route) => {
    // Every x up to 1e-13 satisfies the first term, but the formulation holds the argument at 1e-10.
    const model = modelOf(`
variables: {x: {lower: 0, upper: 1, start: 0.7}}
minimize: d.large
disjunctions: {d: {tiny: {constraints: [log(x) <= -30]}, large: {constraints: [x >= 0.5]}}}`);
    expect(await run(model, route)).toMatchObject({ status: 'local', bound: null });
  },
);

test('finishes a leaf whose own search fails at a corner', async () => {
  const model = modelOf(`
variables: {x: {lower: -3, upper: 3}, y: {lower: -9, upper: 9}}
minimize: y + 0.1 * x
disjunctions:
  d:
    a: {when: [x <= -1], constraints: [y = 2 / x + 1]}
    b: {when: [-1 <= x <= 1], constraints: [y = abs(x) - 0.5]}
    c: {when: [x >= 1], constraints: ["y = max(log(x), 2 - x) - 2"]}`);
  // At the corner, log(x) = 2 - x and y = -x.
  expect(await run(model, ROUTE)).toMatchObject({
    objective: expect.closeTo(-0.9 * 1.557145599, 6),
    terms: { d: 'c' },
  });
});

test('many choices get the local scheme first', async () => {
  const { attempts } = await solve(exampleModel('strip-packing-8'), { formulation: 'complementarity', timeLimit: 0 });
  expect(attempts[0].solver).toBe('relaxation');
});
