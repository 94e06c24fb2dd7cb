import { describe, expect, test } from 'vitest';
import { loadLinearBackend } from '../../src/solvers/linear/backend.js';
import { LinearProgramBuilder } from '../../src/solvers/linear/builder.js';
import { seeded } from '../linalg/matrices.js';
import { binary, marketSplit, program } from './programs.js';

const positive = (cost) => ({ lower: 0, cost });

describe.each(['glpk', 'highs'])('%s', async (name) => {
  const { solve } = await loadLinearBackend(name);

  test('an LP gives its point, multipliers and iterations', () => {
    const rows = [
      [[1, 1, 1], -Infinity, 4],
      [[1, 3, 0], -Infinity, 7],
    ];
    const result = solve({
      ...program([{ lower: 0, upper: 3, cost: -3 }, positive(-2), positive(1)], rows),
      offset: 20,
    });
    expect(result).toMatchObject({ status: 'optimal', objective: 9 });
    expect([...result.x]).toEqual([3, 1, 0]);
    expect([...result.rowMultipliers]).toEqual([2, 0]);
    expect([...result.boundMultipliers]).toEqual([1, 0, -3]);
    expect(result.bound).toBeCloseTo(9, 12);
    expect(result.iterations).toBeGreaterThan(0);
  });

  test.each([
    ['nothing at all', [], [], 0],
    ['no rows', [{ lower: 2, cost: 1 }, {}], [], 2],
    ['an empty row that holds', [positive(1)], [[[0], -1, 1]], 0],
    ['a free row', [{ lower: 2, upper: 2, cost: 1 }], [[[1], -Infinity, Infinity]], 2],
    ['a small right-hand side', [positive(1)], [[[1], 5e-4, Infinity]], 5e-4],
    ['the same beside an integer', [positive(1), binary(1)], [[[1, 0], 5e-4, Infinity]], 5e-4],
    ['a tiny entry', [positive(-1)], [[[1e-13], -Infinity, 1]], -1e13],
    ['a row of tiny entries', [positive(1), positive(2)], [[[1e-12, 1e-12], 3e-12, Infinity]], 3],
    ['a tiny cost', [{ lower: 0, cost: -1e-12 }], [[[1], -Infinity, 5]], -5e-12],
    ['a huge finite bound', [{ lower: 0, upper: 1e25, cost: -1 }], [], -1e25],
    [
      'rounding in the data',
      [
        { lower: 0.1, cost: 1 },
        { lower: 0.2, cost: 1 },
      ],
      [[[1, 1], -Infinity, 0.3]],
      0.3,
    ],
    ['fractional bounds on an integer', [{ lower: 0.5, upper: 2.5, cost: -1, isInteger: true }], [], -2],
  ])('optimal with %s', (_, variables, rows, objective) => {
    const result = solve(program(variables, rows));
    expect(result.status).toBe('optimal');
    expect(Math.abs(result.objective - objective)).toBeLessThanOrEqual(1e-12 * Math.abs(objective));
  });

  const integer = { isInteger: true };
  test.each([
    ['infeasible', 'an empty row without variables', [], [[[], 1, 2]]],
    ['infeasible', 'an empty row', [positive(1)], [[[0], 1, 2]]],
    ['infeasible', 'crossed bounds', [{ lower: 1, upper: 0 }], []],
    [
      'infeasible',
      'a ray but no point',
      [positive(-1), positive(-1)],
      [
        [[1, -1], 1, Infinity],
        [[1, -1], -Infinity, 0],
      ],
    ],
    [
      'infeasible',
      'a narrow miss',
      [{}, {}],
      [
        [[1, 1], 1e-5, Infinity],
        [[1, 1], -Infinity, 0],
      ],
    ],
    ['infeasible', 'no integer between the bounds', [{ ...integer, lower: 0.2, upper: 0.8 }], []],
    ['infeasible', 'parity', [integer, integer, { cost: 1 }], [[[2, -2, 0], 1, 1]]],
    ['unbounded', 'a free variable', [{ cost: 1 }], []],
    ['unbounded', 'a ray', [positive(-1), positive(0)], [[[1, -1], 1, 2]]],
    ['unbounded', 'an integer ray', [{ ...integer, cost: -1 }, integer], [[[2, -3], 1, 1]]],
  ])('%s with %s', (status, _, variables, rows) => {
    expect(solve(program(variables, rows))).toMatchObject({
      status,
      bound: status === 'infeasible' ? Infinity : -Infinity,
    });
  });

  test.each([1e4, 1e6, 1e10, 1e14])('x <= 1 or x >= M / 2 does not leak at M = %d', (M) => {
    const either = (x) =>
      program(
        [x, binary()],
        [
          [[1, 1 - M], -Infinity, 1],
          [[1, -M / 2], 0, Infinity],
        ],
      );
    expect(solve(either({ lower: 2, upper: M, cost: 1 }))).toMatchObject({ status: 'optimal', objective: M / 2 });
    expect(solve(either({ lower: 0, upper: 100, cost: -1 }))).toMatchObject({ status: 'optimal', objective: -1 });
    expect(solve(either({ lower: 2, upper: 100 })).status).toBe('infeasible');
  });

  test('repeated and unsorted entries add up', () => {
    const base = program([positive(1), positive(5)], [[[1, 1], 6, Infinity]]);
    const pattern = { rowStart: Int32Array.of(0, 3), columns: Int32Array.of(0, 1, 0) };
    expect(solve({ ...base, pattern, entries: Float64Array.of(1, 1, 2) }).objective).toBe(2);
  });

  test('a time limit leaves a point and a valid bound', () => {
    // A planted solution makes the optimum 0, and no search finds it soon.
    const result = solve(marketSplit(seeded(1), 6, 50), { timeLimit: 0.5 });
    expect(result).toMatchObject({ status: 'limit', reason: 'the time limit was reached' });
    expect(result.bound).toBeLessThanOrEqual(1e-9);
    expect(result.x.subarray(0, 50).every(Number.isInteger)).toBe(true);
    expect(solve(marketSplit(seeded(1), 1, 4), { timeLimit: 0 }).status).toBe('limit');
  });

  test('a search counts its nodes, and a gap stops it early with a valid bound', () => {
    const split = { ...marketSplit(seeded(2), 2, 12), offset: 1000 };
    const exact = solve(split);
    expect(exact.status).toBe('optimal');
    expect(exact.objective).toBeCloseTo(1000, 6);
    expect(exact.nodes).toBeGreaterThan(0);
    const rough = solve(split, { gap: 0.02 });
    expect(rough.status).toBe('optimal');
    expect(rough.bound).toBeLessThanOrEqual(1000 + 1e-6);
    expect(rough.objective - rough.bound).toBeLessThanOrEqual(0.02 * rough.objective);
  });

  test('bad input names its place', () => {
    const good = program([positive(1)], [[[1], 1, 2]]);
    expect(() => solve({ ...good, entries: Float64Array.of(NaN) })).toThrow(/variable 0 in row 0 .* is NaN/);
    expect(() => solve({ ...good, cost: Float64Array.of(Infinity) })).toThrow(/cost of variable 0/);
    expect(() => solve({ ...good, rowUpper: Float64Array.of(NaN) })).toThrow(/upper bound of row 0/);
    expect(() => solve({ ...good, lower: new Float64Array(2) })).toThrow(/lower .* has length 2/);
    expect(() => solve({ ...good, pattern: { ...good.pattern, columns: Int32Array.of(3) } })).toThrow(
      /uses variable 3/,
    );
    expect(() => solve(good, { timeLimit: NaN })).toThrow(/time limit/);
  });
});

test('an unknown back-end is refused with the nearest name', async () => {
  await expect(loadLinearBackend('gplk')).rejects.toThrow(/Write "glpk"/);
});

test('the builder merges repeats, takes snapshots and refuses unknown variables', () => {
  const builder = new LinearProgramBuilder();
  const [x, y] = [builder.addVariable(), builder.addVariable()];
  builder.addRow([y, x, y], [1, 2, 3], 0, 1);
  const first = builder.build();
  builder.setBounds(x, 0, 1);
  builder.setCost(y, 7);
  expect([[...first.pattern.columns], [...first.entries], first.lower[x]]).toEqual([[0, 1], [2, 4], -Infinity]);
  expect([builder.build().lower[x], builder.build().cost[y]]).toEqual([0, 7]);
  expect(() => builder.addRow([2], [1], 0, 1)).toThrow(/no variable 2/);
});
