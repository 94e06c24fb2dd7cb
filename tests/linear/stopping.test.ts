import { expect, test } from 'vitest';
import { loadLinearBackend } from '../../src/solvers/linear/backend.js';
import { seededRandom } from '../../src/solvers/random.js';
import { binary, program } from './programs.js';

/** A market split problem (Cornuejols and Dawande, 1999), which no tree search finishes. Slacks make it feasible. */
function marketSplit(rows, columns) {
  const random = seededRandom(1);
  const slacks = Array.from({ length: 2 * rows }, () => ({ lower: 0, upper: 5000, cost: 1 }));
  return program(
    [...Array.from({ length: columns }, () => binary()), ...slacks],
    Array.from({ length: rows }, (_, i) => {
      const weights = Array.from({ length: columns }, () => Math.floor(100 * random()));
      const half = Math.floor(weights.reduce((a, b) => a + b) / 2);
      return [[...weights, ...slacks.map((_, k) => (k === 2 * i ? 1 : k === 2 * i + 1 ? -1 : 0))], half, half];
    }),
  );
}

test('a search of HiGHS stops on request, with its point and bound, and the next one runs to its end', async () => {
  const highs = await loadLinearBackend('highs');
  let looks = 0;
  const stopped = highs.solve(marketSplit(6, 50), { shouldStop: () => ++looks > 200 });
  expect(stopped).toMatchObject({ status: 'limit', x: expect.any(Float64Array) });
  expect(stopped.bound).toBeLessThan(stopped.objective);
  expect(highs.solve(marketSplit(2, 10), { shouldStop: () => false }).status).toBe('optimal');
  expect(highs.solve(marketSplit(2, 10)).status).toBe('optimal');
});
