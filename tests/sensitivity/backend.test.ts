import { expect, it, vi } from 'vitest';
import { loadLinearBackend } from '../../src/solvers/linear/backend.js';
import { analyse } from './support.js';

vi.mock('../../src/solvers/linear/backend.js', { spy: true });

it('chooses among dependent constraints with the back-end that was asked for', async () => {
  const { objectiveSensitivity } = await analyse(
    `parameters: {p: 1}, variables: {x: {}, y: {}}, maximize: "p*x + y", constraints: ["x <= 1", "y <= 1", "x + y <= 2"]`,
    { lp: 'highs', solution: { variables: { x: 1, y: 1 } }, predict: { p: 2 }, check: true },
  );
  expect(objectiveSensitivity.p).toBeCloseTo(1, 12);
  expect(new Set(vi.mocked(loadLinearBackend).mock.calls.map(([name]) => name))).toEqual(new Set(['highs']));
});
