import fc from 'fast-check';
import nerdamer from 'nerdamer';
import { expect, test } from 'vitest';
import { agreesWith } from '../../ad/algebra/agreement.js';
import { tidy } from '../../ad/algebra/tidy.js';
import {
  evaluate,
  expand,
  factor,
  fromNerdamer,
  parseExpression,
  simplify,
  symbol,
  toNerdamer,
  toText,
} from '../../src/index.js';
import { formulas, isClose, points, textOf } from '../ad/support.js';

const names = Object.fromEntries(['x', 'y', 'z', 'E', 'i', 'e', 'gamma'].map((name) => [name, symbol(name)]));
const parse = (text) => parseExpression(text, names);

test.each([
  [simplify, '(x^2 - 1) / (x - 1)', 'x + 1'],
  [expand, '(E + i)^2', '2 * E * i + E^2 + i^2'],
  [factor, 'x^2 * y - y', 'y * (x - 1) * (x + 1)'],
  [expand, '(1e-20 * x + xlogx(y)) * z', '1e-20 * x * z + z * xlogx(y)'],
])('rewrite %#', async (rewrite, text, expected) => {
  // Equal graphs are one node, whichever factor of a product prints first.
  expect((await rewrite(parse(text))) === parse(expected)).toBe(true);
});

test.each([
  ['sqrt(x^2)', 'x', false],
  ['x^-1 * y', 'x^(-y)', false],
  ['1e-20 * x', '0', false],
  ['log(x * y)', 'log(x) + log(y)', false],
  ['x + 1e-9 * y', 'x', false],
  ['(x - y)^8 / 3', '(x^2 - 2 * x * y + y^2)^4 * 0.3333333333333333', true],
])('the check of %s against %s gives %s', (a, b, verdict) => {
  expect(agreesWith(parse(a), parse(b))).toBe(verdict);
});

test('no rewrite changes a value', async () => {
  await fc.assert(
    fc.asyncProperty(
      formulas(2),
      points,
      fc.constantFrom(simplify, expand, factor),
      async (formula, point, rewrite) => {
        const original = parse(textOf(formula));
        const value = evaluate(original, point);
        fc.pre(Math.abs(value) < 1e6);
        expect(isClose(evaluate(await rewrite(original), point), value, 1e-9)).toBe(true);
      },
    ),
    { seed: 9, numRuns: 60 },
  );
});

test('tidying keeps the value, and collects factors', () => {
  expect(toText(tidy([parse('2 * (1 / y) * (x * x / y) / z * x')])[0])).toBe('2 * x^3 / (y^2 * z)');
  fc.assert(
    fc.property(formulas(5), points, (formula, point) => {
      const original = parse(textOf(formula));
      const value = evaluate(original, point);
      fc.pre(Math.abs(value) < 1e6);
      expect(isClose(evaluate(tidy([original])[0], point), value, 1e-9)).toBe(true);
    }),
    { seed: 10, numRuns: 500 },
  );
});

test('expressions convert both ways, reserved names and tiny numbers included', async () => {
  const original = parse('1.380649e-23 * x^-1 * E + i * exp(e) * 1e-23');
  const { expression, names: used } = await toNerdamer(original);
  expect(Object.keys(used)).toEqual(['x', 'v_1', 'v_2', 'v_3']);
  const point = { x: 2, E: 6, i: 3, e: 0.5 };
  expect(evaluate(fromNerdamer(expression, used), point) / evaluate(original, point)).toBeCloseTo(1, 14);
  expect(toText(fromNerdamer(nerdamer('e^x / sqrt(y)')))).toBe('exp(x) / sqrt(y)');
  expect(() => fromNerdamer(nerdamer('sqrt(-1)'))).toThrow(/complex/);
});
