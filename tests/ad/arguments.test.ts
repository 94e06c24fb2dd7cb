import { expect, test } from 'vitest';
import * as symopt from '../../src/index.js';

const { Model, expr, symbol } = symopt;
const [x, y] = ['x', 'y'].map(symbol);
const f = expr`${x}^2 * ${y}`;

// What a JavaScript caller might pass. Unchecked, the first five would quietly give a slope of 0.
test.each([
  ['derivative', [f, 'x'], /expected a variable, but found the text "x"/],
  ['gradient', [f, [expr`2 * ${x}`]], /expected a variable, but found an expression/],
  ['hessian', [f, [x, x]], /x is listed twice/],
  ['hessianVector', [f, [x, y], [1]], /1 entries for 2 variables/],
  ['compileFunctions', [[f], [x, y, x]], /x is listed twice/],
  ['gradient', [f, x], /not a list/],
  ['derivative', ['x^2', x], /found the text "x\^2"/],
  ['derivativesAt', [expr`${x} * ${symbol('x')}`, { x: 2 }], /one name/],
  ['evaluate', [f, { x: null, y: 1 }], /the value of x is null/],
  ['evaluate', ['x + 1', { x: 1 }], /found the text/],
  ['rangeOf', [f, { x: [0, 1], y: [0, 1] }], /the range of x is a list.*interval\(lower, upper\)/],
  ['substitute', [f, { x: y }], /not a Map/],
  ['defineOperator', [{ name: 'g', value: Math.exp, partial: () => [1] }], /no option "partial".*"partials"/],
  ['defineOperator', [{ name: 'g', value: Math.exp }], /has no "partials"/],
  ['solve', ['model.yaml'], /expected a model, but found the text/],
  ['solve', [Promise.resolve(new Model())], /a promise that was not awaited/],
  ['solve', [new Model(), { tighten: 'no' }], /tighten is the text "no"/],
  ['compare', [new Model(), { solvers: 'milp' }], /the solvers are the text "milp"/],
])('%s refuses mistake %#', async (name, args, message) => {
  const error = await (async () => symopt[name](...args))().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(symopt.InputError);
  expect(error.message).toMatch(message);
});

test('a number serves as an expression', () => {
  expect([symopt.evaluate(3), symopt.toText(symopt.derivative(3, x))]).toEqual([3, '0']);
});
