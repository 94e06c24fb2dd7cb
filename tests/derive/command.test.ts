import { expect, test } from 'vitest';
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
