import { existsSync, readFileSync } from 'node:fs';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { parseAmplOptions } from '../../src/cli/ampl-options.js';
import { parseModel } from '../../src/io/model-file/read.js';
import { writeNl } from '../../src/io/nl/write.js';
import { scratchFile, symopt } from '../support/cli.js';
import { body, header } from './files.js';

afterEach(() => vi.unstubAllEnvs());

const fileOf = (yaml: string) => writeNl(parseModel(yaml));
const ROSENBROCK = fileOf('{variables: {x: {start: -1.2}, y: {}}, minimize: 100 * (y - x^2)^2 + (1 - x)^2}');

/** Calls the solver as Pyomo does, and reads the .sol file by position. */
async function call(nl: string, ...settings: string[]) {
  const path = scratchFile('stub.nl', nl);
  const run = await symopt(path, '-AMPL', ...settings);
  expect([run.code, run.stderr]).toEqual([0, '']);
  const text = readFileSync(path.replace(/nl$/, 'sol'), 'utf8');
  const [message, empty, word, ...rest] = text.split('\n');
  expect([empty, word]).toEqual(['', 'Options']);
  const take = (count: number) => rest.splice(0, count).map(Number);
  const options = take(take(1)[0]);
  const sizes = take(4);
  const [duals, x] = [take(sizes[1]), take(sizes[3])];
  return { ...run, text, message, options, sizes, duals, x, result: Number(/^objno 0 (\d+)$/m.exec(text)[1]), rest };
}

const near = (values: number[]) => values.map((value) => expect.closeTo(value, 5));

describe('a dual is the slope of the optimal objective in its bound', () => {
  // At the solution every variable is 1 or -1, so each slope of the sum of squares is 2 or -2.
  const rest = `
    variables: {a: {}, b: {}, c: {}, d: {}, e: {}, f: {lower: 1}, g: {upper: -1}}
    constraints: [a >= 1, b <= -1, c = 1, 1 <= d <= 2, -2 <= e <= -1, a + b <= 50]`;
  const squares = 'a^2 + b^2 + c^2 + d^2 + e^2 + f^2 + g^2';

  it.each([
    [`minimize: ${squares}`, 1],
    [`maximize: -(${squares})`, -1],
  ])('for %s', async (objective, sign) => {
    const sol = await call(fileOf(`\n    ${objective}${rest}`));
    expect(sol).toMatchObject({ result: 0, options: [1, 1, 0], sizes: [6, 6, 7, 7] });
    expect(sol.x).toEqual(near([1, -1, 1, 1, -1, 1, -1]));
    expect(sol.duals).toEqual(near([2, -2, 2, 2, -2, 0].map((dual) => sign * dual)));
    const [, lowerHead, lowerName, lower, , upperName, upper] = sol.rest;
    expect([lowerHead, lowerName, upperName]).toEqual(['suffix 4 1 13 0 0', 'ipopt_zL_out', 'ipopt_zU_out']);
    expect(`${lower} ${upper}`.split(' ').map(Number)).toEqual(near([5, 2 * sign, 6, -2 * sign]));
  });

  it('for a linear program', async () => {
    const sol = await call(
      fileOf(
        '{variables: {x: {lower: 0}, y: {lower: 0}}, maximize: 3 * x + 2 * y, constraints: [x + y <= 4, -x >= -1]}',
      ),
    );
    expect([sol.x, sol.duals]).toEqual([near([1, 3]), near([2, -1])]);
  });
});

describe('the result code', () => {
  it.each([
    ['a system of equations', fileOf('{variables: {x: {start: 1}}, constraints: [x^3 = 8]}'), 0, [2]],
    [
      'an integer optimum',
      fileOf('{variables: {n: {type: integer, lower: 0, upper: 9}}, minimize: (n - 2.6)^2}'),
      0,
      [3],
    ],
    ['a complement at an upper bound', header('1 1 0 0 0') + body('C0, o1, v0, n9, r, 5 3 1, b, 0 1 4'), 0, [4]],
    ['infeasible rows', fileOf('{variables: {x: {}}, minimize: x, constraints: [x >= 2, x <= 1]}'), 200],
    ['crossed bounds', header('1 0 1 0 0') + body('O0 0, v0, b, 0 2 1'), 200, [0]],
    ['an unbounded objective', fileOf('{variables: {x: {}}, maximize: x}'), 300],
    ['a function defined nowhere', fileOf('{variables: {x: {}}, minimize: log(-1 - x^2)}'), 500],
  ])('of %s', async (_, nl, hundreds, x) => {
    const sol = await call(nl);
    expect(100 * Math.floor(sol.result / 100)).toBe(hundreds);
    if (x) expect(sol.x).toEqual(near(x));
  });

  it('of a method that cannot take the model comes with the reason', async () => {
    expect(await call(ROSENBROCK, 'method=milp')).toMatchObject({
      result: 501,
      message: expect.stringMatching(/linear/),
    });
  });
});

describe('options', () => {
  it('come from the environment, and the command line overrules them', async () => {
    vi.stubEnv('symopt_options', 'max_iter 2 outlev=0');
    expect(await call(ROSENBROCK)).toMatchObject({ result: 400, stdout: '', sizes: [0, 0, 2, 2] });
    expect(await call(ROSENBROCK, 'max_iterations=99', 'outlev=1')).toMatchObject({
      result: 0,
      stdout: expect.stringMatching(/^symopt \d+\.\d+\.\d+: local; objective/),
    });
  });

  it('may be spaced, quoted and repeated', () => {
    expect(parseAmplOptions(' TOL = 1e-6 lp="highs" max_cpu_time 5 tol=1e-7 ')).toEqual({
      tolerance: 1e-7,
      lp: 'highs',
      timeLimit: 5,
    });
  });

  it.each([
    ['tolerence=1', /no option "tolerence". Write "tolerance"/],
    ['tol=tiny', /tol is "tiny"/],
    ['tol', /tol has no value/],
    ['tol=-1', /tolerance is -1/],
  ])('such as %s are refused', async (setting, message) => {
    const path = scratchFile('stub.nl', ROSENBROCK);
    expect(await symopt(path, '-AMPL', setting)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
    expect(existsSync(path.replace(/nl$/, 'sol'))).toBe(false);
  });
});

it('takes a stub without its extension, as AMPL gives it', async () => {
  const stub = scratchFile('at12.3.nl', ROSENBROCK).slice(0, -3);
  expect((await symopt(stub, '-AMPL')).code).toBe(0);
  expect(readFileSync(`${stub}.sol`, 'utf8')).toMatch(/objno 0 0\n$/);
  expect(await symopt(`${stub}4`, '-AMPL')).toMatchObject({ code: 2, stderr: expect.stringMatching(/no such file/) });
});

it('gives back the tolerance that follows the options', async () => {
  const { text } = await call(ROSENBROCK.replace('g3 1 1 0', 'g3 1 3 0 0.25'));
  expect(text).toContain(body('Options, 5, 1, 3, 0, 0, 0, 2, 2, 0.25'));
});
