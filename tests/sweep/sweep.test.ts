import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseModel, solve, sweep } from '../../src/index.js';
import { example } from '../gibbs/mixtures.js';
import { exampleModel, examplePath, expectedOf } from '../support/cases.js';
import { scratchFolder, symopt } from '../support/cli.js';

const table = (csv) =>
  csv
    .trim()
    .split('\n')
    .map((line) => line.split(','));

test('a range crosses a boundary, and is written in order', async () => {
  const output = join(scratchFolder(), 'out.csv');
  const { code } = await symopt('sweep', examplePath('friction'), '--vary', 'f=0.01:0.05:41', '-o', output);
  const [header, ...rows] = table(readFileSync(output, 'utf8'));
  expect([code, rows.length, rows[3][0]]).toEqual([0, 41, '0.013']);
  expect(header).toEqual(['f', 'status', 'objective', 'Re', 'regime', 'iterations', 'seconds', 'reason']);
  for (const [f, status, , re, regime] of rows) {
    expect([status, regime]).toEqual(['solved', f < 0.0305 ? 'turbulent' : 'laminar']);
    expect(re / (f < 0.0305 ? (0.206307 / f) ** 4 : 64 / f)).toBeCloseTo(1, 9);
  }
});

test('a point without an answer, or with bad input, does not end a grid', async () => {
  const model = parseModel(
    'parameters: {a: 1, b: 1}\nvariables: {x: {lower: 0, upper: b}}\nminimize: x\nconstraints: [x >= a]',
  );
  const rows = await sweep(model, { a: [1, 3], b: [-1, 2] });
  expect(rows.map(({ parameters, status, values }) => [parameters.a, parameters.b, status, values.x])).toEqual([
    [1, -1, 'failed', undefined],
    [1, 2, 'optimal', 1],
    [3, -1, 'failed', undefined],
    [3, 2, 'infeasible', undefined],
  ]);
  expect(rows[0].reason).toMatch(/above its upper bound/);
});

test('later points start warm', async () => {
  const model = exampleModel('sonic-flow');
  const [, warm] = await sweep(model, { D: [0.05, 0.0501] });
  model.set('D', 0.0501);
  expect(warm.iterations).toBeLessThan((await solve(model)).iterations);
});

test('an abort keeps the rows so far', async () => {
  const controller = new AbortController();
  const rows = await sweep(
    exampleModel('friction'),
    { f: [0.01, 0.02, 0.03] },
    { signal: controller.signal, onRow: () => controller.abort() },
  );
  expect(rows.length).toBe(1);
});

test('a mixture is certified at each point', async () => {
  const { json } = await symopt('sweep', examplePath('toluene-water'), '--vary', 'feed[0]=0,0.5', '--json');
  expect(json.rows.map(({ status, values }) => [status, values.phases])).toEqual([
    ['certified', 1],
    ['certified', 2],
  ]);
  expect(json.rows[0].values).toEqual({ phases: 1, liquid1: 0.5, 'liquid1.x[toluene]': 0, 'liquid1.x[water]': 1 });
  expect(json.rows[1].objective).toBeCloseTo(expectedOf('toluene-water').objective, 9);
});

test.each([
  [{ 'feed[0]': [1] }, { solver: 'interior-point' }, /"solver" applies to a model/],
  [{ 'feed[0]': [1] }, { onrow: () => {} }, /Write "onRow"/],
  [{ 'feed[0]': [1] }, { timeLimit: -1 }, /time limit is -1/],
  [{ 'feed[0]': 1 }, {}, /the values of feed\[0\] are 1. Give a list/],
  [{ 'tau[0,2]': [1] }, {}, /no setting "tau\[0,2\]"/],
])('bad settings are errors, not failed rows (%#)', async (axes, options, message) => {
  await expect(sweep(example('toluene-water'), axes, options)).rejects.toThrow(message);
});

test.each([
  [['--vary', 'F=1,2'], /no parameter or fixed variable "F". Write "f"/],
  [['--vary', 'f=0:1:0.1'], /counts the points/],
  [['--vary', 'f=1,2', '--solver', 'wong'], /no solver "wong"/],
])('bad input %#', async (flags, message) => {
  expect(await symopt('sweep', examplePath('friction'), ...flags)).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});
