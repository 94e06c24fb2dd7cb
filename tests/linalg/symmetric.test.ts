import { describe, expect, test } from 'vitest';
import { symmetricEigen } from '../../src/linalg/dense.js';
import { analyzeSymmetric } from '../../src/linalg/factorize.js';
import { IterativeRefinement, multiplyTriplets } from '../../src/linalg/refinement.js';
import { backwardError, randomKkt, seeded, symmetric, times } from './matrices.js';

function solved(matrix, random, factorization = analyzeSymmetric(matrix)) {
  const inertia = factorization.factor(matrix.values);
  const b = times(matrix, Float64Array.from({ length: matrix.size }, random));
  const x = b.slice();
  factorization.solve(x);
  return { inertia, error: backwardError(matrix, x, b) };
}

function strictest(matrix) {
  const factorization = analyzeSymmetric(matrix);
  while (factorization.improveStability());
  return factorization;
}

describe('small cases', () => {
  test('a zero diagonal takes a 2x2 pivot', () => {
    const matrix = symmetric(2, [[1, 0, 2]]);
    const factorization = analyzeSymmetric(matrix);
    expect(factorization.factor(matrix.values)).toEqual({ positive: 1, negative: 1, zero: 0 });
    const x = Float64Array.of(2, 6);
    factorization.solve(x);
    expect([...x]).toEqual([3, 1]);
  });

  test('repeated triplets add up, and a zero pivot gives a zero component', () => {
    const matrix = symmetric(2, [
      [0, 0, 1],
      [0, 0, 3],
      [1, 1, 5],
      [1, 1, -5],
    ]);
    const factorization = analyzeSymmetric(matrix);
    expect(factorization.factor(matrix.values)).toEqual({ positive: 1, negative: 0, zero: 1 });
    const x = Float64Array.of(8, 7);
    factorization.solve(x);
    expect([...x]).toEqual([2, 0]);
  });

  test.each([0, 1, 100])('the zero matrix of size %i', (size) => {
    expect(analyzeSymmetric(symmetric(size, [])).factor(new Float64Array(0))).toEqual({
      positive: 0,
      negative: 0,
      zero: size,
    });
  });

  test('tiny and huge entries are not taken for zero', () => {
    const matrix = symmetric(4, [
      [0, 0, 1e-300],
      [1, 1, -1e300],
      [3, 2, 1e-200],
    ]);
    expect(solved(matrix, seeded(1)).inertia).toEqual({ positive: 2, negative: 2, zero: 0 });
  });

  test.each([NaN, Infinity])('%d is reported, and does not spoil the next factorization', (bad) => {
    const matrix = randomKkt(seeded(1), 30, 10);
    const factorization = analyzeSymmetric(matrix);
    expect(factorization.factor(matrix.values.with(3, bad)).zero).toBe(40);
    const x = new Float64Array(40).fill(1);
    factorization.solve(x);
    expect(x.every(Number.isNaN)).toBe(true);
    expect(solved(matrix, seeded(2), factorization).inertia).toEqual({ positive: 30, negative: 10, zero: 0 });
  });

  test('bad input is refused', () => {
    const pattern = { size: 2, rows: Int32Array.of(0), columns: Int32Array.of(1) };
    expect(() => analyzeSymmetric(pattern)).toThrow(/entry 0 at \(0, 1\) is outside the lower triangle/);
    const factorization = analyzeSymmetric(symmetric(2, [[1, 0, 1]]));
    expect(() => factorization.factor(new Float64Array(0))).toThrow(/values has length 0/);
    expect(() => factorization.solve(new Float64Array(1))).toThrow(/right-hand side has length 1/);
  });
});

describe('random matrices', () => {
  test('the inertia counts the signs of the eigenvalues', () => {
    for (let seed = 0; seed < 80; seed++) {
      const random = seeded(seed);
      const size = 1 + (seed % 60);
      const dense = new Float64Array(size * size);
      const triplets = [];
      const density = random() ** 3;
      for (let i = 0; i < size; i++) {
        for (let j = 0; j <= i; j++) {
          if (random() < density) triplets.push([i, j, (dense[i * size + j] = Math.round(6 * random() - 3))]);
        }
      }
      const { values } = symmetricEigen(dense, size);
      const positive = values.filter((value) => value > 1e-10).length;
      const negative = values.filter((value) => value < -1e-10).length;
      const { inertia } = solved(symmetric(size, triplets), random);
      expect(inertia, `seed ${seed}`).toEqual({ positive, negative, zero: size - positive - negative });
    }
  });

  test.each([
    ['well scaled', {}],
    ['with a diagonal from 1e-10 to 1e12', { decades: [-10, 12] }],
    ['with dependent constraints', { repeats: 2 }],
    ['with both', { repeats: 2, decades: [-10, 12] }],
  ])('KKT matrices %s', (_, options) => {
    for (let seed = 0; seed < 30; seed++) {
      const random = seeded(seed);
      const [n, m] = [
        [12, 7],
        [60, 40],
        [300, 200],
      ][seed % 3];
      const matrix = randomKkt(random, n, m, options);
      expect(solved(matrix, random).inertia, `seed ${seed}`).toEqual({
        positive: n,
        negative: m,
        zero: options.repeats ?? 0,
      });
      expect(solved(matrix, random, strictest(matrix)).error, `seed ${seed}`).toBeLessThan(1e-8);
    }
  });

  test.each([49, 67, 130, 257])('a dense matrix of size %i with a zero diagonal crosses panels', (size) => {
    const random = seeded(size);
    const triplets = [];
    for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) triplets.push([i, j, random() - 0.5]);
    const { inertia, error } = solved(symmetric(size, triplets), random);
    expect(inertia.zero).toBe(0);
    expect(error).toBeLessThan(1e-12);
  });

  test('pivots pair up across a dense front', () => {
    const triplets = [];
    for (let i = 0; i < 150; i++) for (let j = 0; j <= i; j++) triplets.push([i, j, i + j === 149 ? 1 : 0]);
    expect(solved(symmetric(150, triplets), seeded(1))).toEqual({
      inertia: { positive: 75, negative: 75, zero: 0 },
      error: 0,
    });
  });

  test('refinement reaches working precision', () => {
    const random = seeded(3);
    const matrix = randomKkt(random, 300, 200, { decades: [-4, 4] });
    const factorization = analyzeSymmetric(matrix);
    // The factors are of a perturbed matrix, so that one solve is not enough.
    factorization.factor(matrix.values.map((value) => value * (1 + 1e-7 * random())));
    const system = {
      multiply: (x, y) => multiplyTriplets(matrix, matrix.values, x, y),
      solve: (b) => factorization.solve(b),
    };
    const b = times(matrix, Float64Array.from({ length: 500 }, random));
    const x = new Float64Array(500);
    expect(new IterativeRefinement(500, 1e-15, 0).solve(system, b, x)).toBeGreaterThan(1e-10);
    expect(new IterativeRefinement(500, 1e-15).solve(system, b, x)).toBeLessThan(1e-15);
    expect(backwardError(matrix, x, b)).toBeLessThan(1e-11);
  });
});
