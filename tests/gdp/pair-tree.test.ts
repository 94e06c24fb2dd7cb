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

test('many choices get the local scheme first', async () => {
  const { attempts } = await solve(exampleModel('strip-packing-8'), { formulation: 'complementarity', timeLimit: 0 });
  expect(attempts[0].solver).toBe('relaxation');
});
