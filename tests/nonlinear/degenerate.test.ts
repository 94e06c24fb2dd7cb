import { expect, it } from 'vitest';
import { compileFunctions } from '../../ad/compile/compile.js';
import { exp, pow } from '../../ad/functions.js';
import { symbol } from '../../ad/graph.js';
import { linearCombination, scale, sub, sum } from '../../ad/sum.js';
import { InteriorPoint, solveNonlinear } from '../../src/solvers/nonlinear/interior-point.js';
import { seededRandom } from '../../src/solvers/random.js';
import { INF, program } from './program.js';

/**
 * A convex program built around a point and multipliers that meet the optimality conditions. Its small integers make
 * rows dependent, multipliers zero and interiors empty.
 */
function plantedProgram(seed: number) {
  const random = seededRandom(seed);
  const integer = (from, to) => from + Math.floor(random() * (to - from + 1));
  const pick = (choices) => choices[integer(0, choices.length - 1)];
  const v = Array.from({ length: integer(1, 12) }, () => symbol('v'));
  const x = v.map(() => integer(-3, 3));
  /** A range about 0, and the slope of the objective that it can hold. */
  const range = () =>
    pick([
      [0, 0, integer(-2, 2)],
      [0, pick([4, INF]), integer(0, 2)],
      [-INF, 0, integer(-2, 0)],
      [pick([-3, -INF]), pick([9, INF]), 0],
    ]);
  const bounds = v.map(range);
  const slope = bounds.map((each) => each[2]);
  const offsets = v.map((each, j) => sub(each, x[j]));
  const rows = Array.from({ length: integer(0, 14) }, () => {
    const [lower, upper, weight] = range();
    const gradient = v.map(() => (random() < 2.5 / v.length ? integer(-3, 3) : 0));
    let body = linearCombination(gradient, offsets);
    if (lower === -INF && random() < 0.5) {
      const j = integer(0, v.length - 1);
      body = sum(body, exp(scale(0.3, offsets[j])), -1);
      gradient[j] += 0.3;
    }
    gradient.forEach((entry, j) => (slope[j] += weight * entry));
    return { lower, upper, body };
  });
  const objective = sum(
    offsets.map((each, j) => sum(scale(slope[j], each), scale(integer(0, seed % 3), pow(each, 2)))),
  );
  const problem = {
    functions: compileFunctions([...rows.map((row) => row.body), objective], v),
    lower: Float64Array.from(x, (value, j) => value + bounds[j][0]),
    upper: Float64Array.from(x, (value, j) => value + bounds[j][1]),
    rowLower: Float64Array.from(rows, (row) => row.lower),
    rowUpper: Float64Array.from(rows, (row) => row.upper),
    start: new Float64Array(v.length),
  };
  return { problem, x };
}

it('finds the planted optimum of degenerate convex programs, and agrees warm and cold after a branching', async () => {
  const statuses = new Set();
  for (let seed = 1; seed <= 150; seed++) {
    const { problem, x } = plantedProgram(seed);
    const solver = new InteriorPoint(problem.functions);
    const parent = await solver.solve(problem, { maxIterations: 100 });
    expect([seed, parent.status, parent.objective]).toEqual([seed, 'local', expect.closeTo(0, 5)]);

    const value = Math.min(problem.upper[0], x[0] + 0.5);
    const child = { ...problem, lower: problem.lower.with(0, value), upper: problem.upper.with(0, value) };
    const [cold, warm] = [await solver.solve(child), await solver.solve(child, { warmStart: parent })];
    expect([seed, warm.status]).toEqual([seed, cold.status]);
    if (cold.status === 'local') expect(warm.objective).toBeCloseTo(cold.objective, 5);
    statuses.add(cold.status);
  }
  expect([...statuses].sort()).toEqual(['local', 'locally-infeasible']);
});

it('keeps the curvature of convex rows right from a start far outside them', async () => {
  const rows = [0, 1, 2, 3].map((i) => {
    const terms = ['a', 'b', 'c'].map((name, j) => `exp((${name} - ${Math.sin(i + 2 * j)})^2) / ${j + 1}`);
    return [-INF, `${terms.join(' + ')} - t`, 0];
  });
  const near = await solveNonlinear(program({ a: [0], b: [0], c: [0], t: [10] }, 't', rows));
  const far = await solveNonlinear(program({ a: [2], b: [2], c: [2], t: [0] }, 't', rows), { maxIterations: 60 });
  expect([near.status, far.status, far.objective]).toEqual(['local', 'local', expect.closeTo(near.objective, 6)]);
});

it('solves rows that contradict the guards of logarithms by less than the tolerance', async () => {
  const variables = { x: [1, 1e-12], y: [1, 1e-12], u: [1, 1e-12], w: [1, 1e-12] };
  const rows = [
    [0, 'x + y', 0],
    [1, 'x + u + w', 1],
  ];
  const result = await solveNonlinear(program(variables, 'xlogx(x) + xlogx(y) + xlogx(u) + xlogx(w)', rows));
  expect([result.status, result.objective]).toEqual(['local', expect.closeTo(-Math.LN2, 6)]);
});
