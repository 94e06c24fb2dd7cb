import { describe, expect, test } from 'vitest';
import { checkPoint } from '../../formulations/model/check.js';
import { holdTerms } from '../../formulations/model/hold-terms.js';
import { isTrue } from '../../formulations/model/logic.js';
import { parseProposition, propositionToText } from '../../formulations/model/logic-syntax.js';
import { validateModel } from '../../formulations/model/validate.js';
import { boundsOf } from '../../formulations/model/values.js';
import { Model, expr, implies, parseModel, rel, symbol } from '../../src/index.js';
import { exampleModel, expectedOf } from '../support/cases.js';

const namesOf = (items) => items.map(({ name }) => name);
const pointFrom = (model, values) => model.variables.map(({ name }) => values[name]);

test('submodels prefix their names, and return what they build', () => {
  const model = new Model();
  const pipe = (part) => {
    const flow = part.variable('Q');
    part.constraint(rel`${flow} <= 1`);
    return part.disjunction('way', { forward: { when: [rel`${flow} >= 0`] }, back: {} });
  };
  const [first] = ['a', 'b'].map((name) => model.submodel(name, pipe));
  expect(namesOf(model.variables)).toEqual(['a.Q', 'b.Q']);
  expect(first.forward).toBe(model.get('a.way.forward'));
});

test('a copy changes without its original', () => {
  const model = new Model();
  const p = model.parameter('p', 2);
  const x = model.variable('x', { upper: expr`3 * ${p}`, start: 9 });
  const copy = model.copy();
  copy.set(p, 1);
  copy.variable('n', { type: 'integer', lower: 0.5, upper: 0.1 * 30 });
  expect(boundsOf(copy)).toMatchObject({ lower: Float64Array.of(-Infinity, 1), upper: Float64Array.of(3, 3) });
  copy.fix(x, 1);
  copy.free('x');
  expect([boundsOf(model).start[0], boundsOf(copy).start[0], model.variables.length]).toEqual([6, 1, 1]);
});

test.each([
  [(m) => m.parameter('x', 1), /"x" is already the name of a variable/],
  [(m) => m.variable('y', { lowr: 0 }), /unknown option "lowr".*"lower"/],
  [(m) => m.variable('y', { start: NaN }), /"start" of y is NaN/],
  [(m) => m.set('x', 1), /no parameter "x", only a variable/],
  [(m) => m.parameter('p', '2'), /the parameter p is the text "2"/],
  [(m, x) => m.logic(implies(x, undefined)), /expected a proposition, but found undefined/],
  [(m) => m.pin('a.b'), /no term "a.b"/],
  [(m, x) => m.constraint('c', x), /not a relation/],
  [(m, x) => m.variable('y', { upper: x }), /depends on x, which is not a parameter/],
  [(m) => m.variable('n', { type: 'integer', lower: 0.2, upper: 0.8 }), /no integer value/],
  [(m) => m.minimize(symbol('z')), /the objective uses "z", which is not part of this model/],
  [(m, x) => m.minimize(expr`${x} * log(${m.parameter('p', -1)})`), /log\(p\) in the objective has no finite value/],
  [(m, x) => m.logic(x), /neither a term nor a binary variable/],
])('mistake %# is named', (change, message) => {
  const model = new Model();
  const x = model.variable('x');
  expect(() => validateModel((change(model, x), model))).toThrow(message);
});

describe('logic', () => {
  const atoms = { a: symbol('a'), b: symbol('b'), c: symbol('c') };
  const parse = (text) => parseProposition(text, { resolve: (name) => atoms[name] });
  const table = (proposition) =>
    [0, 1, 2, 3, 4, 5, 6, 7]
      .map((bits) => Number(isTrue(proposition, ({ name }) => Boolean(bits & (4 >> 'abc'.indexOf(name))))))
      .join('');

  test.each([
    ['not a and b', '00110000'],
    ['a xor b and c', '00011110'],
    ['a or b xor c', '01101111'],
    ['a implies b implies c', '11111101'],
    ['a iff b implies c', '00101101'],
    ['exactly(2, a, b, c)', '00010110'],
    ['atleast(1, a, b) and atmost(1, b, c)', '00101110'],
  ])('%s', (text, expected) => {
    expect(table(parse(text))).toBe(expected);
    expect(table(parse(propositionToText(parse(text))))).toBe(expected);
  });
});

describe('the check', () => {
  test('accepts a reference solution and finds its terms', () => {
    const [model, expected] = [exampleModel('mass-balance'), expectedOf('mass-balance')];
    const verdict = checkPoint(model, pointFrom(model, expected.variables));
    expect(verdict.violation).toBeLessThan(1e-13);
    expect(Object.fromEntries(verdict.terms)).toEqual(expected.terms);
  });

  test('rejects a blend of two terms, and a root outside its region', () => {
    const model = exampleModel('friction');
    expect(checkPoint(model, [7000]).isFeasible).toBe(false);
    expect(checkPoint(model, [3200])).toMatchObject({
      isFeasible: false,
      violation: 1100,
      worst: 'the constraint regime.laminar.when1',
    });
  });

  test('applies a nested disjunction only under its parent', () => {
    const [model, expected] = [exampleModel('nested'), expectedOf('nested')];
    const verdict = checkPoint(model, pointFrom(model, expected.onePoint));
    expect(Object.fromEntries(verdict.terms)).toEqual(expected.terms);
    expect(verdict.objective).toBeCloseTo(expected.objective, 8);
  });

  test.each([
    ['variables: {x: {}}\nconstraints: {c: 1e-8 * x = 2e-8}', [1], [2], 'the constraint c'],
    [
      'variables: {i: {}, v: {}}\nconstraints: {c: i = 3e-7, ohm: v = 5e6 * i}',
      [9e-7, 4.5],
      [3e-7, 1.5],
      'the constraint c',
    ],
    ['variables: {x: {lower: 0, upper: 1e-7}}', [5e-7], [1e-7], 'the bounds of x'],
    ['variables: {x: {}, y: {}}\ncomplements: {c: [1e-8 * x, y]}', [1, 1], [1e-9, 1], 'the complement c'],
    ['variables: {x: {}, y: {}}\ncomplements: {c: [1e-8 * x, y]}', [-1, 0], [1, 0], 'the complement c'],
  ])('judges tiny statement %# by its own scale', (text, wrong, right, culprit) => {
    const model = parseModel(text);
    expect(checkPoint(model, wrong)).toMatchObject({ isFeasible: false, worst: expect.stringContaining(culprit) });
    expect(checkPoint(model, right).isFeasible).toBe(true);
  });

  test('takes a term that holds before one that is off by less, but on a tiny scale', () => {
    const model = parseModel(`
      variables: {x: {}}
      disjunctions: {d: {tiny: {constraints: [1e-12 * x = 0]}, plain: {constraints: [x = 1.00000001]}}}`);
    expect(checkPoint(model, [1])).toMatchObject({ isFeasible: true, terms: new Map([['d', 'plain']]) });
  });

  test('covers domains, integers, complements and logic', () => {
    const model = new Model();
    const [x, a, b] = [
      model.variable('x'),
      model.variable('a', { type: 'binary' }),
      model.variable('b', { type: 'binary' }),
    ];
    model.constraint('root', rel`sqrt(${x}) <= 5`);
    model.complement('pair', x, a);
    model.logic(implies(b, a));
    const worst = [
      [-1, 0, 0],
      [0, 0.5, 0],
      [2, 1, 0],
      [0, 0, 1],
      [0, 1, 1],
    ].map((point) => checkPoint(model, point).worst);
    expect(worst).toEqual([
      'the constraint root',
      'the integrality of a',
      'the complement pair',
      'the rule logic1',
      undefined,
    ]);
  });
});

test('pinning a nested term holds its parent too', () => {
  const model = exampleModel('nested');
  model.pin('size.huge');
  const held = holdTerms(model, model.pins);
  expect(namesOf(held.disjunctions)).toEqual(['side']);
  expect(namesOf(held.constraints)).toEqual(['store.large.c1', 'size.huge.c1']);
  model.unpin('store');
  expect(model.pins.size).toBe(0);
});

test('pinning another term drops the pins nested in the first', () => {
  const model = exampleModel('nested');
  model.pin('size.huge');
  model.pin('store.small');
  expect([...model.pins]).toEqual([['store', 'small']]);
});
