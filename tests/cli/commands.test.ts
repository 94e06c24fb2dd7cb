import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../src/cli/command-list.js';
import { checkOutputPath, readBytes, writeWhole } from '../../src/io/files.js';
import { examplePath } from '../support/cases.js';
import { scratchFile, scratchFolder, symopt } from '../support/cli.js';

const SOLVE_KEYS = 'status objective bound variables terms multipliers violation iterations seconds'.split(' ');

test('solve --json has the promised keys', async () => {
  const { code, json, stderr } = await symopt(
    'solve',
    examplePath('eight-process'),
    '--formulation',
    'big-m',
    '--json',
  );
  expect([code, stderr, json.status]).toEqual([0, '', 'optimal']);
  expect(Object.keys(json)).toEqual(expect.arrayContaining(SOLVE_KEYS));
  expect(json.objective).toBeCloseTo(68.00974, 5);
});

test('compare prints one table, or rows with the keys of solve', async () => {
  const args = ['compare', examplePath('friction'), '--solver', 'milp,levenberg-marquardt,interior-point'];
  expect((await symopt(...args)).stdout).toMatch(/formulation +solver[^]*\nbig-m +milp .* solved[^]*Not applicable/);
  for (const row of (await symopt(...args, '--json')).json.rows) {
    expect(Object.keys(row)).toEqual(
      expect.arrayContaining([...SOLVE_KEYS, 'formulation', 'solver', 'size', 'relaxation']),
    );
  }
});

test('--set and --pin change the run, and no answer is exit code 1', async () => {
  const friction = (...flags) => symopt('solve', examplePath('friction'), '--json', ...flags);
  expect((await friction('--set', 'f=0.05')).json).toMatchObject({
    variables: { Re: expect.closeTo(1280, 8) },
    terms: { regime: 'laminar' },
  });
  expect(await friction('--pin', 'regime.laminar')).toMatchObject({ code: 1, json: { status: 'infeasible' } });
});

test.each([
  ['minimize: x +', [], /m.yaml:2:\d+: expected a number/],
  [
    'disjunctions: {d: {a: {constraints: [x <= 1]}, b: {constraints: [x >= 5]}}}',
    ['--formulation', 'big-m'],
    /m.yaml:\d+:\d+: .*\bx\b/,
  ],
  ['minimize: x^2', ['--set', 'x=1'], /free variable.*--fix x=1/],
  ['minimize: x^2', ['--set', 'p=1'], /no parameter "p"/],
  ['minimize: x^2', ['--time-limit', '-1'], /time limit is -1/],
  ['minimize: x^2', ['--jsn'], /Did you mean --json/],
])('bad input %# is exit code 2 and one message', async (rest, flags, message) => {
  const { code, stdout, stderr } = await symopt(
    'solve',
    scratchFile('m.yaml', `variables: {x: {}}\n${rest}`),
    ...flags,
  );
  expect([code, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
  expect(stderr.match(/^error: /gm).length).toBe(1);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test('a module is a model too, and its mistakes have a line', async () => {
  const module = (body) =>
    scratchFile(
      'm.ts',
      `import { Model, expr } from 'symopt';\nconst model: Model = new Model();\n${body}\nexport default model;`,
    );
  const good = await symopt('solve', module("model.minimize(expr`(${model.variable('x')} - 2)^2`);"), '--json');
  expect(good.json.variables.x).toBeCloseTo(2, 8);
  expect(await symopt('solve', module('model.nothing();'))).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/m.ts:3: the module failed/),
  });
});

test('names cannot drive the terminal', async () => {
  const { stdout } = await symopt(
    'compare',
    scratchFile('m.yaml', 'name: "\\e[2J"\nvariables: {x: {}}\nconstraints: [x = 1]'),
    '--solver',
    'milp',
  );
  expect(stdout.split('\n')[0]).toBe('\uFFFD[2J');
});

test.each(Object.keys(COMMANDS))('%s has help, with examples on bundled files', async (name) => {
  const { code, stdout } = await symopt(name, '--help');
  expect(code).toBe(0);
  expect(stdout).toMatch(new RegExp(`Example:\n(  symopt .*\n)*  symopt ${name}`));
  for (const [, file] of COMMANDS[name].examples.join(' ').matchAll(/([\w-]+)\.yaml/g))
    expect(readFileSync(examplePath(file)).length).toBeGreaterThan(0);
});

test('examples are listed and copied, and never replace a changed file', async () => {
  expect((await symopt('examples')).stdout).toMatch(/mass-balance +piecewise linear/);
  const folder = scratchFolder();
  expect((await symopt('examples', 'friction', '-o', folder)).code).toBe(0);
  writeFileSync(join(folder, 'friction.yaml'), 'mine');
  expect((await symopt('examples', 'nested', 'friction', '-o', folder)).code).toBe(2);
  expect([readdirSync(folder), readFileSync(join(folder, 'friction.yaml'), 'utf8')]).toEqual([
    ['friction.yaml'],
    'mine',
  ]);
});

test('files are written whole, and a bad path or a huge file is refused', async () => {
  const path = scratchFile('out.txt', 'old');
  expect(() => writeWhole(path, 7)).toThrow();
  function* failing() {
    yield 'new';
    throw new Error('half way');
  }
  expect(() => writeWhole(path, failing())).toThrow('half way');
  expect([readFileSync(path, 'utf8'), readdirSync(join(path, '..'))]).toEqual(['old', ['out.txt']]);
  expect(() => checkOutputPath(path, path)).toThrow(/overwrite the input/);
  expect(() => checkOutputPath(join(path, '..', 'missing', 'x'))).toThrow(/no such file or folder/);
  await expect(readBytes(path, 2)).rejects.toThrow(/larger than/);
});
