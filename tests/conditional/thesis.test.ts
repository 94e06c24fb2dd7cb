import { describe, expect, it } from 'vitest';
import { CASES } from '../../benchmarks/conditional.bench.js';
import { randomPoint, startedAt } from '../../formulations/model/starts.js';
import { seededRandom } from '../../src/solvers/random.js';
import { exampleModel, expectedOf } from '../support/cases.js';
import { ROUTE_NAMES, distance, run } from './support.js';

describe.each(CASES)('%s', (name) => {
  const expected = expectedOf(name);
  const solutions = [expected, ...(expected.other_solutions ?? [])];

  it.each(ROUTE_NAMES)('reaches a reference solution by %s', async (route) => {
    const result = await run(exampleModel(name), route);
    expect(result.status).toBe('solved');
    const reached = solutions.find(({ variables }) => distance(result.variables, variables) < 1e-9);
    expect(result.terms).toEqual(reached?.terms);
    expect(result.iterations).toBeLessThanOrEqual(15);
  });

  it('is solved from random starts by the first default route alone', async () => {
    const [model, random] = [exampleModel(name), seededRandom(3)];
    for (let i = 0; i < 5; i++) {
      expect((await run(startedAt(model, randomPoint(model, random)), 'native/boundary-crossing')).status).toBe(
        'solved',
      );
    }
  });
});

describe.each(ROUTE_NAMES)('%s', (route) => {
  it('finds no solution of the mass balance at a feed that falls into a jump', async () => {
    const model = exampleModel('mass-balance');
    model.set('F1', 93);
    const result = await run(model, route);
    expect(result.status).toBe('locally-infeasible');
    expect(result.violation).toBeGreaterThan(0.01);
    expect(result.reason).toMatch(/the best point violates the constraint/);
  });

  it.each([
    [405, 'two_phase', 'VF', 0.6658],
    [420, 'vapor', 'R', 1.1738],
  ])('flashes at %d K into the region %s', async (temperature, state, variable, value) => {
    const model = exampleModel('rachford-rice');
    model.set('T', temperature);
    const result = await run(model, route);
    expect(result.terms).toEqual({ state });
    expect(result.variables[variable]).toBeCloseTo(value, 4);
  });

  it('gives closed valves a flow of exactly 0', async () => {
    const { variables } = await run(exampleModel('pipe-network'), route);
    expect([variables.Q15, variables.Q32, variables.Q34]).toEqual([0, 0, 0]);
  });
});
