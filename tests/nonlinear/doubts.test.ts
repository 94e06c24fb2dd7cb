import { describe, expect, it } from 'vitest';
import { solve } from '../../src/analysis/solve.js';
import { parseModel } from '../../src/io/model-file/read.js';
import { seededRandom } from '../../src/solvers/random.js';

const minimize = (variables: string, objective: string, constraints = '') =>
  solve(parseModel(`{variables: {${variables}}, minimize: '${objective}', constraints: [${constraints}]}`));

describe('is unbounded, though its slope fades or is below the tolerance:', () => {
  it.each([
    ['-log(x)', 'x: {start: 1}'],
    ['-sqrt(x)', 'x: {lower: 0}'],
    ['(y - 1)^2 - log(log(x))', 'x: {lower: 3}, y: {}'],
    ['-log(x) - log(y)', 'x: {lower: 1}, y: {lower: 1}', 'x - y <= 3'],
    ['y^2 - 1e-9 * x', 'x: {}, y: {}'],
    ['y^2 - 1e-20 * x', 'x: {lower: 0}, y: {start: 1}'],
    ['y^2 - 1e-9 * x', 'x: {}, y: {start: 1}, z: {}', 'x = z'],
    ['y^2 - 1e-9 * x', 'x: {}, y: {start: 1}, z: {}', 'x <= z'],
    ['(y - 2)^2 - 1e-9 * x', 'x: {lower: 0}, y: {upper: 1}, z: {lower: 0}, w: {lower: 0, upper: 1}', 'x + w <= z + y'],
    ['t', 'x: {}, y: {start: 1}, t: {}', 't >= y^2 - 1e-9 * x'],
    ['(x - y)^2 - 1e-9 * (x + y)', 'x: {}, y: {}'],
    ['x^3', 'x: {start: 1}'],
  ])('%s over %s; %s', async (objective, variables, constraints) => {
    expect((await minimize(variables, objective, constraints)).status).toBe('unbounded');
  });
});

describe('has its least value, however flat it is:', () => {
  it.each([
    ['x^3 + y^2', 'x: {start: 1, lower: -2}, y: {start: 1}', '', -8],
    ['(x - y)^2 - 1e-9 * (x + y)', 'x: {upper: 1e7}, y: {}', '', -0.02],
    ['log(x + 1) - log(x)', 'x: {lower: 1}', '', 0],
    ['x^2 - 2 * x * y + y^2', 'x: {start: 0.3}, y: {start: 7.7}', '', 0],
    ['0.01 * x^2 - 0.06 * x * y + 0.09 * y^2 + 0.1 * x - 0.3 * y', 'x: {start: 0.3}, y: {start: 7.7}', '', -0.25],
    ['t + w^2', 'x: {start: 0.3}, y: {}, t: {}, w: {}', 't >= 0.1 * x - 0.3 * y, 0.7 * x - 2.1 * y >= 1', 1 / 7],
  ])('%s over %s; %s', async (objective, variables, constraints, least) => {
    const result = await minimize(variables, objective, constraints);
    expect(['local', 'optimal']).toContain(result.status);
    expect(Math.abs(result.objective - least)).toBeLessThan(1e-6);
  });
});

describe('gains nothing from the margin of its constraints:', () => {
  it.each([
    ['x + y', '(x - 1)^2 + (y - 1)^2 <= 0', 2],
    ['y', '(x - 1)^2 + y^2 <= 1, (x + 1)^2 + y^2 <= 1', 0],
    ['1e6 * x + y^2', 'x >= 0', 0],
  ])('%s; %s', async (objective, constraints, least) => {
    const result = await minimize('x: {}, y: {}', objective, constraints);
    expect([result.status, result.objective, result.reason]).toEqual(['optimal', expect.closeTo(least, 6), undefined]);
  });

  it('or says so, as at the cusp of Hock and Schittkowski’s problem 13', async () => {
    const result = await minimize('x: {lower: 0}, y: {lower: 0}', '(x - 2)^2 + y^2', '(1 - x)^3 >= y');
    expect(result).toMatchObject({ status: 'local', reason: expect.stringMatching(/improves the objective by/) });
  });
});

it('ends at the same minimum when an equation is repeated with a nonlinear factor', async () => {
  const random = seededRandom(3);
  const within = (lower, upper) => (lower + (upper - lower) * random()).toFixed(2);
  for (let trial = 0; trial < 12; trial++) {
    const variables = ['x', 'y', 'z'].map((name) => `${name}: {lower: ${within(-2, -0.4)}, upper: ${within(0.5, 2)}}`);
    const objective = ['x', 'y', 'z'].map((name) => `(${name} - ${within(-1.3, 1.3)})^2`).join(' + ');
    const row = `x + 0.3 * sin(y) + ${within(-0.2, 0.2)} * z - 0.15`;
    const once = await minimize(variables.join(), objective, `${row} = 0`);
    const twice = await minimize(variables.join(), objective, `${row} = 0, (${row}) * (2 + z^2) = 0`);
    expect([trial, twice.objective]).toEqual([trial, expect.closeTo(once.objective, 5)]);
  }
});

it('is optimal only once the gaps of all its bounds together are negligible', async () => {
  const names = Array.from({ length: 300 }, (_, j) => `x${j}`);
  const variables = names.map((name) => `${name}: {lower: 0}`).join();
  const model = parseModel(`{variables: {y: {start: 1}, ${variables}}, minimize: 300 * y^2 + ${names.join(' + ')}}`);
  expect(await solve(model)).toMatchObject({ status: 'optimal', objective: expect.closeTo(0, 6) });
  const rough = await solve(model, { tolerance: 1e-4 });
  expect(rough.objective).toBeLessThan(rough.status === 'optimal' ? 1e-6 : 1e-4);
});
