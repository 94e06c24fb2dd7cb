import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { defineOperator } from '../../ad/custom-operator.js';
import { derivativesAt } from '../../ad/derivatives-at.js';
import { derivative, hessian, jacobian } from '../../ad/differentiate.js';
import { evaluate } from '../../ad/evaluate.js';
import { symbol } from '../../ad/graph.js';
import { expr, parseExpression } from '../../ad/parser.js';
import { toText } from '../../ad/print.js';
import { add } from '../../ad/sum.js';
import { Precise, exactly, formulas, isClose, points, preciseValue, textOf } from './support.js';

const at = (text, point) => derivativesAt(parseExpression(text), point);
const [x, y, z] = ['x', 'y', 'z'].map(symbol);

describe('known pitfalls', () => {
  test.each([
    ['x^0 + x^1', [1, 1, 0]],
    ['x^2.5', [0, 0, 0]],
    ['x^2', [0, 0, 2]],
  ])('%s at 0', (text, expected) => {
    const { value, gradient, hessian, warnings } = at(text, { x: 0 });
    expect([value, gradient.x, hessian.x.x]).toEqual(expected);
    expect(warnings).toEqual([]);
  });

  test.each([
    [0, [1, 0, 0]],
    [1, [0, 1, 0]],
    [2, [0, 0, 2]],
  ])('x^p at 0 with the parameter p = %d', (p, expected) => {
    const { value, gradient, hessian } = derivativesAt(parseExpression('x^p', { x, p: y }), { x: 0, y: p }, [x]);
    expect([value, gradient.x, hessian.x.x]).toEqual(expected);
  });

  test.each(['sqrt(x) * sqrt(y)', 'sqrt(x^2 + y^2)', 'abs(x) + y', 'max(x, y)'])('%s has no gradient at 0', (text) => {
    const result = at(text, { x: 0, y: 0 });
    expect(result).toMatchObject({ value: 0, isDifferentiable: false, gradient: { x: NaN } });
    expect(result.warnings[0]).toContain('not differentiable in x');
  });

  test('xlogx has an infinite slope at 0', () => {
    expect(at('xlogx(x) + xlogx(1 - x)', { x: 0 })).toMatchObject({ value: 0, gradient: { x: -Infinity } });
  });

  test('outside the domain there is no slope either', () => {
    expect(at('log(x)', { x: -1 })).toMatchObject({
      gradient: { x: NaN },
      warnings: [expect.stringContaining('not defined')],
    });
  });

  test('products, negative powers and tiny numbers', () => {
    expect(at('sqrt(y) * x^2', { x: 3, y: 4 }).gradient.x).toBe(12);
    expect(at('x^-1 * y', { x: 2, y: 6 }).value).toBe(3);
    expect(at('1.380649e-23 * x', { x: 1 }).gradient.x).toBe(1.380649e-23);
  });

  test('a chain 100,000 deep', () => {
    let e = x;
    for (let i = 0; i < 100_000; i++) e = expr`${e} / 2 + ${x}`;
    expect(derivativesAt(e, { x: 1 }).gradient.x).toBe(2);
  });

  test('a graph whose tree would have 3^60 nodes', () => {
    let e = x;
    for (let i = 0; i < 60; i++) e = expr`(${e} * ${e} + ${e}) / 2`;
    const { value, gradient } = derivativesAt(e, { x: 1 });
    expect(value).toBe(1);
    expect(gradient.x / 1.5 ** 60).toBeCloseTo(1, 13);
    expect(() => toText(e)).toThrow(/too long to print/);
  });

  test('a branch that is not taken may be undefined', () => {
    const result = at('ifelse(x, sqrt(x) * log(x) * y, x^2 * y)', { x: -2, y: 3 });
    expect(result).toMatchObject({
      value: 12,
      gradient: { x: -12, y: 4 },
      hessian: { x: { x: 6, y: -4 }, y: { y: 0 } },
    });
  });
});

test('gradients and Hessians agree with differences in 60 digits', () => {
  const h = new Precise('1e-15');
  fc.assert(
    fc.property(formulas(3), points, (formula, point) => {
      const f = (...moves) => {
        const moved = { x: exactly(point.x), y: exactly(point.y), z: exactly(point.z) };
        for (const [name, steps] of moves) moved[name] = moved[name].plus(h.times(steps));
        return preciseValue(formula, moved);
      };
      const result = derivativesAt(parseExpression(textOf(formula), { x, y, z }), point, [x, y, z]);
      fc.pre(!f().isNaN() && result.warnings.length === 0);
      for (const [a, b] of ['xx', 'yx', 'yy', 'zy']) {
        const slope = f([a, 1])
          .minus(f([a, -1]))
          .div(h.times(2));
        const cross = f([a, 1], [b, 1])
          .plus(f([a, -1], [b, -1]))
          .minus(f([a, 1], [b, -1]))
          .minus(f([a, -1], [b, 1]));
        expect(isClose(result.gradient[a], slope.toNumber(), 1e-10)).toBe(true);
        expect(isClose(result.hessian[a][b], cross.div(h.times(h).times(4)).toNumber(), 1e-9)).toBe(true);
      }
    }),
    { seed: 1, numRuns: 120 },
  );
});

test('forward and reverse accumulation agree', () => {
  fc.assert(
    fc.property(formulas(), points, (formula, point) => {
      const e = parseExpression(textOf(formula), { x, y, z });
      const result = derivativesAt(e, point, [x, y, z]);
      fc.pre(result.warnings.length === 0 && Math.abs(result.hessian.x.y) < 1e6);
      expect(isClose(evaluate(derivative(derivative(e, x), y), point), result.hessian.x.y, 1e-8)).toBe(true);
    }),
    { seed: 2, numRuns: 500 },
  );
});

test('only structural nonzeros are listed', () => {
  const show = (entries) => entries.map(({ row, column, value }) => `${row},${column}: ${toText(value)}`);
  expect(show(jacobian([expr`${x} * ${z}`, expr`3 * ${y}`], [x, y, z]))).toEqual(['0,0: z', '0,2: x', '1,1: 3']);
  expect(show(hessian(expr`${x} * ${z} + ${y}^3 + ${x}`, [x, y, z]))).toEqual(['1,1: 6 * y', '2,0: 1']);
});

test("a user's operator has derivatives of any order", () => {
  const softplus = defineOperator({
    name: 'softplus',
    value: (t) => Math.log1p(Math.exp(t)),
    partials: ([t]) => [expr`1 / (1 + exp(-${t}))`],
  });
  expect(derivativesAt(softplus(add(x, x)), { x: 0 })).toMatchObject({
    value: Math.LN2,
    gradient: { x: 1 },
    hessian: { x: { x: 1 } },
  });
  expect(toText(parseExpression('softplus(x)', { resolve: () => x, functions: { softplus } }))).toBe('softplus(x)');
  expect(() => defineOperator({ name: 'exp', value: Math.exp, partials: () => [0] })).toThrow(/cannot be named/);
});
