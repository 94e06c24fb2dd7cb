import { describe, expect, it } from 'vitest';
import { NotApplicableError } from '../../ad/errors.js';
import { runRoute } from '../../src/analysis/run-route.js';
import { parseModel } from '../../src/io/model-file/read.js';
import { Budget } from '../../src/solvers/budget.js';
import { ITERATED_LP_ROUTES } from '../../src/solvers/iterated-lp/routes.js';
import { solveByIteratedLp } from '../../src/solvers/iterated-lp/solver.js';
import { seededRandom } from '../../src/solvers/random.js';
import { exampleModel, expectedOf } from '../support/cases.js';
import { expectNear } from './support.js';

const run = (data, options = {}, budget = new Budget()) =>
  solveByIteratedLp(parseModel(JSON.stringify(data, null, 1)), options, budget);

describe('systems of equations', () => {
  it('takes the root that the bounds allow', async () => {
    const { status, x } = await run({
      variables: { x: { lower: -5, upper: 0, start: -0.1 } },
      constraints: ['x^2 = 2'],
    });
    expect(status).toBe('solved');
    expectNear(x[0], -Math.SQRT2, 1e-10);
  });

  it.each(['glpk', 'highs'])('starts from a singular Jacobian, with inequalities, on %s', async (lp) => {
    const variables = { x: { start: 1 }, y: { start: 1 } };
    const { status, x } = await run({ variables, constraints: ['x * y = 6', 'x + y = 5', 'x >= y + 0.5'] }, { lp });
    expect(status).toBe('solved');
    expectNear([...x], [3, 2], 1e-9);
  });

  it('solves rows and variables of very different sizes', async () => {
    const variables = { p: { lower: 0, start: 2e6 }, c: { lower: 0, upper: 1e-6, start: 1e-7 } };
    const { status, x } = await run({ variables, constraints: ['p^2 = 2.5e13', 'c * p = 2', 'p * c^2 = 8e-7'] });
    expect(status).toBe('solved');
    expectNear([x[0] / 5e6, x[1] / 4e-7], [1, 1], 1e-9);
  });

  it('takes Newton steps that raise the residuals but come nearer, along a narrow curved valley', async () => {
    const variables = { x: { start: 1 }, y: { start: 1 } };
    const constraints = ['y = x^2', 'y = x^2 + 1e-6 * (x - 3)'];
    const { status, x, iterations } = await run({ variables, constraints }, { maxSimplexSteps: 0 });
    expect(status).toBe('solved');
    expectNear([...x], [3, 9], 1e-6);
    expect(iterations).toBeLessThan(10);
  });

  it('moves off a start where a slope is infinite, and backs away from undefined points', async () => {
    expectNear((await run({ variables: { x: { lower: 0 } }, constraints: ['sqrt(x) = 3'] })).x[0], 9, 1e-8);
    expectNear((await run({ variables: { x: { start: 9 } }, constraints: ['log(x) = -1'] })).x[0], 1 / Math.E, 1e-9);
  });

  it('does not call a least violation a solution', async () => {
    const result = await run({ variables: { x: { lower: 0, upper: 1, start: 0.3 } }, constraints: ['exp(x) = 5'] });
    expect(result).toMatchObject({ status: 'locally-infeasible', x: Float64Array.of(1) });
    const rootless = await run({ variables: { x: { start: 2 } }, constraints: ['x^2 + 1 = 0'] });
    expect(rootless.status).toBe('locally-infeasible');
  });

  it('stops at its limits, and refuses integers', async () => {
    const model = { variables: { x: { start: 30 } }, constraints: ['exp(x) = 1'] };
    expect(await run(model, { maxIterations: 3 })).toMatchObject({ status: 'limit', iterations: 3 });
    expect((await run(model, {}, new Budget({ timeLimit: 0 }))).status).toBe('limit');
    await expect(run({ variables: { n: { type: 'integer' } }, constraints: ['n = 1'] })).rejects.toThrow(
      NotApplicableError,
    );
  });
});

describe('piecewise linear terms', () => {
  const variables = { x: { lower: -10, upper: 10, start: 3 }, delta: { start: 4 } };
  const penalty = (equation) => ({
    variables,
    minimize: 'delta',
    constraints: [equation, 'delta >= x', 'delta >= -x'],
  });

  it("reaches the vertex of the paper's monotonic case", async () => {
    const { status, x } = await run(penalty('delta = exp(x)'));
    expect(status).toBe('local');
    expectNear([...x], [-0.5671432904097838, 0.5671432904097838], 1e-9);
  });

  it("says that the paper's counterexample has no vertex solution", async () => {
    const written = { variables, constraints: ['delta = abs(x)', 'delta = 2 + (x - 1)^2'] };
    for (const model of [penalty('delta = 2 + (x - 1)^2'), written]) {
      expect(await run(model)).toMatchObject({
        status: 'failed',
        reason: expect.stringContaining('no vertex solution'),
      });
    }
  });

  it('sees no vertex at a start where the objective is level, be it a minimum or a maximum', async () => {
    const atMinimum = { ...penalty('delta = 2 + x^2'), variables: { x: { start: 0 }, delta: { start: 2 } } };
    const atMaximum = { variables: { x: { lower: 0, upper: 1 } }, minimize: '-x^2' };
    for (const model of [atMinimum, atMaximum]) expect((await run(model)).reason).toContain('no vertex solution');
  });

  it('finds a solution that the penalty alone leads away from', async () => {
    const { status, x } = await run({ variables: { x: { start: 1 } }, constraints: ['abs(x) = 1 + (x - 0.2)^2 / 10'] });
    expect(status).toBe('solved');
    expectNear(Math.abs(x[0]), 1 + (x[0] - 0.2) ** 2 / 10, 1e-9);
  });

  it('solves seeded systems with abs, min and max that have one solution', async () => {
    const random = seededRandom(3);
    for (let trial = 0; trial < 20; trial++) {
      const [a, b] = [4 * random() - 2, 4 * random() - 2];
      const constraints = [
        `3 * x + abs(y) + x^3 = ${3 * a + Math.abs(b) + a ** 3}`,
        `4 * y + max(x, y, 0.5) - min(x, 0) = ${4 * b + Math.max(a, b, 0.5) - Math.min(a, 0)}`,
      ];
      const box = () => ({ lower: -5, upper: 5, start: 10 * random() - 5 });
      const { status, x } = await run({ variables: { x: box(), y: box() }, constraints });
      expect(status).toBe('solved');
      expectNear([...x], [a, b], 1e-8);
    }
  });

  it('fits by least absolute deviations, through an outlier', async () => {
    const points = [0, 1, 2, 3, 4].map((t) => [t, t === 2 ? 9 : 2 * Math.exp(-0.5 * t)]);
    const minimize = points.map(([t, y]) => `abs(a * exp(k * ${t}) - ${y})`).join(' + ');
    const { status, x } = await run({ variables: { a: { start: 1 }, k: { start: -1 } }, minimize });
    expect(status).toBe('local');
    expectNear([...x], [2, -0.5], 1e-8);
  });

  it('lowers omega when the objective outweighs the equations', async () => {
    const variables = { x: { lower: 0, upper: 1, start: 1 }, y: { lower: 0, upper: 1 } };
    const { status, x } = await run({ variables, minimize: 'x', constraints: ['1e-5 * x + y = 5e-6', 'y = 0'] });
    expect(status).toBe('local');
    expectNear(x[0], 0.5, 1e-5);
  });

  it('claims no optimum for an objective without one', async () => {
    const { status } = await run({ variables: { x: {} }, minimize: 'x' }, { maxIterations: 60 });
    expect(['limit', 'failed']).toContain(status);
  });
});

describe('as routes', () => {
  const [, complementarity] = ITERATED_LP_ROUTES;

  it('leaves a corner of a complement along the branch that descends', async () => {
    const box = { lower: 0, upper: 2 };
    const { status, x } = await run({
      variables: { a: box, b: box },
      minimize: 'b - a',
      complements: { pair: ['a', 'b'] },
    });
    expect(status).toBe('local');
    expect([...x]).toEqual([2, 0]);
  });

  it.each(['friction', 'sonic-flow', 'rachford-rice', 'heat-exchanger', 'three-phase-flash'])(
    'solves %s in complementarity form',
    async (name) => {
      const { result } = await runRoute(exampleModel(name), complementarity, {}, new Budget());
      expect(result.status).toBe('solved');
      for (const [variable, value] of Object.entries(expectedOf(name).variables)) {
        expectNear(result.variables[variable], value, 1e-6 * Math.max(1, Math.abs(value)));
      }
    },
  );
});
