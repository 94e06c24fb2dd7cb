import { execFileSync, spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { generateCode, expr, symbol } from '../../src/index.js';
import { parsePoints } from '../../src/io/points-file.js';
import { examplePath } from '../support/cases.js';
import { scratchFile, symopt } from '../support/cli.js';

const derive = (text, ...flags) => symopt('derive', '-e', text, ...flags);

test('numbers at one point', async () => {
  const { json, code } = await derive('sqrt(y) * x^2', '--at', 'x=3,y=4', '--json');
  expect(code).toBe(0);
  expect(json).toMatchObject({
    value: 18,
    gradient: { x: 12, y: 2.25 },
    hessian: { x: { x: 4, y: 1.5 }, y: { x: 1.5, y: -0.28125 } },
  });
});

test('a slope that is infinite or missing is said to be', async () => {
  expect((await derive('xlogx(x) + xlogx(1 - x)', '--at', 'x=0', '--json')).json.gradient.x).toBe('-Infinity');
  const { json, stderr } = await derive('sqrt(x) * sqrt(y)', '--at', 'x=0,y=0', '--json');
  expect(json.gradient).toEqual({ x: null, y: null });
  expect(stderr).toContain('not differentiable in x');
  expect((await derive('log(x)', '--at', 'x=-1')).code).toBe(1);
});

test('formulas, as text and LaTeX', async () => {
  expect((await derive('x^2 / y')).stdout).toBe(
    'f = x^2 / y\ndf/dx = 2 * x / y\ndf/dy = -x^2 / y^2\nd2f/dx^2 = 2 / y\nd2f/dx dy = -2 * x / y^2\nd2f/dy^2 = 2 * x^2 / y^3\n',
  );
  expect((await derive('x^3', '--format', 'latex', '--order', '1')).stdout).toContain(
    '\\frac{\\partial f}{\\partial x} &= 3 \\, {x}^{2}',
  );
});

test('a model, by its variables or its parameters', async () => {
  const path = examplePath('projection');
  expect((await symopt('derive', path, '--wrt', 'alpha2,x1', '--json')).json.functions.h2.hessian).toEqual({
    x1: { alpha2: '1' },
    alpha2: { x1: '1' },
  });
  expect((await symopt('derive', path, '--at', 'y1=2', '--json')).json.functions.objective).toMatchObject({
    value: 4,
    gradient: { y1: 4 },
  });
  expect((await symopt('derive', path, '--format', 'pattern')).stdout).toContain('x1  x . .\ny1  . x .\ny2  . . x');
});

test.each(['float64', 'tfjs'])('a table of points with %s', async (backend) => {
  const points = scratchFile('points.csv', 'x,y,label\n3,4,a\n0,-1,b\n');
  const { stdout, stderr } = await derive('abs(x) * sqrt(y)', '--at', points, '--order', '1', '--backend', backend);
  expect(stdout).toBe('x,y,f,df/dx,df/dy\n3,4,6,2,0.75\n0,-1,NaN,NaN,NaN\n');
  expect(stderr).toMatch(/"label" is not used[^]*first at number 2, a value[^]*corner or a jump/);
});

test.each([
  [['x + y', '--at', 'x=1'], /y has no value/],
  [['x', '--at', 'X=1'], /no variable or parameter "X"/],
  [['x', '--at', 'x=1,5'], /point for decimals/],
  [['x +'], /expected a number/],
])('bad input %#', async (args, message) => {
  expect(await derive(...args)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
});

describe('stand-alone code', () => {
  const [x, y, p] = [symbol('x"*/\n</script>é'), symbol('y'), symbol('p')];
  const code = (language) =>
    generateCode([expr`${p} * ${x}^2 / ${y} + 1 / 3`, expr`max(${x}, ${y}) * 2`], [x, y], {
      language,
      parameters: new Map([[p, 3]]),
    });
  const expected = [3 + 1 / 3, 8, 3, -0.75, 0, 2, 1.5, -0.75, 0.375];

  test('in JavaScript', async () => {
    const module = await import(`data:text/javascript;base64,${Buffer.from(code('js')).toString('base64')}`);
    expect(module.variables[0]).toBe(x.name);
    expect(Object.values(module.derivatives([2, 4])).flatMap((array) => [...array])).toEqual(expected);
  });

  test('in C', ({ skip }) => {
    skip(spawnSync('cc', ['--version']).status !== 0, 'there is no C compiler');
    const main = `#include <stdio.h>
      int main(void) {
        double out[9];
        derivatives((double[]){2, 4}, default_parameters, (double[]){1, 1}, out, out + 2, out + 6);
        for (int i = 0; i < 9; i++) printf("%.17g ", out[i]);
      }`;
    const source = scratchFile('derivatives.c', code('c') + main);
    execFileSync('cc', ['-std=c99', '-Wall', '-Wextra', '-Werror', source, '-o', `${source}.out`, '-lm']);
    expect(
      String(execFileSync(`${source}.out`))
        .trim()
        .split(' ')
        .map(Number),
    ).toEqual(expected);
  });
});

describe('tables as spreadsheets save them', () => {
  const read = (text) =>
    Object.fromEntries(
      Array.from(parsePoints(text, ['x', 'y'], 'p.csv').columns, ([name, column]) => [name, [...column]]),
    );

  test.each([
    'x,y\n1.5,-2\n3,4',
    '\uFEFFsep=;\r\nx;y\r\n1,5;−2\r\n;\r\n\r\n3;4\r\n',
    'Points of run 3, by x\n\n y \t x \n-2\t1,5\n4\t3',
    '"x","y",\n"1,5","-2",\n"3","4",',
    ',x,y\n0,1.5,-2\n1,3,4',
  ])('%j', (text) => {
    expect(read(text)).toEqual({ x: [1.5, 3], y: [-2, 4] });
  });

  test.each([
    ['x,y\n1,5,2', /p.csv:2: .*more fields than the header/],
    ['x,y\n"1,234",2', /p.csv:2: .*decimal comma or a thousands separator/],
    ['x;y\n1,5;2\n1.234;2', /p.csv:2: .*"1.234" on line 3 has a point/],
    ['x,y\n1,2\n\n3,', /p.csv:4: y is empty/],
    ['x,y\n#DIV/0!,2\n3,4', /p.csv:2: x is "#DIV\/0!"/],
    ['x,y\n# a comment\n####,2', /p.csv:3: x is "####"/],
    ['x,x\n1,2', /two columns/],
    ['1,2\n3,4', /no line names a variable/],
  ])('%j is refused', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});
