import { expect, test } from 'vitest';
import { factorCholesky, factorLu, solveLu, symmetricEigen } from '../../src/linalg/dense.js';
import { addSymmetricProduct, multiply, multiplyTransposed, transposePattern } from '../../src/linalg/products.js';
import { dot, norm1, norm2, normInf } from '../../src/linalg/vectors.js';
import { compressed, seeded } from './matrices.js';

const product = (a, x) => x.map((_, i) => dot(a.subarray(i * x.length, (i + 1) * x.length), x));
const distance = (x, y) => normInf(x.map((value, i) => value - y[i]));

test.each([1, 2, 7, 30])('LU, Cholesky and the eigensystem at size %i', (n) => {
  const random = seeded(n);
  const a = Float64Array.from({ length: n * n }, () => random() - 0.5);
  const row = (i) => a.subarray(i * n, (i + 1) * n);
  const gram = a.map((_, p) => dot(row(Math.floor(p / n)), row(p % n)) + (p % (n + 1) === 0 ? 1 : 0));
  const exact = Float64Array.from({ length: n }, random);

  const [lu, pivots, x] = [a.slice(), new Int32Array(n), product(a, exact)];
  expect(factorLu(lu, n, pivots)).toBe(true);
  solveLu(lu, n, pivots, x);
  expect(distance(x, exact)).toBeLessThan(1e-11);

  const l = gram.slice();
  expect(factorCholesky(l, n)).toBe(true);
  const rowOfL = (i) => l.slice(i * n, (i + 1) * n).fill(0, i + 1);
  const restored = gram.map((_, p) => dot(rowOfL(Math.floor(p / n)), rowOfL(p % n)));
  expect(distance(restored, gram)).toBeLessThan(1e-13);

  const { values, vectors } = symmetricEigen(gram, n);
  expect(values).toEqual(values.toSorted());
  vectors.forEach((v, k) => {
    expect(
      distance(
        product(gram, v),
        v.map((value) => value * values[k]),
      ),
    ).toBeLessThan(1e-12);
    vectors.forEach((w, i) => expect(dot(v, w)).toBeCloseTo(i === k ? 1 : 0, 12));
  });
});

test('singular, indefinite and non-finite matrices are reported', () => {
  expect(factorLu(Float64Array.of(1, 2, 2, 4), 2, new Int32Array(2))).toBe(false);
  expect(factorLu(Float64Array.of(1, NaN, 0, 1), 2, new Int32Array(2))).toBe(false);
  expect(factorCholesky(Float64Array.of(1, 2, 2, 1), 2)).toBe(false);
  expect([...symmetricEigen(Float64Array.of(1, 0, NaN, 1), 2).values]).toEqual([NaN, NaN]);
});

test('norms survive extreme magnitudes and pass on NaN', () => {
  expect(norm2([3e200, 4e200]) / 5e200).toBeCloseTo(1, 14);
  expect(norm2([3e-200, 4e-200]) / 5e-200).toBeCloseTo(1, 14);
  expect([norm1([1, -2]), normInf([1, -2]), norm2([])]).toEqual([3, 2, 0]);
  for (const norm of [norm1, norm2, normInf]) expect(norm([1, NaN, 2])).toBeNaN();
});

test('a lower triangle multiplies as a symmetric matrix, and transposes', () => {
  const { pattern, entries } = compressed([
    [[0, 2]],
    [
      [0, 3],
      [1, 5],
    ],
  ]);
  const y = new Float64Array(2);
  addSymmetricProduct(pattern, entries, Float64Array.of(1, 10), y);
  expect([...y]).toEqual([32, 53]);
  const { rowStart, columns, source } = transposePattern(pattern, 2);
  expect([[...rowStart], [...columns], [...source]]).toEqual([
    [0, 2, 3],
    [0, 1, 1],
    [0, 1, 2],
  ]);
});

test('a zero of the vector cancels an infinite entry', () => {
  const { pattern, entries } = compressed([[[0, Infinity]], [[1, 2]]]);
  for (const product of [multiply, multiplyTransposed, addSymmetricProduct]) {
    const y = new Float64Array(2);
    product(pattern, entries, Float64Array.of(0, 3), y);
    expect([...y]).toEqual([0, 6]);
  }
});
