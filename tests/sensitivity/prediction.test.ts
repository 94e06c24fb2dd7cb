import { describe, expect, it } from 'vitest';
import { subsetsBySum } from '../../src/analysis/sensitivity/prediction/subsets.js';
import { sensitivity } from '../../src/analysis/sensitivity/sensitivity.js';
import { exampleModel } from '../support/cases.js';
import { analyse, changed, expectClose, expectSlopes, modelOf } from './support.js';

describe('predictions', () => {
  it('passes a bound without clipping', async () => {
    const keys = 'parameters: {p: 1}, variables: {x: {lower: 0}, y: {}}, minimize: (x - p)^2, constraints: [y = 3*x]';
    const { prediction } = await analyse(keys, { predict: { p: -1 } });
    expectClose(prediction, {
      variables: { x: 0, y: 0 },
      objective: 1,
      boundMultipliers: { 'x.lower': 2 },
      violation: 0,
    });
    expect(prediction.active).toEqual(['x.lower']);
    expectClose(prediction.changes, [{ at: 0.5, name: 'x.lower', becomes: 'active' }]);
  });

  it('moves an LP to another vertex', async () => {
    const keys =
      'parameters: {p: 0.5, b: 1}, variables: {x: {lower: 0}, y: {lower: 0}}, minimize: p*x + y, constraints: [x + y >= b]';
    const { prediction } = await analyse(keys, { predict: { p: 2, b: 3 } });
    expectClose(prediction, { isComplete: true, variables: { x: 0, y: 3 }, objective: 3 });
  });

  it('says where the feasible set ends', async () => {
    const keys = 'parameters: {p: 0}, variables: {x: {upper: 1}}, minimize: x, constraints: {floor: x >= p}';
    const { prediction, warnings } = await analyse(keys, { predict: { p: 4 }, check: true });
    expectClose(prediction, {
      isComplete: false,
      parameters: { p: 1 },
      variables: { x: 1 },
      check: { status: 'infeasible' },
    });
    expect(warnings.join()).toMatch(/ends 25% of the way.*x\.upper/);
  });

  it('keeps more multipliers by the mixed-integer selection than by case B, and predicts better', async () => {
    const model = (target) =>
      `variables: {x: {}, y: {}, z: {}}, minimize: (x - 4)^2 + (y - ${target})^2 + (z - ${target})^2, ` +
      'constraints: {disc: x^2 + y^2 <= 1, cap: z^2 <= 1}';
    const predict = async (selection) =>
      (await analyse(model(1.5), { to: modelOf(model(0.5)), selection, check: true })).prediction;
    const [plain, closest] = [await predict('qp'), await predict('mixed-integer')];
    expect(plain).toMatchObject({ selection: 'case B', active: ['disc'], startingMultipliers: {} });
    expect(closest).toMatchObject({ selection: 'mixed-integer', active: ['disc'] });
    expect(Object.keys(closest.startingMultipliers)).toEqual(['disc']);
    expect(closest.check.error).toBeLessThan(0.2 * plain.check.error);
  });

  it.each(['=', '<=', '>='])('steps to another model through a redundant constraint (%s)', async (sense) => {
    const keys = (total) => `variables: {x: {}, y: {}}, minimize: x^2 + 2*y^2,
      constraints: [x + y = ${total}, 0.3*x + 0.3*y ${sense} 0.3*${total}]`;
    const { prediction } = await analyse(keys(1.7), { to: modelOf(keys(1.70001)) });
    expectClose(prediction.variables, { x: (2 * 1.70001) / 3, y: 1.70001 / 3 }, 1e-12);
  });

  it('lists every subset once, in the order of the sums', () => {
    const weights = [1, 2, 2.5, 4, 9];
    const subsets = [...subsetsBySum(weights)];
    const sums = subsets.map((subset) => subset.reduce((total, i) => total + weights[i], 0));
    expect(new Set(subsets.map(String)).size).toBe(32);
    expect(sums).toEqual([...sums].sort((a, b) => a - b));
  });
});

describe('held choices', () => {
  it('holds an integer', async () => {
    const result = await analyse(
      'parameters: {p: 2.3}, variables: {n: {type: integer, lower: 0, upper: 5}, x: {}}, minimize: (n - p)^2 + (x - n*p)^2',
    );
    expectClose(result, { sensitivity: { p: { n: 0, x: 2 } }, objectiveSensitivity: { p: 0.6 } });
  });

  it('holds the zero side of a complement, up to its boundary', async () => {
    const keys = 'parameters: {p: 2}, variables: {a: {}, b: {}}, constraints: [a - b = p], complements: {v: [a, b]}';
    expectClose(await analyse(keys, { predict: { p: -1 }, check: true }), {
      active: ['v.b'],
      sensitivity: { p: { a: 1, b: 0 } },
      ranges: { p: { lower: { value: 0, name: 'v.a', event: 'boundary' } } },
      prediction: { isComplete: false, parameters: { p: 0 }, check: { variables: { b: 1 } } },
    });
  });

  it.each(['[x, y]', '[y, x]'])('holds the member that is pressed to 0 where both are: %s', async (pair) => {
    const keys = (p) =>
      `parameters: {p: ${p}}, variables: {x: {}, y: {}}, minimize: (x - p)^2 + (y + 1)^2, complements: {v: ${pair}}`;
    const solution = { variables: { x: 0, y: 0 } };
    const { oneSided } = await analyse(keys(0), { solution });
    expectClose(oneSided.p, { left: { variables: { x: 0 } }, right: { variables: { x: 1 } } });
    await expect(analyse(keys(1), { solution })).rejects.toThrow(/not optimal.*x = 1, not 0/);
  });

  it('finds the true boundary of a nonlinear term, and does not pass the pole at f = 0', async () => {
    const { ranges, sensitivity: rates } = await sensitivity(exampleModel('friction'));
    expect(Object.keys(rates)).toEqual(['f']);
    expectClose(ranges.f, {
      upper: { value: 0.206307 / 2100 ** 0.25, event: 'boundary', name: 'regime.turbulent.when1', isExact: true },
      lower: { value: 0.206307 / 1e6 ** 0.25, event: 'active', name: 'Re.upper', isExact: true },
    });
  });

  it.each(['mass-balance', 'log-reciprocal', 'two-reactors'])('agrees with solving %s again', async (name) => {
    const model = exampleModel(name);
    const [{ name: parameter, value }] = model.parameters;
    const result = await sensitivity(model);
    const step = 1e-5 * value;
    const at = (sign) => sensitivity(changed(model, { [parameter]: value + sign * step }), { parameters: [] });
    expect(Object.keys(result.sensitivity)).toEqual(model.parameters.map((each) => each.name));
    expectSlopes(result.sensitivity[parameter], (await at(1)).variables, (await at(-1)).variables, step, 1e-6);
  });
});
