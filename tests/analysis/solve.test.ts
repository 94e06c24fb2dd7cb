import { describe, expect, test, vi } from 'vitest';
import * as compiler from '../../ad/compile/compile.js';
import { native } from '../../formulations/formulation.js';
import { runRoute } from '../../src/analysis/run-route.js';
import { Model, NotApplicableError, compare, parseModel, rel, solve } from '../../src/index.js';
import { Budget } from '../../src/solvers/budget.js';
import { exampleModel, expectedOf } from '../support/cases.js';

describe('the main job', () => {
  test.each(['big-m', 'complementarity'])(
    'mass-balance gives one of its two solutions under %s',
    async (formulation) => {
      const expected = expectedOf('mass-balance');
      const result = await solve(exampleModel('mass-balance'), { formulation });
      const reference = [expected, ...expected.other_solutions].find(({ terms }) => terms.unit4 === result.terms.unit4);
      expect(result).toMatchObject({ status: 'solved', formulation, terms: reference.terms, objective: null });
      for (const [name, value] of Object.entries(reference.variables)) expect(result.value(name)).toBeCloseTo(value, 8);
    },
  );

  test('without a solution, no row claims one', async () => {
    const model = exampleModel('mass-balance');
    model.set('F1', 93);
    const { rows } = await compare(model, { solvers: ['milp', 'levenberg-marquardt', 'semismooth-newton'] });
    expect(rows.filter(({ status }) => status === 'solved')).toEqual([]);
    expect((await solve(model)).status).toBe('infeasible');
  });
});

describe('solving again', () => {
  test('after a pin, a new parameter, and fixing and freeing', async () => {
    const model = exampleModel('jobshop-small');
    const best = async () => (await solve(model)).objective;
    model.pin('stage1.A_first');
    model.pin('stage2.C_first');
    expect(await best()).toBe(16);
    model.unpin('stage1');
    model.unpin('stage2');
    model.fix('tC', 10);
    expect(await best()).toBe(16);
    model.free('tC');
    expect(await best()).toBe(11);
  });

  test('a new parameter compiles nothing, and solves that interleave keep their own', async () => {
    const model = exampleModel('projection');
    const options = { solver: 'interior-point' };
    const { multipliers } = await solve(model, options);
    expect(multipliers.h1).toBeCloseTo(expectedOf('projection').multipliers.h1, 9);
    const compile = vi.spyOn(compiler, 'compileFunctions');
    const first = solve(model, options);
    model.set('alpha1', 6.1);
    model.set('alpha2', 1.05);
    const results = await Promise.all([first, solve(model, options)]);
    expect(compile).not.toHaveBeenCalled();
    expect(results[0].objective).toBeCloseTo(expectedOf('projection').objective, 9);
    expect(results[1].objective).toBeCloseTo(expectedOf('projection').perturbed.resolved.objective, 9);
  });
});

test('multipliers follow the stated signs', async () => {
  const model = parseModel(`
variables: {x: {}, y: {}, z: {upper: 1}}
maximize: -x^2 - (y - 9)^2 - (z - 2)^2
constraints: {floor: x >= 3, band: 0 <= y <= 5}`);
  const { multipliers, boundMultipliers } = await solve(model);
  const near = (value) => expect.closeTo(value, 6);
  expect(multipliers).toEqual({ floor: near(6), 'band.lower': near(0), 'band.upper': near(8) });
  expect(boundMultipliers).toEqual({ 'z.upper': near(2) });
});

test("a solver's claim does not survive a point that fails the check", async () => {
  const boaster = {
    name: 'boaster',
    run: async () => ({ status: 'optimal', x: Float64Array.of(7000), iterations: 1 }),
  };
  const { result } = await runRoute(
    exampleModel('friction'),
    { formulation: native, solver: boaster },
    {},
    new Budget(),
  );
  expect(result).toMatchObject({
    status: 'failed',
    reason: expect.stringContaining('violates the constraint regime.'),
  });
});

test('a system is not solved merely because all its terms are tiny', async () => {
  const tiny = (limit) =>
    solve(parseModel(`variables: {x: {lower: 0, upper: ${limit}}}\nconstraints: [1e-8 * x^2 = 4e-8]`));
  // The search ends at the point of least violation, and no route proves that there is no solution.
  expect(await tiny(1)).toMatchObject({
    status: 'locally-infeasible',
    reason: expect.stringContaining('needs rescaling'),
    variables: { x: expect.closeTo(1, 6) },
  });
  expect(await tiny(3)).toMatchObject({ status: 'solved', variables: { x: expect.closeTo(2, 6) } });
});

test('a point at which the solver gave up is not solved by the absolute tolerance alone', async () => {
  const model = parseModel('variables: {i: {}}\nconstraints: [i = 3e-7]');
  const statusAt = async (i) => {
    const run = async () => ({ status: 'locally-infeasible', x: Float64Array.of(i), iterations: 1 });
    const route = { formulation: native, solver: { name: 'quitter', run } };
    return (await runRoute(model, route, {}, new Budget())).result.status;
  };
  expect([await statusAt(9e-7), await statusAt(3.00001e-7)]).toEqual(['locally-infeasible', 'solved']);
});

test('tiny variables are judged by their bounds', async () => {
  const result = await solve(
    parseModel(`
      variables: {x: {lower: 0, upper: 1e-8}}
      minimize: 1e9 * x
      constraints: [x >= 2e-9]
      disjunctions: {d: {a: {constraints: [x <= 1e-9]}, b: {constraints: [x >= 3e-9]}}}`),
  );
  expect(result).toMatchObject({ status: 'optimal', objective: expect.closeTo(3, 6) });
});

test.each([
  'variables: {h: {lower: 0, upper: 1e-7}}\nconstraints: [h = 5e-7]',
  'variables: {x: {lower: 1, upper: 2}, y: {lower: 1, upper: 2}}\ncomplements: {c: [1e-8 * x, y]}',
])('a tiny system without a solution is not solved: %j', async (text) => {
  expect(['failed', 'infeasible']).toContain((await solve(parseModel(text))).status);
});

test('a tiny cost on a variable without limit is not called optimal', async () => {
  const { rows } = await compare(parseModel('variables: {x: {lower: 1}, y: {}}\nminimize: -1e-9 * x + y^2'), {
    solvers: ['interior-point', 'branch-and-bound', 'outer-approximation', 'hybrid'],
  });
  expect(rows.map(({ status, bound }) => [status === 'optimal', bound])).toEqual(Array(4).fill([false, null]));
});

test('an aborted comparison forms no further formulation', async () => {
  const { rows } = await compare(exampleModel('nested'), { signal: AbortSignal.abort() });
  expect(new Set(rows.map(({ status, size }) => `${status} ${size}`))).toEqual(new Set(['limit null']));
});

test('limits give the status limit', async () => {
  expect((await solve(exampleModel('clay0203'), { timeLimit: 0 })).status).toBe('limit');
  expect((await solve(exampleModel('clay0203'), { signal: AbortSignal.abort() })).status).toBe('limit');
  expect(await solve(exampleModel('flash-recycle'), { maxIterations: 1 })).toMatchObject({
    status: 'limit',
    attempts: [{}],
  });
});

test('an over-specified system names its equations', async () => {
  const { status, warnings } = await solve(
    parseModel('variables: {x: {}, y: {}}\nconstraints: {a: x = 1, b: x = 2, c: y = x}'),
  );
  expect(status).toBe('infeasible');
  expect(warnings.join()).toMatch(/over-specified.*\ba\b.*\bb\b/);
});

test('bad options are errors', async () => {
  const model = new Model();
  const x = model.variable('x');
  model.disjunction('d', { low: { constraints: [rel`${x} <= 1`] }, high: { constraints: [rel`${x} >= 5`] } });
  await expect(solve(model, { formulation: 'big-m' })).rejects.toThrow(NotApplicableError);
  await expect(solve(model, { formulation: 'bigm' })).rejects.toThrow(/Write "big-m"/);
  await expect(solve(model, { formulation: 'mcp', solver: 'milp' })).rejects.toThrow(/Choose from semismooth-newton/);
  await expect(solve(model, { timelimit: 1 })).rejects.toThrow(/Write "timeLimit"/);
});

describe('compare', () => {
  const wells = 'variables: {x: {lower: -2, upper: 2, start: 1}}\nminimize: (x^2 - 1)^2 + x / 4';

  test('keeps rows that do not apply, with their reason', async () => {
    const { rows } = await compare(exampleModel('three-circles'), {
      formulations: ['hull'],
      solvers: ['milp', 'branch-and-bound', 'outer-approximation'],
    });
    expect(rows.map(({ solver, status }) => `${solver} ${status}`)).toEqual([
      'milp not-applicable',
      'branch-and-bound optimal',
      'outer-approximation optimal',
    ]);
    expect(rows[0].reason).toContain('not linear');
    expect(rows.map((row) => row.disagreement)).toEqual([undefined, undefined, undefined]);
  });

  test('flags a worse optimum', async () => {
    const model = parseModel(`${wells}\ndisjunctions: {side: {left: {when: [x <= -0.5]}, right: {when: [x >= 0.5]}}}`);
    const { rows } = await compare(model, {
      formulations: ['complementarity', 'native'],
      solvers: ['iterated-lp', 'relaxation', 'branch-and-bound'],
    });
    const answered = rows.filter(({ status }) => status === 'local');
    expect(answered.map(({ disagreement }) => disagreement !== undefined)).toEqual(
      answered.map(({ variables }) => variables.x > 0),
    );
    expect(new Set(answered.map(({ terms }) => terms.side)).size).toBe(2);
  });

  test('counts the random starts that reach the best objective', async () => {
    const run = async () =>
      (await compare(parseModel(wells), { solvers: ['interior-point'], starts: 30 })).rows[0].successRate;
    const rate = await run();
    expect(rate).toBeGreaterThan(0.3);
    expect(rate).toBeLessThan(0.8);
    expect(await run()).toBe(rate);
  });
});
