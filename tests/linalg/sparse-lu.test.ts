import { expect, test } from 'vitest';
import { multiply } from '../../src/linalg/products.js';
import { SparseLu } from '../../src/linalg/sparse-lu.js';
import { normInf } from '../../src/linalg/vectors.js';
import { compressed, seeded } from './matrices.js';

function residual(lu, { pattern, entries }, random) {
  const exact = Float64Array.from({ length: pattern.rowStart.length - 1 }, random);
  const [b, again] = [exact.slice(), exact.slice()];
  multiply(pattern, entries, exact, b);
  const x = b.slice();
  lu.solve(x);
  multiply(pattern, entries, x, again);
  return normInf(again.map((value, i) => value - b[i])) / normInf(b);
}

const fromDense = (rows) =>
  compressed(rows.map((row) => row.map((value, j) => [j, value]).filter(([, value]) => value !== 0)));

test('random systems are solved, as the values drift and jump', () => {
  for (let seed = 0; seed < 60; seed++) {
    const random = seeded(seed);
    const size = 1 + 3 * seed;
    const rows = Array.from({ length: size }, (_, i) => {
      const columns = new Set([(i + 5) % size, ...[0, 0, 0].map(() => Math.floor(random() * size))]);
      return [...columns].sort((a, b) => a - b).map((j) => [j, random() - 0.5]);
    });
    const matrix = compressed(rows);
    const lu = new SparseLu(matrix.pattern);
    for (const change of [0, 0.01, 0.3, 10]) {
      matrix.entries = matrix.entries.map((value) => value + change * (random() - 0.5));
      expect(lu.factor(matrix.entries)).toBe('regular');
      expect(residual(lu, matrix, random), `seed ${seed}`).toBeLessThan(1e-12);
    }
  }
});

test.each([
  [
    'by structure',
    [
      [1, 0, 0],
      [2, 0, 0],
      [1, 1, 1],
    ],
  ],
  [
    'by an empty row',
    [
      [1, 1],
      [0, 0],
    ],
  ],
  [
    'up to rounding',
    [
      [0.1, 0.2, 0.3],
      [0.4, 0.5, 0.6],
      [0.7, 0.8, 0.9],
    ],
  ],
  [
    'by NaN',
    [
      [1, NaN],
      [0, 1],
    ],
  ],
])('a matrix that is singular %s is reported', (_, rows) => {
  const { pattern, entries } = fromDense(rows);
  const lu = new SparseLu(pattern);
  expect(lu.factor(entries)).toBe('singular');
  const x = new Float64Array(rows.length);
  lu.solve(x);
  expect(x.every(Number.isNaN)).toBe(true);
});

test('it recovers after a singular matrix, and when a kept pivot vanishes', () => {
  const { pattern } = fromDense([
    [1, 1],
    [1, 1],
  ]);
  const lu = new SparseLu(pattern);
  for (const values of [
    [1, 0, 0, 1],
    [0, 1, 1, 0],
    [1, 1, 1, 1],
    [2, 1, 1, 3],
  ]) {
    const entries = Float64Array.from(values);
    const isRegular = values[0] * values[3] !== values[1] * values[2];
    expect(lu.factor(entries)).toBe(isRegular ? 'regular' : 'singular');
    if (isRegular) expect(residual(lu, { pattern, entries }, seeded(1))).toBeLessThan(1e-15);
  }
});

test('bad scaling is not singularity', () => {
  const { pattern, entries } = fromDense([
    [1e20, 1, 0],
    [1e20, 0, 1],
    [0, 1e-30, 1e-30],
  ]);
  const lu = new SparseLu(pattern);
  expect(lu.factor(entries)).toBe('regular');
  const x = Float64Array.of(3, 4, 5e-30);
  lu.solve(x);
  [1e20 * x[0], x[1], x[2]].forEach((value, j) => expect(value).toBeCloseTo(j + 1, 12));
});

test('a band with a dense row and column stays sparse', () => {
  const size = 10000;
  const rows = Array.from({ length: size }, (_, i) =>
    i === 0
      ? Array.from({ length: size }, (_, j) => [j, 1])
      : [
          [0, 1],
          [i - 1, -1],
          [i, 2.5],
          [i + 1, -1],
        ].filter(([j], k) => j < size && (k === 0 || j > 0)),
  );
  const matrix = compressed(rows);
  const lu = new SparseLu(matrix.pattern);
  expect(lu.factor(matrix.entries)).toBe('regular');
  expect(lu.lower.start[size] + lu.upper.start[size]).toBeLessThan(6 * size);
  expect(residual(lu, matrix, seeded(1))).toBeLessThan(1e-11);
});

test('a row that is a rounded combination of others is found singular', () => {
  for (let seed = 0; seed < 100; seed++) {
    const random = seeded(seed);
    const size = 3 + (seed % 10);
    const rows = Array.from({ length: size - 1 }, () =>
      Array.from({ length: size }, () => (random() < 0.5 ? random() : 0)),
    );
    const weights = rows.map(() => (random() < 0.5 ? random() : 0));
    const last = rows[0].map((_, j) => rows.reduce((sum, row, i) => sum + weights[i] * row[j], 0));
    const { pattern, entries } = fromDense([...rows, last]);
    expect(new SparseLu(pattern).factor(entries), `seed ${seed}`).toBe('singular');
  }
});

test('a regular matrix stays regular in any units', () => {
  for (let seed = 0; seed < 100; seed++) {
    const random = seeded(seed);
    const units = () => Array.from({ length: 30 }, () => 10 ** (20 * random() - 10));
    const [rowUnits, columnUnits] = [units(), units()];
    const rows = rowUnits.map((r, i) =>
      columnUnits.map((c, j) => r * c * (i === j ? 4 : Math.abs(i - j) <= 2 ? random() - 0.5 : 0)),
    );
    const { pattern, entries } = fromDense(rows);
    expect(new SparseLu(pattern).factor(entries), `seed ${seed}`).toBe('regular');
  }
});
