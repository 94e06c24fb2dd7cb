import { expect, test } from 'vitest';
import { loadLinearBackend } from '../../src/solvers/linear/backend.js';
import { seeded } from '../linalg/matrices.js';
import { marketSplit } from './programs.js';

test.each([
  ['glpk', 5000],
  ['highs', 200],
])(
  'a search of %s stops on request, with its point and bound, and the next one runs to its end',
  async (name, most) => {
    const { solve } = await loadLinearBackend(name);
    let looks = 0;
    const stopped = solve(marketSplit(seeded(1), 6, 50), { shouldStop: () => ++looks > most });
    expect(stopped).toMatchObject({ status: 'limit', x: expect.any(Float64Array) });
    expect(stopped.bound).toBeLessThan(stopped.objective);
    expect(solve(marketSplit(seeded(1), 2, 10), { shouldStop: () => false }).status).toBe('optimal');
    expect(solve(marketSplit(seeded(1), 2, 10)).status).toBe('optimal');
  },
);
