import { describe, expect, it } from 'vitest';
import { compileFunctions } from '../../ad/compile/compile.js';
import { Composition } from '../../ad/compile/composition.js';
import { gradient } from '../../ad/differentiate.js';
import { evaluateAll } from '../../ad/evaluate.js';
import { dot, exp, ifelse, log, mul, pow, sin, sqrt } from '../../ad/functions.js';
import { symbol } from '../../ad/graph.js';
import { expr } from '../../ad/parser.js';
import { linearCombination, sum } from '../../ad/sum.js';
import { dense, isClose } from './support.js';

const v = Array.from({ length: 20 }, (_, j) => symbol(`v${j}`));
const p = symbol('p');
const x = Float64Array.from(v, (_, j) => 1 + Math.sin(j) / 2);
const direction = x.map(Math.cos);
const form = (seed) =>
  linearCombination(
    v.map((_, j) => Math.sin(seed + 3 * j * seed)),
    v,
    seed / 10,
  );
const total = sum(v);

/** Compares every kernel with the symbolic derivatives of the rows whose weight is not 0. */
function expectExact(rows, weights = rows.map((_, i) => 1 + i / 4), backend = 'compiled') {
  const functions = compileFunctions(rows, v, { backend, parameters: { p: 9 } });
  functions.setParameters({ p: 0.7 });
  const at = (expressions) => evaluateAll(expressions, new Map([[p, 0.7], ...v.map((each, j) => [each, x[j]])]));
  const { jacobianPattern, hessianPattern } = functions;
  const sizes = [rows.length, rows.length, jacobianPattern.columns.length, hessianPattern.columns.length, v.length];
  const [values, alongside, first, second, product] = sizes.map((size) => new Float64Array(size).fill(7));
  functions.values(x, values);
  functions.jacobian(x, alongside, first);
  functions.hessian(x, Float64Array.from(weights), second);

  const expectSame = (actual, expected) =>
    expect([...actual].filter((value, i) => !isClose(value, expected[i], 1e-10))).toEqual([]);
  const matrix = gradient(dot(weights, rows), v).map((slope) => at(gradient(slope, v)));
  expectSame(
    dense(hessianPattern, second, v.length).flat(),
    matrix.flatMap((row, i) => row.map((h, j) => (j <= i ? h : 0))),
  );
  rows.forEach((row, i) => {
    if (weights[i] === 0) return;
    expectSame([values[i], alongside[i]], at([row, row]));
    expectSame(dense(jacobianPattern, first, v.length)[i], at(gradient(row, v)));
  });
  if (weights.includes(0)) return functions;
  functions.hessianVector(x, Float64Array.from(weights), direction, product);
  expectSame(
    product,
    matrix.map((row) => row.reduce((result, h, j) => result + h * direction[j], 0)),
  );
  return functions;
}

describe.each(['compiled', 'tape'])('wide sums in %s kernels', (backend) => {
  it.each([
    ['least squares', [sum([1, 2, 3, 4].map((i) => pow(form(i), 2)))]],
    ['a quadratic form', [sum(v.map((each, j) => mul(each, form(j + 1))))]],
    ['a nonlinear sum with a parameter', [log(sum(v.map((each) => exp(mul(p, each))))), mul(v[0], v[1])]],
    ['a product of two sums', [mul(form(1), sum(v.map(sin)))]],
    ['one sum in many terms and rows', [sum(v.map((each) => expr`${each} * log(${each} / ${total})`)), total]],
    ['sums within sums', [sqrt(sum(v.map((_, j) => pow(form(j + 1), 2))))]],
  ])('differentiates %s', (_, rows) => {
    expect(expectExact(rows, undefined, backend)).toBeInstanceOf(Composition);
  });
});

it('tells the linear rows among those that share a wide sum', () => {
  const curved = sum(v.map(sin));
  const rows = [total, curved, pow(total, 2), pow(curved, 2), v[0]];
  expect([...expectExact(rows).isLinearRow]).toEqual([1, 0, 0, 0, 1]);
});

it('keeps an undefined wide sum on a branch not taken out of the results', () => {
  expectExact([ifelse(v[0], pow(total, 2), pow(sum(v.map((each) => expr`sqrt(-${each})`)), 2))]);
});

it('compiles a function of a sum of 2000 terms', () => {
  const many = Array.from({ length: 2000 }, () => symbol('x'));
  const functions = compileFunctions([pow(sum(many), 2)], many);
  const entries = new Float64Array(functions.hessianPattern.columns.length);
  functions.hessian(new Float64Array(2000), Float64Array.of(1), entries);
  expect([entries.length, entries.every((entry) => entry === 2)]).toEqual([2000 * 1000.5, true]);
});

describe('a row of weight 0 may be undefined', () => {
  const root = (j) => expr`sqrt(${v[j]} * ${v[j + 1]} - 2)`;

  it.each([
    ['in an irregular term', [root(3), expr`${v[3]}^3 * ${v[4]}`], [0, 2]],
    ['in a repeated shape', [root(1), root(2), root(3), root(4), pow(v[4], 3)], [1, 0, 0, 0, 1]],
    ['in a wide sum', [pow(sum(v.map((each) => expr`sqrt(-${each})`)), 2), pow(total, 3)], [0, 1]],
    ['around a wide sum', [expr`sqrt(-${total})`, pow(total, 3)], [0, 1]],
  ])('%s', (_, rows, weights) => {
    expectExact(rows, weights);
  });
});

it('shares one fractional power among a function and its derivatives, also at 0', () => {
  expectExact([pow(v[0], 2.852), pow(v[1], 0.6), pow(v[2], 17.25), pow(v[3], -1.3)]);
  const values = new Float64Array(1);
  const slope = new Float64Array(1);
  compileFunctions([pow(v[0], 1.3)], [v[0]]).jacobian(Float64Array.of(0), values, slope);
  expect([values[0], slope[0]]).toEqual([0, 0]);
  compileFunctions([pow(v[0], 0.3)], [v[0]]).jacobian(Float64Array.of(0), values, slope);
  expect([values[0], slope[0]]).toEqual([0, Infinity]);
});
