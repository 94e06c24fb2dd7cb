import * as tf from '@tensorflow/tfjs-core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  compileBatch,
  compileFunctions,
  compileTensors,
  defineOperator,
  derivativesAt,
  expr,
  generateCode,
  mul,
  parseExpression,
  symbol,
  tensorOperation,
} from '../../src/index.js';
import { formulas, isClose, points, textOf } from '../ad/support.js';

const [x, y, z] = ['x', 'y', 'z'].map(symbol);
const flat = ({ value, gradient, hessian }) => [
  value,
  ...Object.values(gradient),
  ...Object.values(hessian).flatMap(Object.values),
];

test('batches and tensors match single points', async () => {
  await fc.assert(
    fc.asyncProperty(formulas(3), points, points, async (formula, first, second) => {
      const e = parseExpression(textOf(formula), { x, y, z });
      const at = derivativesAt(e, { ...second, z: first.z }, [x, y]);
      const expected = flat(at);
      fc.pre(at.warnings.length === 0 && expected.every((value) => Math.abs(value) < 50));
      const columns = [[first.x, second.x], [first.y, second.y], first.z];

      const { values, jacobian, hessians } = compileBatch([e], [x, y], { parameters: [z] })(columns);
      [values, jacobian, hessians]
        .flat(3)
        .forEach((column, k) => expect(isClose(column[1], expected[k], 1e-11)).toBe(true));

      const evaluate = await compileTensors([e], [x, y], { parameters: [z] });
      const inputs = columns.map((column) => tf.tensor(column));
      const before = tf.memory().numTensors;
      const tensors = evaluate(inputs);
      expect(tensors.hessians.shape).toEqual([2, 1, 2, 2]);
      const numbers = Object.values(tensors).flatMap((tensor) => tensor.arraySync()[1].flat(2));
      numbers.forEach((value, k) => expect(isClose(value, expected[k], 1e-3)).toBe(true));
      tf.dispose(tensors);
      expect(tf.memory().numTensors).toBe(before);
      tf.dispose(inputs);
    }),
    { seed: 11, numRuns: 100 },
  );
});

test('a program too long for one loop runs on the tape', () => {
  const many = Array.from({ length: 70 }, (_, i) => symbol(`v${i}`));
  const { values, hessians } = compileBatch([mul(many)], many)(many.map((_, i) => (i === 5 ? [2, 3] : 1)));
  expect([...values[0], ...hessians[0][0][69], ...hessians[0][5][5]]).toEqual([2, 3, 2, 3, 0, 0]);
});

test('columns of different lengths are refused', () => {
  expect(() => compileBatch([expr`${x} + ${y}`], [x, y])([[1, 2], [3]])).toThrow(/y has 1 values/);
});

test('an expression is a tfjs operation with our gradient, and leaks nothing', async () => {
  const cube = defineOperator({ name: 'cube', value: (t) => t ** 3, partials: ([t]) => [expr`3 * ${t}^2`] });
  const operation = await tensorOperation(expr`${cube(x)} * ${y} + xlogx(${x})`, [x, y]);
  const inputs = [tf.tensor([1, 2]), tf.scalar(5)];
  const before = tf.memory().numTensors;
  const { value, grads } = tf.valueAndGrads(operation)(inputs);
  expect(value.arraySync()[0]).toBe(5);
  expect(grads[0].arraySync()[1]).toBeCloseTo(61 + Math.LN2, 4);
  expect(grads[1].arraySync()).toBe(9);
  tf.dispose([value, grads]);
  expect(tf.memory().numTensors).toBe(before);
});

test.each([
  [() => compileBatch([x], [x], { oder: 1 }), /no option "oder".*"order"/],
  [() => compileBatch([x], [x], { order: 3 }), /the order is 3/],
  [() => compileFunctions([x], [x], { backend: 'wasm' }), /no backend "wasm"/],
  [() => generateCode([x], [x], { language: 'python' }), /no language "python"/],
  [() => generateCode([x], [x], { language: 'c', rowNames: [] }), /0 names were given for 1 rows/],
])('bad option %# is refused', (call, message) => {
  expect(call).toThrow(message);
});
