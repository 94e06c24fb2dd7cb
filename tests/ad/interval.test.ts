import fc from 'fast-check';
import { expect, test } from 'vitest';
import { evaluate, isDefinedOn, rangeOf } from '../../ad/evaluate.js';
import { interval, isEmpty, multiply } from '../../ad/interval/arithmetic.js';
import { addDown, addUp, divDown, divUp, mulDown, mulUp } from '../../ad/interval/rounding.js';
import { parseExpression } from '../../ad/parser.js';
import { symbolsOf } from '../../ad/traverse.js';
import { exactly, formulas, points, preciseValue, textOf } from './support.js';

const range = (text, lower, upper) => rangeOf(parseExpression(text), { x: interval(lower, upper) });
const encloses = (lower, value, upper) => !(exactly(lower).gt(value) || exactly(upper).lt(value)) && lower <= upper;

test('directed sums, products and quotients bracket the exact result', () => {
  const floats = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.double({ noNaN: true, min: -9, max: 9 }),
  );
  // Every float is a whole multiple of 2^-1074, so integers decide each comparison exactly.
  const units = (value) => {
    if (!Number.isFinite(value)) return BigInt(Math.sign(value)) << 9999n;
    let shift = 1074n;
    for (; !Number.isInteger(value); shift--) value *= 2;
    return BigInt(value) << shift;
  };
  const brackets = (lower, upper, weight, value) => units(lower) * weight <= value && value <= units(upper) * weight;
  fc.assert(
    fc.property(floats, floats, (a, b) => {
      const size = Math.abs(b) || 1;
      expect(brackets(addDown(a, b), addUp(a, b), 1n, units(a) + units(b))).toBe(true);
      expect(brackets(mulDown(a, b), mulUp(a, b), units(1), units(a) * units(b))).toBe(true);
      expect(brackets(divDown(a, size), divUp(a, size), units(size), units(a) * units(1))).toBe(true);
    }),
    { seed: 4, numRuns: 2000 },
  );
});

test('ranges hold the value computed in 60 digits', () => {
  const widths = fc.constantFrom(0, 0, 1e-9, 0.1, 2, 50, Infinity);
  const hasNoConstantPart = (formula) =>
    !Array.isArray(formula) ||
    (symbolsOf(parseExpression(textOf(formula))).length > 0 && formula.slice(1).every(hasNoConstantPart));
  fc.assert(
    fc.property(formulas(3), points, widths, widths, (formula, point, left, right) => {
      // Constant parts fold in float64 when the graph is built, and the range is that of the graph.
      fc.pre(hasNoConstantPart(formula));
      const value = preciseValue(formula, { x: exactly(point.x), y: exactly(point.y), z: exactly(point.z) });
      const e = parseExpression(textOf(formula));
      fc.pre(!value.isNaN() && Number.isFinite(evaluate(e, point)));
      const { lower, upper } = rangeOf(e, ({ name }) => interval(point[name] - left, point[name] + right));
      expect(encloses(lower, value, upper)).toBe(true);
    }),
    { seed: 5, numRuns: 800 },
  );
});

test.each([
  ['2 * x - 50', 0, 150, -50, 250],
  ['x^2', -2, 3, 0, 9],
  ['x^3', -2, 3, -8, 27],
  ['sqrt(x)', -1, 4, 0, 2],
  ['1 / x', 0, 4, 0.25, Infinity],
  ['1 / x', -1, 1, -Infinity, Infinity],
  ['log(x)', 0, 1, -Infinity, 0],
  ['exp(x)', -Infinity, 0, 0, 1],
  ['sin(x)', 1, 5, -1, 1],
  ['tan(x)', 1, 2, -Infinity, Infinity],
])('%s over [%d, %d] is exactly [%d, %d]', (text, from, to, lower, upper) => {
  expect(range(text, from, to)).toEqual({ lower, upper });
});

test('xlogx reaches -1/e', () => {
  expect(range('xlogx(x)', 0, 1).lower).toBeCloseTo(-1 / Math.E, 14);
  expect(range('xlogx(x)', 0, 1).upper).toBe(0);
});

test('domains are told apart from ranges', () => {
  expect(isEmpty(range('1 + sqrt(x)', -2, -1))).toBe(true);
  const box = { x: interval(0, 1) };
  const defined = ['sqrt(x)', 'log(x)', '1 / x', '1 / (x + 1)', 'asin(2 * x)'].map((text) =>
    isDefinedOn(parseExpression(text), box),
  );
  expect(defined).toEqual([true, false, false, true, false]);
});

test('a product of intervals reaches exactly its extreme corners, for every pattern of signs', () => {
  const ends = [-Infinity, -3, -2, 0, 5, 7, Infinity];
  const all = ends.flatMap((a) => ends.filter((b) => a <= b && a < Infinity && b > -Infinity).map((b) => [a, b]));
  for (const a of all) {
    for (const b of all) {
      const corners = a.flatMap((x) => b.map((y) => (x === 0 || y === 0 ? 0 : x * y)));
      expect(multiply(interval(...a), interval(...b))).toEqual(interval(Math.min(...corners), Math.max(...corners)));
    }
  }
});
