import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { defineOperator } from '../../ad/custom-operator.js';
import { NotApplicableError } from '../../ad/errors.js';
import { evaluateAll } from '../../ad/evaluate.js';
import { mul, sin } from '../../ad/functions.js';
import { symbol } from '../../ad/graph.js';
import { expr, rel } from '../../ad/parser.js';
import { le } from '../../ad/relation.js';
import { isTrue, not, or } from '../../formulations/model/logic.js';
import { Model } from '../../formulations/model/model.js';
import { allDisjunctions, allTerms, conditionsOf, statementsOf } from '../../formulations/model/parts.js';
import { reformulate } from '../../src/analysis/reformulate.js';
import { ROUTES } from '../../src/analysis/routes.js';
import { parseModel } from '../../src/io/model-file/read.js';
import { modelToLatex } from '../../src/io/write/latex.js';
import { writeModel } from '../../src/io/write/model-file.js';
import { seededRandom } from '../../src/solvers/random.js';
import { randomModel } from '../structure/models.js';
import { exampleModel, examplePath } from '../support/cases.js';

const EXAMPLES = readdirSync(new URL('../../examples', import.meta.url))
  .filter((file) => file.endsWith('.yaml'))
  .map((file) => file.slice(0, -5))
  .filter((name) => /^variables:/m.test(readFileSync(examplePath(name), 'utf8')));
const FORMULATIONS = [...new Set(ROUTES.map(({ formulation }) => formulation.name))];

/** All that a model says, as numbers at a random point. Symbols are told apart by their place, not their name. */
function fingerprint(model) {
  const random = seededRandom(7);
  const symbols = [...model.parameters, ...model.variables].map((each) => each.symbol);
  const point = new Map(
    [...symbols, ...allTerms(model).map((term) => term.indicator)].map((each) => [each, 0.1 + 0.8 * random()]),
  );
  const limits = model.variables.map(({ lower, upper, start, fixed }) => [lower, upper, start, fixed]);
  const expressions = [
    ...limits.flat().filter(Boolean),
    ...model.expressions.map((each) => each.expr),
    ...statementsOf(model).flatMap((statement) => statement.expressions),
  ];
  const shape = {
    header: [model.name, model.description, model.objective?.sense],
    parameters: model.parameters.map(({ value }) => value + 0),
    variables: model.variables.map(({ type }, j) => [type, ...limits[j].map(Boolean)]),
    senses: [...model.constraints, ...allTerms(model).flatMap(conditionsOf)].map(({ relation }) => relation.sense),
    terms: allDisjunctions(model).map(({ name, terms }) =>
      terms.map((term) => [term.when.length, term.disjunctions.length, model.pins.get(name) === term.name]),
    ),
    rules: [0.2, 0.35, 0.5, 0.65, 0.8].map((level) =>
      model.rules.map((rule) => isTrue(rule.proposition, (atom) => point.get(atom) > level)),
    ),
  };
  return { shape, values: evaluateAll(expressions, point) };
}

/** Added parts are declared among the model's own expressions, so those are compared by name. */
function roundTrip(model, format = 'yaml') {
  const back = parseModel(writeModel(model, { format }));
  const kept = model.expressions.filter(({ name }) => back.expressions.some((each) => each.name === name));
  const before = fingerprint(model.copy({ expressions: kept }));
  const after = fingerprint(back.copy({ expressions: kept.map(({ name }) => ({ name, expr: back.get(name) })) }));
  expect(after.shape).toEqual(before.shape);
  expect(after.values).toHaveLength(before.values.length);
  const differs = (value, i) =>
    !Object.is(value, before.values[i]) &&
    !(Math.abs(value - before.values[i]) <= 1e-11 * Math.max(1, Math.abs(value)));
  expect([...after.values].filter(differs)).toEqual([]);
  return back;
}

const namesIn = (model) => ({
  ...Object.fromEntries(
    ['parameters', 'variables', 'constraints', 'complements'].map((part) => [
      part,
      model[part].map(({ name }) => name),
    ]),
  ),
  terms: allTerms(model).map((term) => [term.indicator.name, ...conditionsOf(term).map(({ name }) => name)]),
});

describe('a written model file reads back', () => {
  it.each(EXAMPLES)(
    '%s, as it stands and under each formulation',
    (name) => {
      const model = exampleModel(name);
      const back = roundTrip(model, 'json');
      expect(namesIn(back)).toEqual(namesIn(model));
      expect(model.expressions.filter((each) => !back.has(each.name))).toEqual([]);
      for (const formulation of FORMULATIONS) {
        let rewritten;
        try {
          rewritten = reformulate(model, formulation).model;
        } catch (error) {
          if (error instanceof NotApplicableError) continue;
          throw error;
        }
        const names = roundTrip(rewritten).variables.map((variable) => variable.name);
        expect(names.slice(0, model.variables.length)).toEqual(namesIn(model).variables);
      }
    },
    30_000,
  );

  it('random models with nesting, logic, complements and pins', () => {
    for (let seed = 0; seed < 60; seed++) {
      const model = randomModel(seed);
      expect(namesIn(roundTrip(model))).toEqual(namesIn(model));
      roundTrip(reformulate(model, 'native').model);
    }
  });

  it('with the dotted names of submodels', () => {
    const model = new Model();
    const outer = model.variable('x');
    model.submodel('unit', (unit) => {
      const x = unit.variable('x', { lower: expr`2 * ${unit.parameter('p', 3)}` });
      unit.disjunction('mode', {
        on: { constraints: { link: rel`${x} = ${unit.expression('e', mul(x, outer))}` } },
        off: {},
      });
    });
    expect(namesIn(roundTrip(model))).toEqual(namesIn(model));
  });

  it('with names made legal, and those that were legal kept', () => {
    const model = new Model('a: b # c');
    const given = ['x[1]', 'x_1', 'x(1)', "y['a b',2]", '2nd', 'null', '%', 'θ', 'a..b', '__proto__', 'pi', 'd_1.on'];
    const x = given.map((name) => model.variable(name));
    const flag = model.variable('not', { type: 'binary' });
    const terms = model.disjunction('d[1]', {
      'on!': { constraints: [rel`${x[0]} <= pi * ${x[10]}`] },
      'on?': {},
      'a.b': {},
    });
    model.logic(or(not(flag), terms['on?']));
    model.pin(terms['a.b']);
    for (const name of ['d_1.on.c1', '__proto__', 'true', 'a: "b"\n']) model.constraint(name, le(mul(x), 1));
    model.expression('e[1]', mul(x[1], x[2]));
    const back = roundTrip(model);
    expect(namesIn(back).variables).toEqual([
      'x_1_2',
      'x_1',
      'x_1_3',
      'y_a_b_2',
      '_2nd',
      'null',
      '_',
      'θ',
      'a._.b',
      '__proto___2',
      'pi_2',
      'd_1.on_3',
      'not_2',
    ]);
    expect(back.has('e_1')).toBe(true);
  });

  it('with expressions that name a number, a variable, or each other', () => {
    const model = parseModel(
      '{variables: {x: }, expressions: {one: 1, alias: x, a: sin(x), b: sin(x)}, minimize: b + one}',
    );
    expect(roundTrip(model).expressions).toHaveLength(4);
  });

  it('with shared and deep parts named, so that it stays short', () => {
    const model = new Model();
    const x = model.variable('part1');
    let [shared, deep] = [x, x];
    for (let i = 0; i < 60; i++) shared = expr`(${shared} * ${shared} + ${shared}) / 2`;
    for (let i = 0; i < 3000; i++) deep = sin(deep);
    model.minimize(expr`${shared} + ${deep}`);
    roundTrip(model);
    expect(writeModel(model).length).toBeLessThan(25_000);
  });
});

describe('refusals', () => {
  it("name a user's operator and where it is", () => {
    const softplus = defineOperator({ name: 'softplus', value: (x) => Math.log1p(Math.exp(x)), partials: () => [1] });
    const model = new Model();
    model.constraint('cap', le(softplus(model.variable('x')), 1));
    expect(() => writeModel(model)).toThrow('the constraint cap uses the operator softplus');
  });

  it('cover an infinite number and a foreign symbol', () => {
    const model = new Model();
    model.disjunction('d', { a: { constraints: [le(model.variable('x'), Infinity)] } });
    expect(() => writeModel(model)).toThrow('the constraint d.a.c1 uses an infinite number');
    model.expression('e', sin(symbol('z')));
    expect(() => writeModel(model)).toThrow('the expression e uses a symbol that is not part of this model');
  });

  it('suggest a formulation or an option', () => {
    expect(() => writeModel(exampleModel('nested'), { format: 'yml' })).toThrow('Write "yaml"');
    expect(() => writeModel(exampleModel('nested'), { formt: 'json' })).toThrow('Write "format"');
    expect(() => modelToLatex(exampleModel('nested'), { fragmnt: true })).toThrow('Write "fragment"');
    expect(() => reformulate(exampleModel('nested'), 'natve')).toThrow('Write "native"');
    expect(() => reformulate(exampleModel('nested'), 'native', { tigthen: false })).toThrow('Write "tighten"');
  });
});
