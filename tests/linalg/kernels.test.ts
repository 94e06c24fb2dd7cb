import { afterEach, expect, test, vi } from 'vitest';
import { analyzeSymmetric } from '../../src/linalg/factorize.js';
import { simdKernels } from '../../src/linalg/ldl/simd-kernels.js';
import { randomKkt, seeded, symmetric } from './matrices.js';

afterEach(() => vi.unstubAllGlobals());

test('without WebAssembly the plain kernels give the same bits', () => {
  const matrix = randomKkt(seeded(5), 400, 250, { perRow: 5, decades: [-6, 6] });
  const solution = () => {
    const factorization = analyzeSymmetric(matrix);
    expect(factorization.factor(matrix.values)).toEqual({ positive: 400, negative: 250, zero: 0 });
    expect(factorization.front.keptKernels).toBeDefined();
    const x = new Float64Array(matrix.size).fill(1);
    factorization.solve(x);
    return x;
  };
  expect(simdKernels(100)).toBeDefined();
  const fast = solution();
  vi.stubGlobal('WebAssembly', undefined);
  expect(simdKernels(100)).toBeUndefined();
  expect(solution()).toEqual(fast);
});

test('strict pivoting on a chain with heavy parameters stays sparse', () => {
  const [steps, parameters] = [3000, 3];
  const triplets = [[0, 0, 1]];
  for (let t = 0; t < steps; t++) {
    const row = steps + 1 + parameters + t;
    triplets.push([row, t, -1], [row, t + 1, 1]);
    for (let k = 0; k < parameters; k++) triplets.push([row, steps + 1 + k, 1e5 * Math.sin(t * (k + 1))]);
  }
  for (let k = 0; k < parameters; k++) triplets.push([steps + 1 + k, steps + 1 + k, 1]);
  const matrix = symmetric(2 * steps + 1 + parameters, triplets);
  const factorization = analyzeSymmetric(matrix);
  do {
    expect(factorization.factor(matrix.values)).toEqual({ positive: steps + 1 + parameters, negative: steps, zero: 0 });
    expect(factorization.factors.columnStart[matrix.size]).toBeLessThan(8 * matrix.size);
  } while (factorization.improveStability());
});
