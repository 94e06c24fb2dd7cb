import fc from 'fast-check';
import { expect, it } from 'vitest';
import { defineOperator } from '../../ad/custom-operator.js';
import { InputError, NotApplicableError } from '../../ad/errors.js';
import { evaluate, evaluateAll } from '../../ad/evaluate.js';
import { symbol } from '../../ad/graph.js';
import { call, OPERATORS } from '../../ad/operators.js';
import { expr, parseExpression, rel } from '../../ad/parser.js';
import { orderGraph } from '../../ad/traverse.js';
import { bigM } from '../../formulations/disjunctive/big-m.js';
import { checkPoint } from '../../formulations/model/check.js';
import { Model } from '../../formulations/model/model.js';
import { boundsOf } from '../../formulations/model/values.js';
import { solve } from '../../src/analysis/solve.js';
import { parseModel } from '../../src/io/model-file/read.js';
import { readNl } from '../../src/io/nl/read.js';
import { writeNl, writeNlFiles } from '../../src/io/nl/write.js';
import { formulas, isClose, points, textOf } from '../ad/support.js';
import { exampleModel } from '../support/cases.js';
import { bytesOf } from './files.js';

function throughFile(model: Model): Model {
  const { nl, row, col } = writeNlFiles(model);
  return readNl(bytesOf(nl), { row, col });
}

/** The objective that `build` makes of x, y and z, before and after. */
function valuesAt(build, point) {
  const model = new Model();
  model.minimize(build(...['x', 'y', 'z'].map((name) => model.variable(name))));
  return [model, throughFile(model)].map(({ objective }) => evaluate(objective.expr, point));
}

it('orders and counts variables and rows as the format demands', () => {
  const { nl, row, col } = writeNlFiles(
    parseModel(`
      parameters: {p: 2}
      variables:
        count: {type: integer, upper: 7}
        flag: {type: binary}
        plain: {fixed: p}
        inObjective: {start: 0.5}
        inRow: {type: integer, lower: 1}
        both: {lower: -1, upper: p}
      maximize: both * inObjective + p * flag + 4
      constraints:
        line: count + plain + 1 = 3 * p
        curve: 0 <= both * inRow - flag <= p`),
  );
  expect([row, col]).toEqual(['curve\nline\nobjective\n', 'both\ninRow\ninObjective\nplain\nflag\ncount\n']);
  expect(nl.replace(/\t#.*/g, '').replaceAll('\n', '|')).toBe(
    'g3 1 1 0| 6 2 1 1 1| 1 1 0 0 0 0| 0 0| 2 3 1| 0 0 0 1| 1 1 0 1 0| 5 3| 9 11| 0 0 0 0 0|' +
      'C0|o2|v0|v1|C1|n0|O0 1|o0|o2|v0|v2|n4|x3|1 1|2 0.5|3 2|r|0 0 2|4 5|b|0 -1 2|2 1|3|4 2|0 0 1|1 7|' +
      'k5|1|2|2|3|4|J0 3|0 0|1 0|4 -1|J1 2|3 1|5 1|G0 3|0 0|2 0|4 2|',
  );
});

it.each(Object.keys(OPERATORS))('keeps the values of %s', (name) => {
  for (const x of [-0.5, 0, 0.25, 1.5]) {
    const [before, after] = valuesAt((...args) => call(name, ...args.slice(0, OPERATORS[name].arity)), {
      x,
      y: 2,
      z: 3,
    });
    expect(after + 0).toBe(before + 0);
  }
});

it('keeps the values of random expressions', () => {
  fc.assert(
    fc.property(formulas(), points, (formula, point) => {
      const build = (x, y, z) => parseExpression(textOf(formula), { x, y, z });
      const { nodes } = orderGraph([build(...['x', 'y', 'z'].map(symbol))]);
      fc.pre(evaluateAll(nodes, point).every((value) => Math.abs(value) < 1e6));
      const [before, after] = valuesAt(build, point);
      expect(isClose(after, before, 1e-9)).toBe(true);
    }),
    { seed: 7, numRuns: 150 },
  );
});

it('writes a shared part once', () => {
  const model = new Model();
  let e = model.variable('x');
  for (let i = 0; i < 60; i++) e = expr`(sin(${e}) * ${e} + ${e}) / 2`;
  model.minimize(e);
  model.constraint(rel`exp(${e}) <= 5`);
  expect(writeNl(model).length).toBeLessThan(60 * 200);
  expect(evaluate(throughFile(model).objective.expr, { x: 1.5 })).toBeCloseTo(evaluate(e, { x: 1.5 }), 12);
});

it('pairs a complement with its own variable where it can, and else with a new one', () => {
  const model = throughFile(
    parseModel('{variables: {x: {lower: 1}, y: {}}, complements: {direct: [x - 1, y + 2], general: [y, 5 - y]}}'),
  );
  expect(model.variables.map(({ name }) => name)).toEqual(['x', 'y', 'general.side']);
  expect([...boundsOf(model).lower]).toEqual([1, -Infinity, 0]);
  const candidates = [
    [1, 0, 5],
    [1, 5, 0],
    [2, 0, 5],
    [1, 2, 3],
  ];
  expect(candidates.map((x) => checkPoint(model, x).isFeasible)).toEqual([true, true, false, false]);
});

it('gives a complement’s new variable a name of its own', () => {
  const model = throughFile(parseModel('{variables: {y: {}, p.side: {}}, complements: {p: [y, 5 - y]}}'));
  expect(model.variables.map(({ name }) => name)).toEqual(['y', 'p.side', 'p.side_']);
});

it('carries a reformulation, with its optimum', async () => {
  const result = await solve(throughFile(bigM.apply(exampleModel('jobshop-small')).model));
  expect(result.status).toBe('optimal');
  expect(result.objective).toBeCloseTo(11, 6);
});

it('refuses disjunctions and operators of the user’s own', () => {
  expect(() => writeNl(exampleModel('jobshop-small'))).toThrow(NotApplicableError);
  expect(() => writeNl('model.yaml')).toThrow(InputError);
  const twice = defineOperator({ name: 'twice', value: (x) => 2 * x, partials: () => [2] });
  expect(() => valuesAt((x) => twice(x), {})).toThrow(/cannot hold the operator twice/);
});
