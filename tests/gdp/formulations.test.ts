import { describe, expect, test } from 'vitest';
import { NotApplicableError } from '../../ad/errors.js';
import { bigM } from '../../formulations/disjunctive/big-m.js';
import { hull } from '../../formulations/disjunctive/hull.js';
import { solve } from '../../src/analysis/solve.js';
import { SEARCHES, modelOf, relativeError, run } from './support.js';

const either = (bounds, first, second, objective) =>
  modelOf(`
variables: {x: {${bounds}}, y: {lower: -20, upper: 20}}
${objective}
disjunctions:
  d:
    first: {constraints: ${JSON.stringify([first].flat())}}
    second: {constraints: ${JSON.stringify([second].flat())}}
`);

describe.each(SEARCHES)('%s', (route) => {
  test.each([
    ['a huge range', 'lower: 0, upper: 1.0e+10', 'x <= 1', 'x >= 5e9', 'maximize: x', 1e10],
    [
      'a huge range that must not leak',
      'lower: 0, upper: 1.0e+10',
      'x <= 1',
      'x >= 5e9',
      'maximize: x - 2e10 * d.second',
      1,
    ],
    ['a logarithm', 'lower: 1, upper: 9', 'log(x) >= 2', ['log(x) >= 1', 'x <= 3'], 'minimize: x', Math.E],
    ['a reciprocal', 'lower: 1, upper: 9', '1 / x <= 0.25', 'x >= 6', 'minimize: x', 4],
    [
      'a pole between the terms',
      'lower: -4, upper: 4',
      ['x >= 1', 'y >= 1 / x'],
      ['x <= -1', 'y >= -2 / x'],
      'minimize: y',
      0.25,
    ],
    [
      'a cube that is convex in its term only',
      'lower: -5, upper: 5',
      ['x >= 0', 'y >= x^3'],
      ['x <= -4', 'y >= 0'],
      'minimize: y - 3 * x',
      -2,
    ],
    [
      'a logarithm of a difference',
      'lower: 0, upper: 5',
      'log(x - y) >= 1',
      ['y <= -3', 'x <= 1'],
      'maximize: y',
      5 - Math.E,
    ],
    [
      'a root of a concave function',
      'lower: -5, upper: 5',
      'y <= sqrt(1 - x^2)',
      'x + y <= 1',
      'maximize: x + y',
      Math.SQRT2,
    ],
    ['an optimum at the edge of a domain', 'lower: -5, upper: 5', 'sqrt(x + 2) >= -1', 'x >= 0', 'minimize: x', -2],
    [
      'a function that overflows outside its term',
      'lower: 0, upper: 1000',
      'exp(x) <= y',
      'x <= 1',
      'maximize: x',
      Math.log(20),
    ],
    ['a domain that binds its own term only', 'lower: -5, upper: 5', 'sqrt(x + 2) >= y', 'x <= -3', 'minimize: x', -5],
    ['a term that is defined nowhere', 'lower: 1, upper: 5', 'log(-x) >= 0', 'x >= 2', 'minimize: x', 2],
    [
      'corners',
      'lower: -5, upper: 5',
      'abs(x - 3) + max(y, -2 * y) <= 1',
      'min(x, y) >= 4.5',
      'minimize: abs(x) + abs(y - 1)',
      3,
    ],
    ['bounds that only the terms imply', '', 'x = 2', 'x = 3', 'maximize: x', 3],
    [
      'a term in the other term',
      'lower: 0, upper: 9',
      'x >= 4 + 9 * d.second',
      'x >= 7 - 2 * d.second',
      'minimize: x',
      4,
    ],
  ])('%s', async (_, bounds, first, second, objective, expected) => {
    const result = await run(either(bounds, first, second, objective), route);
    expect(result.status).toBe('optimal');
    expect(relativeError(result.objective, expected)).toBeLessThan(1e-6);
  });

  test('a nested disjunction applies only with its parent', async () => {
    const model = modelOf(`
variables: {x: {lower: 0, upper: 10}}
maximize: x
disjunctions:
  outer:
    low: {disjunctions: {inner: {two: {constraints: [x = 2]}, three: {constraints: [x = 3]}}}}
    high: {constraints: [x = 7]}
`);
    expect(await run(model, route)).toMatchObject({ status: 'optimal', objective: 7, terms: { outer: 'high' } });
    model.pin('outer.low');
    expect(await run(model, route)).toMatchObject({ objective: 3, terms: { outer: 'low', inner: 'three' } });
  });

  test('a parameter as an exponent keeps negative bases', async () => {
    const model = modelOf(`
parameters: {p: 2}
variables: {x: {lower: -5, upper: 5}}
minimize: x
disjunctions: {d: {near: {constraints: [x^p <= 4]}, far: {constraints: [x >= 3]}}}
`);
    const { status, objective } = await run(model, route);
    expect(status).toBe('optimal');
    expect(objective).toBeCloseTo(-2, 6);
  });

  test("multipliers are those of the user's constraints", async () => {
    const { multipliers, boundMultipliers } = await run(
      either('lower: 0, upper: 9', 'x^2 <= 4', 'x <= 1', 'maximize: x + 2 * y'),
      route,
    );
    expect(Object.keys(multipliers)).toEqual(['d.first.c1']);
    expect(multipliers['d.first.c1']).toBeCloseTo(0.25, 6);
    expect(boundMultipliers).toEqual({ 'y.upper': expect.closeTo(2, 6) });
  });
});

// With M = 0.5 and 1 in units of 1e-9, big-M is least where 2 + 0.5 a = 3 - a.
test.each([
  ['big-m/milp', 7 / 3],
  ['hull/milp', 2.5],
])('%s keeps a constraint whose terms are near 1e-9', async (route, expected) => {
  const model = modelOf(`
variables: {x: {lower: 2.0e-9, upper: 1.0e-8}}
minimize: 1.0e+9 * x
disjunctions: {d: {a: {constraints: [x >= 2.5e-9]}, b: {constraints: [x >= 3.0e-9]}}}`);
  expect((await run(model, route, { tighten: false })).relaxation).toBeCloseTo(expected, 6);
});

describe.each([bigM, hull])('$name', (formulation) => {
  test('refuses a variable with no finite bound, by name and place', () => {
    const apply = () => formulation.apply(either('lower: 0', 'x + y <= 1', 'x >= 5', 'minimize: x'));
    const onUpper = formulation === bigM ? 'd.first.c1' : 'd.';
    expect(apply).toThrow(NotApplicableError);
    expect(apply).toThrow(/^test\.yaml:\d+/);
    expect(apply).toThrow(`finite upper bound on x for the constraint ${onUpper}`);
  });

  test('leaves the model as it was, and keeps its variables first', () => {
    const model = either('lower: 0, upper: 9', 'x^2 <= 4', 'x >= 6', 'minimize: x');
    const result = formulation.apply(model).model;
    expect([model.variables.length, model.constraints.length, model.disjunctions.length]).toEqual([2, 0, 1]);
    expect(result.variables.slice(0, 4).map(({ name }) => name)).toEqual(['x', 'y', 'd.first', 'd.second']);
    expect(result.disjunctions).toEqual([]);
  });
});

test('the default route takes disjunctions over unbounded variables', async () => {
  const nearest = await solve(either('', 'x <= 1', 'x >= 5', 'minimize: (x - 3.5)^2'));
  expect(nearest).toMatchObject({ status: 'optimal', formulation: 'native', objective: expect.closeTo(2.25, 6) });
  expect((await solve(either('', 'x <= 1', 'x >= 5', 'minimize: x'))).status).toBe('unbounded');
  expect(await solve(either('', 'x >= y', 'x >= 5', 'minimize: x'))).toMatchObject({
    status: 'optimal',
    objective: -20,
  });
});
