import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../ad/errors.js';
import { evaluate } from '../../ad/evaluate.js';
import { symbol } from '../../ad/graph.js';
import { expr, parseExpression, parseRelation, rel } from '../../ad/parser.js';
import { toLatex, toText } from '../../ad/print.js';
import { formulas, isClose, points, textOf } from './support.js';

const names = { x: symbol('x'), y: symbol('y'), z: symbol('z') };
const { x, y } = names;

test.each([
  ['-x^2', -4],
  ['2^3^2', 512],
  ['x ** -1 * y', 1.5],
  ['12 / x / y', 2],
  ['x - -y', 5],
  ['1e-3 * x + .5', 0.502],
  ['ln(exp(x)) + cos(pi)', 1],
  ['min(y, 7, x) + max(x, y)', 5],
  ['max(x,0,5) + max(1.5,2, y) + max(1,2.5, y)', 11],
  ['x × y − 1e−1 + x²', 9.9],
])('%s at (2, 3) is %d', (text, value) => {
  expect(evaluate(parseExpression(text), { x: 2, y: 3 })).toBeCloseTo(value, 14);
});

test('e, E, i, gamma, lambda and the names of Object are ordinary', () => {
  const point = { e: 1, E: 2, i: 3, gamma: 4, lambda: 5, constructor: 6, débit: 7 };
  expect(evaluate(parseExpression('e + E + i + gamma + lambda + constructor + débit'), point)).toBe(28);
});

test('equal expressions are one node, and templates match text', () => {
  expect(expr`${x} * ${y} + sin(${x})`).toBe(parseExpression('y * x + sin(x)', names));
  expect(toText(rel`3 >= ${x} - ${-2} >= 1`)).toBe('1 <= x + 2 <= 3');
  expect(toText(parseRelation('x ≤ y', names))).toBe('x <= y');
});

test.each([
  ['2 x <= 1', /unexpected "x".*operator such as \*/],
  ['(x + 1 <= 2', /Close the bracket/],
  ['x + <= 1', /expected a number/],
  ['x < 1', /Compare with =, <= or >=/],
  ['x <= 1,5', /decimals with a point/],
  ['max(x, 0,5) <= 1', /comma stands between two digits.*decimals with a point/],
  ['min(2,5 * x, y) <= 1', /comma stands between two digits/],
  ['x + y', /no =, <= or >=/],
  ['0 <= x >= 1', /cannot be chained/],
  ['X = 1', /unknown name "X".*Write "x"/],
  ['sqr(x) = 1', /unknown function "sqr".*"sqrt"/],
  ['log(x, 2) = 1', /log takes 1 argument, not 2/],
  ['x = 1e999', /too large/],
  [`${'('.repeat(9999)}x`, /deeper than 500/],
])('error %#', (text, message) => {
  expect(() => parseRelation(text, names)).toThrow(message);
});

test('templates reject NaN and missing values', () => {
  expect(() => expr`${x} + ${NaN}`).toThrow(/NaN/);
  expect(() => expr`${x} + ${undefined}`).toThrow(/found undefined/);
});

test('printed text parses to the same function', () => {
  fc.assert(
    fc.property(formulas(5), points, (formula, point) => {
      const original = parseExpression(textOf(formula), names);
      const copy = parseExpression(toText(original), names);
      const value = evaluate(original, point);
      fc.pre(Math.abs(value) < 1e6);
      expect(isClose(evaluate(copy, point), value, 1e-11)).toBe(true);
    }),
    { seed: 6, numRuns: 1000 },
  );
});

test('any text gives an expression or an InputError', () => {
  const pieces = fc.constantFrom(
    ...'x y 0 1 1e308 .5 + - * / ^ ( ) , <= = log min . é ² \uE000 \ud800'.split(' '),
    ' ',
  );
  fc.assert(
    fc.property(fc.array(pieces, { maxLength: 12 }), (parts) => {
      try {
        expect(parseExpression(parts.join(''), names).kind).toBeTypeOf('string');
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
    { seed: 7, numRuns: 3000 },
  );
});

test.each([
  ['1 - x / (y + 2)', '1 - \\frac{x}{y + 2}'],
  ['(x * y)^2 * 1e-9', '10^{-9} \\, {\\left(x \\, y\\right)}^{2}'],
  ['sqrt(gamma_1) + T_in', '\\sqrt{\\gamma_{1}} + T_{\\textit{in}}'],
])('%s in LaTeX', (text, latex) => {
  expect(toLatex(parseExpression(text))).toBe(latex);
});

test('a name stays text in LaTeX', () => {
  expect(toLatex(symbol('\\input{a}%'))).toBe('\\textit{\\textbackslash{}input\\{a\\}\\%}');
});
