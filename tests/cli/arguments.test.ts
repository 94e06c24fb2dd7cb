import { expect, test } from 'vitest';
import { scratchFile, symopt } from '../support/cli.js';

const MODEL = 'parameters: {a: 0, b: 0}\nvariables: {x: {}}\nminimize: (x - a - 10 * b)^2';

test.each([
  ['--predict a=1 MODEL', 1],
  ['--predict a=1 b=2 MODEL', 21],
  ['--predict a=1,b=2 MODEL', 21],
  ['--predict a=1 MODEL --predict b=2', 21],
  ['MODEL --predict a=1 b=2 --set a=5', 21],
])('sensitivity %s predicts x = %d', async (line, x) => {
  const path = scratchFile('a=3.yaml', MODEL);
  const { json } = await symopt('sensitivity', ...line.split(' ').map((word) => word.replace('MODEL', path)), '--json');
  expect(json.prediction.variables.x).toBeCloseTo(x, 8);
});

test('--predict without an assignment is refused', async () => {
  const { code, stderr } = await symopt('sensitivity', scratchFile('m.yaml', MODEL), '--predict', 'a');
  expect([code, stderr]).toEqual([2, expect.stringContaining('NAME=NUMBER')]);
});
