import { describe, expect, it } from 'vitest';
import { NotApplicableError } from '../../ad/errors.js';
import { evaluate } from '../../ad/evaluate.js';
import { parseExpression } from '../../ad/parser.js';
import { toText } from '../../ad/print.js';
import { CASES } from '../../benchmarks/conditional.bench.js';
import { complementarity } from '../../formulations/disjunctive/complementarity.js';
import { mcp } from '../../formulations/disjunctive/mcp.js';
import { checkPoint } from '../../formulations/model/check.js';
import { sizeOf, statementsOf } from '../../formulations/model/parts.js';
import { randomPoint, startedAt } from '../../formulations/model/starts.js';
import { validateModel } from '../../formulations/model/validate.js';
import { boundsOf, pointOf } from '../../formulations/model/values.js';
import { solve } from '../../src/analysis/solve.js';
import { parseModel } from '../../src/io/model-file/read.js';
import { seededRandom } from '../../src/solvers/random.js';
import { exampleModel, expectedOf } from '../support/cases.js';
import { localModel, run } from './support.js';

/** Whether the user's values extend to a solution of the rewritten model. */
function extendsToSolution({ model, complete }, values, terms?) {
  const x = boundsOf(model).start;
  model.variables.forEach(({ name }, j) => (x[j] = values[name] ?? x[j]));
  complete(x, terms && new Map(Object.entries(terms)));
  return checkPoint(model, x).isFeasible;
}

it('keeps a named expression of a term without a region, and makes its weight whole', () => {
  const { model } = complementarity.apply(
    parseModel('variables: {x: {}}\nexpressions: {cost: 5 * d.a}\ndisjunctions: {d: {a: {}, b: {}}}'),
  );
  const points = [0, 0.5, 1].map((a) => [0, a, 1 - a]).filter((x) => checkPoint(model, x).isFeasible);
  expect(points.map((x) => evaluate(model.get('cost'), pointOf(model, x)))).toEqual([0, 5]);
});

describe.each([complementarity, mcp])('$name', (formulation) => {
  it.each(CASES)('makes a square model of %s that keeps every reference solution', (name) => {
    const result = formulation.apply(exampleModel(name));
    validateModel(result.model);
    const size = sizeOf(result.model);
    expect(size).toMatchObject({ variables: size.constraints + size.complements, disjunctions: 0, discrete: 0 });
    const expected = expectedOf(name);
    for (const { variables } of [expected, ...(expected.other_solutions ?? [])]) {
      expect(extendsToSolution(result, variables)).toBe(true);
    }
  });

  it.each([
    [0, 0, 1],
    [1, 1, 1],
    [1, 3, 110],
    [2, 4, 110],
    [4, 9, 1010],
  ])('keeps a named expression of terms, at x = %d and y = %d', (x, y, tag) => {
    const source = parseModel(`
      variables: {x: {}, y: {}}
      expressions: {tag: d.low + 10 * d.high + 100 * e.near + 1000 * e.far}
      disjunctions:
        d:
          low: {when: [x <= 1], constraints: [y = x]}
          high:
            when: [x >= 1]
            disjunctions:
              e:
                near: {when: [x <= 3], constraints: [y = x + 2]}
                far: {when: [x >= 3], constraints: [y = x + 5]}`);
    const { model, complete } = formulation.apply(source);
    validateModel(model);
    const size = sizeOf(model);
    expect(size.variables).toBe(size.constraints + size.complements + 1);
    // At a jump mcp keeps the side that its switches start on, so both are tried.
    const tags = [0, 1].flatMap((added) => {
      const point = Float64Array.from(model.variables, (_, j) => [x, y][j] ?? added);
      complete(point);
      return checkPoint(model, point).isFeasible ? [evaluate(model.get('tag'), pointOf(model, point))] : [];
    });
    expect([...new Set(tags)]).toEqual([tag]);
  });

  it.each(['weir', 'nested-valve', 'colebrook'])('is defined on the whole box of %s', (name) => {
    const { model } = formulation.apply(localModel(name));
    const expressions = statementsOf(model).flatMap((statement) => statement.expressions);
    for (const x of [boundsOf(model).start, randomPoint(model, seededRandom(1))]) {
      for (const expr of expressions) expect(evaluate(expr, pointOf(model, x))).toSatisfy(Number.isFinite);
    }
  });

  it('refuses a general integer by name', () => {
    const model = parseModel('{variables: {n: {type: integer, lower: 0, upper: 5}}, constraints: [n = 2]}');
    expect(() => formulation.apply(model)).toThrow(/n is an integer with more than two values/);
  });

  it('names the term whose 0/1 value was used on a boundary', () => {
    const result = formulation.apply(localModel('surcharge'));
    const x = boundsOf(result.model).start;
    for (const at of [25, 20]) {
      x[0] = at;
      result.complete(x);
    }
    expect(result.termsAt(x).get('size')).toBe('large');
  });
});

describe('complementarity', () => {
  it.each([
    ['sonic-flow', 7],
    ['three-phase-flash', 18],
    ['pipe-network', 250],
  ])('gives %s the size of Table 5-1, with no residual split', (name, size) => {
    expect(sizeOf(complementarity.apply(exampleModel(name)).model).variables).toBe(size);
  });

  it('finds the standard complement of a phase', () => {
    const { model } = complementarity.apply(exampleModel('three-phase-flash'));
    expect(model.complements.slice(0, 1).map(({ a, b }) => [toText(a), toText(b)])).toEqual([
      ['aqueous.fork1.pA1', 'aqueous.fork1.pB1'],
    ]);
  });

  it('gives a stage that may lose either phase two plain pairs', () => {
    expect(complementarity.apply(localModel('trays')).model.complements).toHaveLength(2 * 5);
  });

  it('splits only the residuals whose sign is unknown', () => {
    const splitIn = (model) =>
      complementarity
        .apply(model)
        .model.variables.map(({ name }) => name)
        .filter((name) => name.endsWith('_plus'));
    expect(splitIn(exampleModel('mass-balance'))).toEqual([]);
    expect(splitIn(exampleModel('heat-exchanger'))).toEqual(['outlet.fork1.pB2_plus']);
    expect(splitIn(localModel('mixed-signs'))).toHaveLength(2);
  });

  it.each(['eight-process', 'nested', 'undefined-elsewhere', 'log-reciprocal', 'two-reactors', 'jobshop-small'])(
    'keeps the objective and the optimum of %s',
    async (name) => {
      const { variables, terms, objective } = await solve(exampleModel(name));
      expect(objective).toBeCloseTo(expectedOf(name).objective, 3);
      const result = complementarity.apply(exampleModel(name));
      expect(result.model.objective).toBe(result.original.objective);
      expect(extendsToSolution(result, variables, terms)).toBe(true);
    },
  );

  it('makes a term say where its function is defined', () => {
    const model = parseModel(`
      variables: {x: {lower: -5, upper: 5}, y: {lower: -5, upper: 5}}
      disjunctions: {d: {root: {constraints: [y = sqrt(x)]}, far: {constraints: [y = 4]}}}`);
    const result = complementarity.apply(model);
    expect(extendsToSolution(result, { x: 4, y: 2 }, { d: 'root' })).toBe(true);
    expect(extendsToSolution(result, { x: -1, y: 0 }, { d: 'root' })).toBe(false);
    expect(extendsToSolution(result, { x: -1, y: 4 }, { d: 'far' })).toBe(true);
  });
});

describe('mcp', () => {
  it.each([
    ['hysteresis', /no boundary separates the regions of thermostat.cold and thermostat.hot/],
    ['no-regions', /first.a and first.b differ in their number of equations/],
  ])('refuses %s', (name, message) => {
    expect(() => mcp.apply(localModel(name))).toThrow(message);
  });

  it('refuses terms of unequal size', () => {
    const model = parseModel(
      '{variables: {x: {}, y: {}}, disjunctions: {d: {a: {when: [x <= 0]}, b: {when: [x >= 0], constraints: [y = 1]}}}}',
    );
    expect(() => mcp.apply(model)).toThrow(/d.a and d.b differ in their number of equations/);
  });

  it('has a blend at a jump, which the solver does not report', async () => {
    const model = parseModel(`
      variables: {x: {lower: 0, upper: 10}, y: {lower: 0, upper: 20}}
      constraints: [x + y = 9]
      disjunctions: {d: {low: {when: [x <= 5], constraints: [y = 2]}, high: {when: [x >= 5], constraints: [y = 7]}}}`);
    expect(checkPoint(mcp.apply(model).model, [5, 4, 0.4, 0]).isFeasible).toBe(true);
    expect((await run(model, 'mcp/semismooth-newton')).status).toBe('locally-infeasible');
  });
});

/** Random cuts of the (a, b) plane, flat or nested and sometimes with a gap or an overlap. u and v depend on the cell. */
function randomModel(random) {
  const whole = (reach) => Math.floor(random() * (2 * reach + 1)) - reach;
  const pick = (items) => items[Math.floor(random() * items.length)];
  const slots = pick([[0], [0, 1]]);
  const cells = [];
  let names = 0;
  const termsOf = (depth, own) => {
    if (depth === 0 || (depth < 3 && random() < 0.3)) {
      const formulas = slots.map(() => `${whole(1)} * a + ${whole(1)} * ${pick(['b', 'a^2', 'a * b'])} + ${whole(2)}`);
      const equations = formulas.map((formula, k) =>
        pick([`${'uv'[k]} = ${formula}`, `2 * (${formula}) = 2 * ${'uv'[k]}`]),
      );
      cells.push(formulas);
      return { [`t${names++}`]: { when: own, constraints: pick([equations, equations.toReversed()]) } };
    }
    const [body, level] = [pick(['a', 'a', 'b', 'a + b', 'a - 2 * b', 'a * b']), whole(2)];
    const cuts = [`${body} <= ${level}`, `${body} >= ${level + (random() < 0.1 ? whole(1) : 0)}`];
    const fork = (kept) => Object.assign({}, ...cuts.map((cut) => termsOf(depth - 1, [...kept, cut])));
    if (own.length === 0 || random() < 0.7) return fork(own);
    return { [`t${names++}`]: { when: own, disjunctions: { [`d${names++}`]: fork([]) } } };
  };
  const [inner, outer] = [3, 20].map((reach) => ({ lower: -reach, upper: reach }));
  const file = {
    variables: { a: { ...inner, lower: pick([-3, 0]) }, b: inner, u: outer, v: outer },
    disjunctions: { d: termsOf(3, []) },
  };
  return { model: parseModel(JSON.stringify(file)), cells };
}

describe('on random piecewise models', () => {
  const SEEDS = 40;

  it.each([complementarity, mcp])('$name loses no solution', (formulation) => {
    let checked = 0;
    for (let seed = 0; seed < SEEDS; seed++) {
      const random = seededRandom(seed);
      const { model, cells } = randomModel(random);
      let result;
      try {
        result = formulation.apply(model);
      } catch (error) {
        if (formulation === mcp && error instanceof NotApplicableError) continue;
        throw error;
      }
      for (const formulas of [...cells, ...cells]) {
        const x = randomPoint(model, random);
        const point = pointOf(model, x);
        formulas.forEach(
          (text, k) => (x[2 + k] = evaluate(parseExpression(text, { a: model.get('a'), b: model.get('b') }), point)),
        );
        const { isFeasible, terms } = checkPoint(model, x);
        const values = { a: x[0], b: x[1], u: x[2], v: x[3] };
        expect(extendsToSolution(result, values, Object.fromEntries(terms)), `seed ${seed}`).toBe(isFeasible);
        checked += Number(isFeasible);
      }
    }
    expect(checked).toBeGreaterThan(SEEDS);
  });

  it('complementarity gains no solution', async () => {
    let checked = 0;
    for (let seed = 0; seed < SEEDS; seed++) {
      const random = seededRandom(seed);
      const { model } = randomModel(random);
      const rewritten = complementarity.apply(model).model;
      const result = await run(startedAt(rewritten, randomPoint(rewritten, random)), 'native/levenberg-marquardt', {
        maxIterations: 25,
      });
      if (result.status !== 'solved') continue;
      expect(checkPoint(model, Object.values(result.variables)).violation, `seed ${seed}`).toBeLessThan(1e-5);
      checked++;
    }
    expect(checked).toBeGreaterThan(SEEDS / 4);
  });
});
