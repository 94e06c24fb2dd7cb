import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { compare } from '../../src/analysis/compare.js';
import { solve } from '../../src/analysis/solve.js';
import { loadModel } from '../../src/io/load-model.js';
import { Incumbent, branchAndBound, relativeGap } from '../../src/solvers/branch-and-bound.js';
import { Budget } from '../../src/solvers/budget.js';
import { exampleModel } from '../support/cases.js';
import { modelOf, relativeError, run } from './support.js';

const plain = (variables, objective, ...constraints) =>
  modelOf(`variables: {${variables}}\n${objective}\nconstraints: ${JSON.stringify(constraints)}`);

function expectClaim(result, status, objective) {
  expect(result.status).toBe(status);
  if (objective !== undefined) expect(relativeError(result.objective, objective)).toBeLessThan(1e-6);
  if (status === 'optimal') expect(relativeError(result.bound, objective)).toBeLessThan(2e-6);
  else expect(result.bound).toBeNull();
}

describe('a continuous model gets the status that was proved', () => {
  test.each([
    ['optimal', 8, 'x: {}, y: {}', 'minimize: x^2 + y^2', 'x + y >= 4'],
    ['optimal', Math.SQRT2, 'x: {}, y: {}', 'maximize: x + y', 'x^2 + y^2 <= 1'],
    ['optimal', 1, 'x: {}, z: {}', 'minimize: z', 'z = (x - 2)^2 + 1'],
    ['optimal', 2, 'x: {}, y: {}', 'minimize: 1 / (x - y) + x - y + y^2', 'x - y >= 0.1'],
    ['optimal', 3, 'x: {}, y: {}', 'minimize: abs(x - 1) + max(y, 2 - y) + (x + y - 2)^2 + 2'],
    ['optimal', 1, 'x: {}, z: {}', 'minimize: z', 'z = abs(x - 1) + abs(x - 2)'],
    ['optimal', 5, 'x: {start: 1}, y: {start: 2}', 'minimize: 3 * sqrt(x^2 + y^2) + sqrt((x - 3)^2 + (y - 4)^2)'],
    ['optimal', -2, 'x: {start: 1}', 'minimize: x', 'sqrt(x + 2) >= -1'],
    ['optimal', 0, 'x: {start: 1}', 'minimize: x^3 + x', 'x >= 0'],
    ['local', -1, 'x: {lower: -1, upper: 2, start: -0.5}', 'minimize: -x^2'],
    ['local', 1, 'x: {lower: -3, upper: 3, start: 2}', 'minimize: x', 'x^2 >= 1'],
    ['local', 1, 'x: {lower: -3, upper: 3, start: 2}', 'minimize: x', 'abs(x) >= 1'],
    ['infeasible', undefined, 'x: {}, y: {}', 'minimize: x', 'x^2 + y^2 <= 1', 'x + y >= 1.42'],
    ['infeasible', undefined, 'x: {}, y: {}', 'minimize: x * y', 'x^2 + y^2 = -1'],
    ['locally-infeasible', undefined, 'x: {}', 'minimize: x^2', 'sin(x) + cos(x) >= 1.9'],
    ['unbounded', undefined, 'x: {}, y: {}', 'minimize: x^2 - y', 'y >= exp(x)'],
    ['unbounded', undefined, 'x: {start: 1}', 'minimize: -x^2'],
    ['solved', undefined, 'x: {start: 1}', '', 'x^3 + x = 10'],
  ])('%s, %s: %s; %s; %s', async (status, objective, ...parts) => {
    expectClaim(await run(plain(...parts), 'native/interior-point'), status, objective);
  });

  test('a loose tolerance proves nothing', async () => {
    const model = plain('x: {lower: 0}, y: {lower: 0}', 'minimize: x + y^2', 'x + y >= 1');
    expect((await run(model, 'native/interior-point', { tolerance: 0.1 })).status).toBe('local');
  });
});

test.each(['native/milp', 'native/interior-point'])('%s gives multipliers by name', async (route) => {
  const model = modelOf(`
variables: {x: {lower: 1, upper: 5}, y: {lower: 0, upper: 3}}
maximize: 2 * y - abs(x)
constraints: {cap: y <= 2}`);
  const result = await run(model, route);
  expectClaim(result, 'optimal', 3);
  expect(result.multipliers).toEqual({ cap: expect.closeTo(2, 6) });
  expect(result.boundMultipliers).toEqual({ 'x.lower': expect.closeTo(1, 6) });
});

describe.each(['native/branch-and-bound', 'native/outer-approximation'])('integers under %s', (route) => {
  test.each([
    ['optimal', 0.25, 'm: {type: integer}, n: {type: integer}', 'minimize: (m - 2.4)^2 + (n + 7.3)^2'],
    ['optimal', 14, 'm: {type: integer}, n: {type: integer}', 'maximize: m + n', 'm^2 + n^2 <= 104'],
    ['infeasible', undefined, 'm: {type: integer}, x: {}', 'minimize: x', '(m - 0.5)^2 + x^2 <= 0.2'],
    ['unbounded', undefined, 'm: {type: integer, lower: 0, upper: 3}, x: {}', 'minimize: (m - 1.5)^2 - x'],
    ['solved', undefined, 'm: {type: integer, lower: 0, upper: 9}, x: {lower: 0.2, upper: 0.4}', '', 'm * x^2 = 0.7'],
  ])('%s, %s: %s; %s; %s', async (status, objective, ...parts) => {
    const result = await run(plain(...parts), route);
    expectClaim(result, status, objective);
    if (result.objective !== null) expect(Number.isInteger(result.variables.m)).toBe(true);
  });

  test('with logic over binaries', async () => {
    const model = modelOf(`
variables: {a: {type: binary}, b: {type: binary}, x: {}}
minimize: (x - 3 * a - 4 * b)^2 + (x - 7)^2
logic: [not (a and b)]`);
    expectClaim(await run(model, route), 'optimal', 4.5);
  });

  test('a nonconvex model is no more than local', async () => {
    const model = plain(
      'm: {type: integer, lower: 0, upper: 3}, x: {lower: -4, upper: 4}',
      'minimize: sin(3 * x) + cos(3 * x) + (m - 1.2)^2',
    );
    expectClaim(await run(model, route), 'local', 0.04 - Math.SQRT2);
  });
});

test('a model that is unbounded along its integers is reported as such', async () => {
  expectClaim(await solve(plain('n: {type: integer, lower: 0}, x: {}', 'minimize: x^2 - n')), 'unbounded');
  expectClaim(await solve(plain('m: {type: integer}, n: {type: integer}', 'maximize: m', 'm = 2 * n')), 'unbounded');
});

test('a comparison shows no row that only repeats milp', async () => {
  const { rows } = await compare(exampleModel('jobshop-small'), { formulations: ['big-m'] });
  expect(rows.map(({ solver, objective }) => `${solver} ${objective}`)).toEqual(['milp 11', 'branch-and-bound 11']);
});

describe('the relaxation scheme', () => {
  const pairs = (objective, ...constraints) =>
    modelOf(
      `variables: {a: {}, b: {}}\n${objective}\nconstraints: ${JSON.stringify(constraints)}\ncomplements: {pair: [a, b]}`,
    );

  test.each(['native/relaxation', 'complementarity/relaxation'])('solves bard1 as %s', async (route) => {
    const result = await run(exampleModel('bard1'), route);
    expectClaim(result, 'local', 17);
    expect(result.violation).toBeLessThan(1e-8);
  });

  test.each(['mass-balance', 'friction'])('solves the equations of %s', async (name) => {
    expect((await run(exampleModel(name), 'complementarity/relaxation')).status).toBe('solved');
  });

  test('does not stop at a corner that one branch can leave', async () => {
    expectClaim(await run(pairs('minimize: (a - 1)^2 + (b - 1)^2'), 'native/relaxation'), 'local', 1);
  });

  test.each(['native/relaxation', 'complementarity/relaxation'])('%s follows an unbounded branch', async (route) => {
    expectClaim(await run(pairs('minimize: -a'), route), 'unbounded');
  });

  test('proves what the pairs without their products prove', async () => {
    expectClaim(await run(pairs('minimize: (a - 1)^2 + (b + 1)^2'), 'native/relaxation'), 'optimal', 1);
    expectClaim(await run(pairs('minimize: a', 'a + b <= -1'), 'native/relaxation'), 'infeasible');
    expectClaim(await run(pairs('minimize: a', 'a >= 1', 'b >= 1'), 'native/relaxation'), 'locally-infeasible');
  });
});

describe('the tree driver', () => {
  /** Minimizes |n - 37.3| over the integers from 0 to 100, by halving. */
  const halving = (incumbent, isBlind = () => false) => ({
    roots: [{ node: [0, 100] }],
    incumbent,
    expand([from, to]) {
      const middle = Math.floor((from + to) / 2);
      if (isBlind(from)) return { bound: NaN, children: [] };
      incumbent.offer(Math.abs(middle - 37.3), middle);
      const children = from === to ? [] : [{ node: [from, middle] }, { node: [middle + 1, to] }];
      return { bound: Math.max(0, from - 37.3, 37.3 - to), children };
    },
  });

  test.each(['best-first', 'diving'])('closes the gap %s', async (order) => {
    const incumbent = new Incumbent(relativeGap(1e-9));
    const result = await branchAndBound({ ...halving(incumbent), order }, new Budget());
    expect(result).toMatchObject({ ending: 'closed', bound: expect.closeTo(0.3, 9) });
    expect(incumbent.point).toBe(37);
    expect(result.nodes).toBeLessThan(20);
  });

  test('keeps the bound of a node that it could not settle, and at a limit', async () => {
    const blind = halving(new Incumbent(relativeGap(1e-9)), (from) => from > 50);
    expect(await branchAndBound(blind, new Budget())).toMatchObject({ ending: 'unsettled', bound: 0 });
    const short = { ...halving(new Incumbent(relativeGap(1e-9))), maxNodes: 2 };
    expect(await branchAndBound(short, new Budget())).toEqual({ ending: 'limit', bound: 0, nodes: 2 });
  });
});

const folder = fileURLToPath(new URL('../../../shared/cases/nl/', import.meta.url));

describe.skipIf(!existsSync(folder))('public .nl files by the default route (skipped without ../shared)', () => {
  const solveFile = async (name) => solve(await loadModel(`${folder}${name}.nl`));
  const convex = ['alan', 'batch', 'flay02m', 'jump_synthes1', 'synthes2', 'synthes3'];

  test.each([...convex, 'bard1', 'pyomo_gauvin', 'pyomo_outrata31', 'pyomo_scholtes1'])(
    '%s',
    { timeout: 60_000 },
    async (name) => {
      const expected = JSON.parse(readFileSync(`${folder}expected.json`, 'utf8'))[name];
      expectClaim(await solveFile(name), name === 'pyomo_outrata31' ? 'local' : 'optimal', expected.objective);
    },
  );

  test.each(['infeasible', 'unbounded'])('%s', async (name) => expectClaim(await solveFile(name), name));
});
