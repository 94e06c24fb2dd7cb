import { describe, expect, it } from 'vitest';
import { InputError } from '../../ad/errors.js';
import { Budget } from '../../src/solvers/budget.js';
import { checkFirstOrder } from '../../src/solvers/nonlinear/first-order.js';
import { InteriorPoint, solveNonlinear } from '../../src/solvers/nonlinear/interior-point.js';
import type { NonlinearProgram } from '../../src/solvers/nonlinear/program.js';
import { hs071, INF, program } from './program.js';

function expectNear(actual: ArrayLike<number>, expected: number[], tolerance = 1e-6) {
  expect(actual.length).toBe(expected.length);
  expected.forEach((value, j) =>
    expect(Math.abs(actual[j] - value), `entry ${j} is ${actual[j]}`).toBeLessThan(
      tolerance * Math.max(1, Math.abs(value)),
    ),
  );
}

async function solved(problem: NonlinearProgram) {
  const result = await solveNonlinear(problem);
  expect([result.status, result.reason]).toEqual(['local', undefined]);
  expect(result.violation).toBeLessThan(1e-7);
  result.x.forEach((value, j) => expect(value >= problem.lower[j] && value <= problem.upper[j]).toBe(true));
  return result;
}

it('solves HS 71, with multipliers of the stated signs', async () => {
  const result = await solved(hs071());
  expectNear(result.x, [1, 4.7429996, 3.82115, 1.3794083]);
  expectNear(result.rowMultipliers, [-0.5522937, 0.1614686]);
  expectNear(result.boundMultipliers, [-1.0878712, 0, 0, 0]);
  expect(result.iterations).toBeLessThan(12);
});

// prettier-ignore
const CASES: [string, NonlinearProgram, number[]][] = [
  ['no constraints', program({ x: [-1.2], y: [1] }, '100 * (y - x^2)^2 + (1 - x)^2'), [1, 1]],
  ['no objective', program({ x: [3], y: [1] }, '0', [[2, 'x^2 + y^2', 2], [0, 'x - y', 0]]), [1, 1]],
  ['no variables', program({}, '3', [[0, '1', 2]]), []],
  ['all variables fixed', program({ x: [0, 2, 2] }, 'x^2', [[4, 'x^2', 4]]), [2]],
  ['more equations than variables', program({ x: [3] }, 'x', [[4, 'x^2', 4], [8, 'x^3', 8], [2, 'x', 2]]), [2]],
  ['dependent rows', program({ x: [3], y: [0] }, 'x^2 + y^2', [[2, 'x + y', 2], [6, '3 * x + 3 * y', 6]]), [1, 1]],
  ['no interior by an inequality', program({ x: [1, 0], y: [0] }, '(y - 2 - x)^2 - x', [[-INF, 'x', 0]]), [0, 2]],
  ['no interior by an equation', program({ x: [1, 0], y: [1, 0], w: [0] }, '(w - 2)^2 - exp(x) - y', [[0, 'x + y', 0]]), [0, 0, 2]],
  ['no interior, at the edge of a domain', program({ x: [1, 0], y: [0] }, '(y - 2)^2 + x^1.5 - x', [[-INF, 'x', 0]]), [0, 2]],
  ['no interior between two rows', program({ x: [0], y: [0] }, 'x^2 + y^2', [[2, 'x + y', INF], [-INF, 'x + y', 2]]), [1, 1]],
  ['far bounds that are idle', program({ x: [0, -1e10, 1e10], y: [0, 0, 1e10] }, '(x - 1)^2 + (y - 2)^2', [[-1e10, 'x + y', 1e10]]), [1, 2]],
  ['a far bound that is met', program({ x: [0, 0, 1e10] }, '-x'), [1e10]],
  ['a far row bound that is met', program({ x: [0, 0], y: [0, 0, 1] }, '-x - 2 * y', [[-INF, 'x + y', 1e10]]), [1e10 - 1, 1]],
  ['a big M', program({ x: [0, 0, 1e10], b: [0, 0, 1] }, '(x - 3)^2 + b', [[-INF, 'x - 1e10 * b', 1]]), [3, 0]],
  ['a root at its bound', program({ x: [1, 0] }, 'sqrt(x) + x'), [0]],
  ['a root near its bound', program({ x: [1, 0] }, '1e4 * x - sqrt(x)'), [2.5e-9]],
  ['a trace amount', program({ x: [0.5, 0, 1], y: [0.5, 0, 1] }, 'xlogx(x) + xlogx(y) + 30 * x', [[1, 'x + y', 1]]), [0, 1]],
  ['a domain that ends at an upper bound', program({ x: [0.5, 0, 1] }, 'xlogx(1 - x) - 25 * x'), [1]],
  ['a full step that leaves the domain', program({ x: [10] }, 'x - log(x)'), [1]],
  ['an undefined start', program({ x: [-3] }, 'x - log(x)'), [1]],
  ['a start where a difference is undefined', program({ x: [0], y: [0] }, 'x^2 + y^2 - log(x - y)'), [0.5, -0.5]],
  ['a start that overflows', program({ x: [1000] }, 'exp(x) - x'), [0]],
  ['a start with an infinite slope', program({ x: [0] }, '(sqrt(x) - 2)^2'), [4]],
  ['an undefined slope of a fixed variable', program({ x: [0, 0, 0], y: [3] }, '(y - 1)^2 + sqrt(x) * y + xlogx(x)'), [0, 1]],
  ['an undefined free row', program({ x: [3] }, '(x + 1)^2', [[-INF, 'sqrt(x - 5)', INF]]), [-1]],
  ['a tiny objective', program({ x: [0] }, '1e-12 * (x - 3)^2'), [3]],
  ['a huge objective', program({ x: [0, 0, 10], y: [0] }, '1e14 * ((x - 3)^2 + (y - x)^2 + y^2)'), [2, 1]],
  ['a row far from the start', program({ x: [1], y: [1] }, '(x - 1)^2 + (y - 1)^2', [[2e12, 'x^2 + y^2', 2e12]]), [1e6, 1e6]],
  ['a range as narrow as the usual margin', program({ x: [0, 0, 1e-9], y: [0] }, '(1e9 * x - 2)^2 + (y - 1e9 * x)^2'), [1e-9, 1]],
  ['a complementarity as an equation', program({ x: [1, 0], y: [1, 0] }, '(x - 1)^2 + (y - 2)^2', [[0, 'x * y', 0]]), [0, 2]],
  ['a tiny row', program({ x: [0] }, 'x^2', [[5e-10, '1e-10 * x', INF]]), [5]],
  ['a variable in small units', program({ x: [1e9, 0] }, '(x / 1e10 - 1)^2'), [1e10]],
  ['a start so steep that its scale misleads', program({ x: [40] }, 'exp(x) + (x - 1)^2 - exp(1) * x'), [1]],
  // Wächter and Biegler (2000): Newton steps lead to x = -1, where the violation has a local minimum.
  ['a trap of least violation', program({ x: [-2], y: [1, 0], w: [1, 0] }, 'x', [[1, 'x^2 - y', 1], [0.5, 'x - w', 0.5]]), [1, 0, 0.5]],
  ['the Maratos effect', program({ x: [Math.cos(0.5)], y: [Math.sin(0.5)] }, '2 * (x^2 + y^2 - 1) - x', [[1, 'x^2 + y^2', 1]]), [1, 0]],
];

it.each(CASES)('solves a program with %s', async (_, problem, x) => {
  expectNear((await solved(problem)).x, x);
});

it('reports the multiplier of a fixed variable', async () => {
  const result = await solved(program({ x: [0, 2, 2], y: [0] }, 'x^2 + y^2', [[5, 'x + y', 5]]));
  expectNear(result.rowMultipliers, [-6]);
  expectNear(result.boundMultipliers, [2, 0]);
});

describe('a stationary start', () => {
  // prettier-ignore
  it.each<[string, NonlinearProgram, number]>([
    ['a maximum', program({ x: [0] }, 'cos(x)'), -1],
    ['a maximum between bounds', program({ x: [0, -1, 1] }, '-x^2'), -1],
    ['a flat maximum', program({ x: [0] }, 'x^6 - 3 * x^4'), -4],
    ['an inflection', program({ x: [0] }, 'x^4 + 4 * x^3'), -27],
    ['a saddle', program({ x: [0], y: [0] }, 'x^4 + y^4 - 4 * x * y'), -2],
    ['a saddle that symmetry leads to', program({ x: [1], y: [0] }, 'x^2 + y^4 - 2 * y^2'), -1],
    ['a saddle with a flat direction', program({ a: [0], b: [0], c: [0], d: [0] }, '(a - b)^4 - 2 * (a - b)^2', [[0, 'a + c', 0], [0, 'b + d', 0]]), -1],
    ['a maximum along a row', program({ x: [1], y: [0] }, 'x', [[1, 'x^2 + y^2', 1]]), -1],
    ['a maximum along a line', program({ x: [0.5, 0], y: [0.5, 0] }, 'x * y', [[1, 'x + y', 1]]), 0],
    ['a maximum of the violation', program({ x: [0] }, '0', [[1, 'x^2', 1]]), 0],
    ['a saddle of the violation', program({ x: [0], y: [0] }, 'x^2 + y^2', [[1, 'x * y', INF]]), 2],
    ['an inflection of the violation', program({ x: [0] }, '0', [[1, 'x^3', 1]]), 0],
    ['a flat point of the violation', program({ x: [0], y: [0], w: [0] }, 'x^2 + y^2 + w^2', [[1, 'x * y * w', 1]]), 3],
  ])('is left when it is %s', async (_, problem, objective) => {
    expectNear([(await solved(problem)).objective], [objective]);
  });

  it('is kept when it is a minimum', async () => {
    expect(await solved(program({ x: [0] }, 'x^4'))).toMatchObject({ objective: 0, iterations: 0 });
  });
});

describe('no solution is claimed for', () => {
  // prettier-ignore
  it.each<[string, NonlinearProgram, number]>([
    ['a disc and a far line', program({ x: [0], y: [0] }, 'x', [[-INF, 'x^2 + y^2', 1], [3, 'x', INF]]), 2],
    ['rows that disagree', program({ x: [0, 0, 1] }, 'x', [[2, 'x', 2]]), 1],
    ['rows that disagree slightly', program({ x: [0, 0, 1] }, 'x', [[1.00001, 'x', INF]]), 1e-5],
    ['a negative square', program({ x: [3] }, '0', [[-1, 'x^2', -1]]), 1],
    ['a violated row of fixed variables', program({ x: [0, 1, 1], y: [0] }, 'y^2', [[2, 'x', 3]]), 1],
    ['crossed bounds', program({ x: [0, 2, 1] }, 'x'), 1],
    ['infeasible rows beside a falling objective', program({ x: [0], y: [1] }, '-x', [[-1, 'y^2', -1]]), 1],
  ])('%s', async (_, problem, violation) => {
    const result = await solveNonlinear(problem);
    expect(result.status).toBe('locally-infeasible');
    expectNear([result.violation], [violation]);
  });

  it.each([
    ['a falling line', program({ x: [0], y: [0] }, 'x + y', [[1, 'x - y', 1]])],
    ['a falling parabola from its top', program({ x: [0] }, '-x^2')],
    ['a logarithm whose slope fades', program({ x: [1] }, '-log(x)')],
  ])('%s', async (_, problem) => {
    expect(await solveNonlinear(problem)).toMatchObject({ status: 'failed', diverged: true });
  });

  it.each([
    ['a logarithm whose slope fades, above a bound', program({ x: [2, 1] }, '-log(x)')],
    ['a logarithm that falls towards its bound', program({ x: [1, 0] }, 'log(x)')],
    ['a pole at a bound', program({ x: [1, 0] }, '-1 / x')],
  ])('%s', async (_, problem) => {
    expect(['failed', 'limit']).toContain((await solveNonlinear(problem, { maxIterations: 300 })).status);
  });

  it('a function that is defined nowhere', async () => {
    const result = await solveNonlinear(program({ x: [1] }, 'x', [[0, 'log(-1 - x^2)', 0]]));
    expect(result).toMatchObject({ status: 'failed', violation: INF, iterations: 0 });
    expect(result.reason).toMatch(/constraint 1 .* undefined at the start/);
  });
});

describe('solving again', () => {
  it('takes at most two iterations from the solution', async () => {
    const problem = hs071();
    const first = await solved(problem);
    const second = await solveNonlinear(problem, { warmStart: first });
    expect(second.status).toBe('local');
    expect(second.iterations).toBeLessThanOrEqual(2);
    expectNear(second.x, [...first.x]);
  });

  it('follows changed bounds, also in overlapping solves', async () => {
    const base = program({ x: [0, 0, 5], y: [0, 0, 5] }, '(x - 2.5)^2 + (y - 2)^2', [[-INF, 'x + y', 3.5]]);
    const solver = new InteriorPoint(base.functions);
    const warmStart = await solver.solve(base);
    const [fixed, freed] = await Promise.all([
      solver.solve({ ...base, lower: Float64Array.of(3, 0), upper: Float64Array.of(3, 5) }, { warmStart }),
      solver.solve({ ...base, rowUpper: Float64Array.of(INF) }, { warmStart }),
    ]);
    expectNear(warmStart.x, [2, 1.5]);
    expectNear(fixed.x, [3, 0.5]);
    expectNear(freed.x, [2.5, 2]);
    expect(freed.rowMultipliers[0]).toBe(0);
  });
});

describe('limits and settings', () => {
  it('stops at the iteration limit, having reported each iteration', async () => {
    const seen: number[] = [];
    const budget = new Budget({ onProgress: ({ iteration }) => seen.push(iteration) });
    expect(await solveNonlinear(hs071(), { maxIterations: 3 }, budget)).toMatchObject({
      status: 'limit',
      iterations: 3,
    });
    expect(seen).toEqual([1, 2, 3]);
  });

  it('stops when aborted', async () => {
    const result = await solveNonlinear(hs071(), {}, new Budget({ signal: AbortSignal.abort() }));
    expect(result).toMatchObject({ status: 'limit', iterations: 0 });
  });

  it('meets a tight tolerance', async () => {
    const result = await solveNonlinear(program({ x: [3, 1] }, 'x^2'), { tolerance: 1e-13 });
    expectNear(result.x, [1], 1e-12);
  });

  it('refuses bad settings and numbers', async () => {
    await expect(solveNonlinear(hs071(), { tolerance: 0 })).rejects.toThrow(InputError);
    await expect(solveNonlinear(hs071(), { maxIterations: -1 })).rejects.toThrow(InputError);
    await expect(solveNonlinear(program({ x: [NaN] }, 'x'))).rejects.toThrow(/start values is NaN/);
    await expect(new InteriorPoint(hs071().functions).solve(hs071())).rejects.toThrow(/other functions/);
  });
});

describe('the first-order check', () => {
  const problem = program({ x: [0] }, '(x - 3)^2', [[-INF, 'x', 1]]);
  const error = (x: number, y: number) => checkFirstOrder(problem, Float64Array.of(x), Float64Array.of(y));

  it('passes a solution', () => expect(error(1, 4)).toMatchObject({ violation: 0, optimalityError: 0 }));
  it('sees a wrong multiplier', () => expect(error(1, 3).optimalityError).toBeGreaterThan(0.1));
  it('sees a multiplier on an idle row', () => expect(error(0, 6).optimalityError).toBeGreaterThan(0.1));
  it('sees a multiplier of the wrong sign', () => expect(error(4, -2).optimalityError).toBeGreaterThan(0.1));
  it('sees a violated row', () => expect(error(3, 0).violation).toBe(2));
});
