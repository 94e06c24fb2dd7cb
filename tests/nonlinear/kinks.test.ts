import { expect, it } from 'vitest';
import { solve } from '../../src/analysis/solve.js';
import { parseModel } from '../../src/io/model-file/read.js';

const minimize = (objective: string) => solve(parseModel(`{variables: {x: {start: 3}}, minimize: '${objective}'}`));

it('solves a model as written when its solution is off the kinks', async () => {
  const { status, variables, iterations } = await minimize('(x - 2)^2 + abs(x)');
  expect([status, variables.x, iterations]).toEqual(['optimal', expect.closeTo(1.5, 12), 1]);
});

it('rewrites the kinks when the solution is on one', async () => {
  const { status, variables } = await minimize('(x - 0.1)^2 + abs(x - 0.3)');
  expect([status, variables.x]).toEqual(['optimal', expect.closeTo(0.3, 6)]);
});
