import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compileFunctions } from '../../ad/compile/compile.js';
import { defineOperator } from '../../ad/custom-operator.js';
import { hessian, jacobian } from '../../ad/differentiate.js';
import { evaluateAll } from '../../ad/evaluate.js';
import { dot, mul } from '../../ad/functions.js';
import { symbol } from '../../ad/graph.js';
import { expr, parseExpression } from '../../ad/parser.js';
import { sum } from '../../ad/sum.js';
import { dense, formulas, isClose, points, textOf } from './support.js';

const symbols = (count) => Array.from({ length: count }, (_, i) => symbol(`v${i}`));
const p = symbol('p');

function plainResults(rows, variables, point, weights, direction) {
  const matrix = (entries, height) => {
    const result = Array.from({ length: height }, () => variables.map(() => 0));
    const values = evaluateAll(
      entries.map((entry) => entry.value),
      point,
    );
    entries.forEach(({ row, column }, k) => (result[row][column] = values[k]));
    return result;
  };
  const lower = matrix(hessian(dot([...weights], rows), variables), variables.length);
  const product = lower.map((_, i) =>
    direction.reduce((total, d, j) => total + d * lower[Math.max(i, j)][Math.min(i, j)], 0),
  );
  const values = evaluateAll(rows, point);
  return [values, values, matrix(jacobian(rows, variables), rows.length), lower, product].flat(2);
}

function compiledResults(functions, x, weights, direction) {
  const { jacobianPattern, hessianPattern, rowCount } = functions;
  const sizes = [rowCount, rowCount, jacobianPattern.columns.length, hessianPattern.columns.length, x.length];
  const [values, alongside, first, second, product] = sizes.map((size) => new Float64Array(size).fill(7));
  functions.values(x, values);
  functions.jacobian(x, alongside, first);
  functions.hessian(x, weights, second);
  functions.hessianVector(x, weights, direction, product);
  const matrices = [dense(jacobianPattern, first, x.length), dense(hessianPattern, second, x.length)];
  return [[...values], [...alongside], ...matrices, [...product]].flat(2);
}

describe.each(['compiled', 'tape'])('the %s kernels', (backend) => {
  /** False when the point is outside the domain. */
  function check(rows, variables, x) {
    const point = new Map([[p, 0.7], ...variables.map((each, i) => [each, x[i]])]);
    const weights = Float64Array.from(rows, (_, i) => 1 + i / 4);
    const direction = Float64Array.from(x, (_, i) => Math.cos(i));
    const expected = plainResults(rows, variables, point, weights, direction);
    if (!expected.every((value) => Math.abs(value) < 1e6)) return false;
    const functions = compileFunctions(rows, variables, { backend, parameters: { p: 5 } });
    compiledResults(functions, Float64Array.from(x), weights, direction);
    functions.setParameters({ p: 0.7 });
    const actual = compiledResults(functions, Float64Array.from(x), weights, direction);
    expect(actual.filter((value, i) => !isClose(value, expected[i], 1e-9))).toEqual([]);
    return true;
  }

  test('match the plain evaluator on random repeated and irregular terms', () => {
    fc.assert(
      fc.property(formulas(), formulas(), points, (repeated, single, { x, y }) => {
        const v = symbols(6);
        const rows = [0, 1, 2, 3].map((i) => {
          const names = { x: v[i], y: v[5 - (i % 2)], z: expr`${p} * ${1 + i / 8} - ${v[(i + 1) % 4]}` };
          return expr`${p} * ${parseExpression(textOf(repeated), names)} / ${i + 1} + ${i} * ${v[i]} - ${p}`;
        });
        rows.push(sum(rows[0], rows[1], parseExpression(textOf(single), { x: v[0], y: v[4], z: p })));
        fc.pre(check(rows, v, [x, x + 0.013, x - 0.021, x + 0.034, y, y + 0.017]));
      }),
      { seed: 3, numRuns: 200 },
    );
  });

  test('take terms too long for one function', () => {
    const v = symbols(60);
    const rows = [expr`log(${sum(v.map((each) => expr`exp(${each})`))})`, mul(v.slice(0, 40))];
    expect(
      check(
        rows,
        v,
        v.map((_, i) => 1 + Math.sin(i) / 2),
      ),
    ).toBe(true);
  });

  test('take a deep nonlinear chain, and rows without variables', () => {
    const v = symbols(1);
    let e = v[0];
    for (let i = 0; i < 5000; i++) e = expr`sin(${e}) / 2 + ${v[0]}`;
    expect(check([e, expr`${p}^2`, expr`3`], v, [0.3])).toBe(true);
  });

  test("call a user's operator", () => {
    const hypot = defineOperator({
      name: 'hypot',
      value: Math.hypot,
      partials: (args, self) => args.map((a) => expr`${a} / ${self}`),
    });
    const v = symbols(4);
    expect(
      check(
        [0, 1, 2].map((i) => hypot(v[i], v[i + 1])),
        v,
        [3, 4, 5, 12],
      ),
    ).toBe(true);
  });

  test('give NaN outside the domain, and tell linear rows', () => {
    const v = symbols(1);
    const functions = compileFunctions([expr`log(${v[0]})`, expr`${v[0]} / ${p}`], v, {
      backend,
      parameters: { p: 2 },
    });
    const values = new Float64Array(2);
    functions.values(Float64Array.of(-1), values);
    expect([...values, ...functions.isLinearRow]).toEqual([NaN, -0.5, 0, 1]);
  });
});
