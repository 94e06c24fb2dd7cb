import { describe, expect, it } from 'vitest';
import { sensitivity } from '../../src/analysis/sensitivity/sensitivity.js';
import { exampleModel, expectedOf } from '../support/cases.js';
import { changed, expectClose } from './support.js';

const CASES = [
  'projection',
  'flash-recycle',
  'model-change-1',
  'model-change-2',
  'active-set-change-1',
  'active-set-change-2',
];
const POINT_KEYS = ['variables', 'multipliers', 'boundMultipliers'];

function expectPoint(actual, expected) {
  for (const key of POINT_KEYS) expectClose(actual[key], expected[key], 1e-8, key);
  expect(actual.active).toEqual(expected.active);
}

describe('the cases of Ganesh and Biegler', () => {
  it.each(CASES)('%s has the expected derivatives', async (name) => {
    const expected = expectedOf(name);
    const { perturbed } = expected;
    const result = await sensitivity(exampleModel(name), perturbed && { predict: perturbed.parameters, check: true });
    expectPoint(result, expected);
    for (const key of ['objective', 'sensitivity', 'objectiveSensitivity', 'multiplierSensitivity']) {
      expectClose(result[key], expected[key], 1e-8, key);
    }
    for (const [parameter, rates] of Object.entries(expected.multiplierSensitivity)) {
      expect(Object.keys(result.multiplierSensitivity[parameter])).toEqual(Object.keys(rates));
    }
    expect(result.warnings).toEqual([]);
    expect(result.regularity).toEqual({ independentGradients: true, strictComplementarity: true, secondOrder: true });
    expect(result.reducedHessian.discrepancy).toBeLessThan(1e-10);
    if (expected.decisions) expect(result.reducedHessian.decisions).toEqual(expected.decisions);
    if (!perturbed) return;
    expectPoint(result.prediction, perturbed.predicted);
    const { objective, variables, active } = perturbed.resolved;
    expectClose(result.prediction.check, { objective, variables, active });
  });

  it('has the reduced Hessian 7.84, and another for another decision', async () => {
    const model = exampleModel('projection');
    const { reducedHessian } = await sensitivity(model);
    expectClose(reducedHessian, { ...expectedOf('projection').reducedHessian, eigenvalues: [7.84] });
    // Along the null space, y1 moves by -1.6 for each unit of x1.
    const other = (await sensitivity(model, { decisions: ['y1'] })).reducedHessian;
    expectClose(other, { decisions: ['y1'], matrix: [[7.84 / 1.6 ** 2]], discrepancy: 0 });
  });

  it.each([
    ['model-change-2', 'case A'],
    ['active-set-change-2', 'case B'],
  ])('predicts %s by %s, and the same by the mixed-integer selection', async (name, rule) => {
    const { prediction: expected, variables } = expectedOf(name);
    for (const selection of ['qp', 'mixed-integer']) {
      const options = { to: exampleModel(name), selection, check: true };
      const { prediction } = await sensitivity(exampleModel(expected.start), options);
      expectPoint(prediction, expected);
      expect(prediction.selection).toBe(selection === 'qp' ? rule : selection);
      expectClose(prediction.check.variables, variables);
    }
  });

  it("steps from Raoult's law to nonideal K values with an error of second order", async () => {
    const [ideal, nonideal] = [exampleModel('flash-recycle'), exampleModel('flash-recycle-nonideal')];
    const solution = { variables: expectedOf('flash-recycle').variables };
    const step = (strength, check) =>
      sensitivity(ideal, { solution, to: changed(nonideal, { strength }), parameters: [], check });
    const [small, double] = [(await step(0.02, true)).prediction, (await step(0.04, true)).prediction];
    expect(double.check.error / small.check.error).toBeCloseTo(4, 0);
    // At full strength the step leaves the bound of `split`, as in the paper's Table III.
    const full = await step(1, false);
    expect(full.prediction.active).not.toContain('split.upper');
    expect(full.warnings).toEqual([expect.stringMatching(/too far apart/)]);
  });

  it("steps from nonideal K values most of the way to Raoult's law", async () => {
    const options = { to: exampleModel('flash-recycle'), parameters: [] };
    const { variables, prediction, warnings } = await sensitivity(exampleModel('flash-recycle-nonideal'), options);
    const truth = expectedOf('flash-recycle').variables;
    const distance = (point) => Math.hypot(...Object.keys(truth).map((name) => point[name] - truth[name]));
    expect(distance(prediction.variables)).toBeLessThan(0.3 * distance(variables));
    expect([prediction.active, warnings]).toEqual([['split.upper'], []]);
  });

  it('ranks the feeds of the flash by their scaled effect', async () => {
    const { variables, objective, objectiveSensitivity } = expectedOf('flash-recycle');
    const { ranking } = await sensitivity(exampleModel('flash-recycle'), { solution: { variables } });
    expect(ranking.map(({ parameter }) => parameter)).toEqual(['f3', 'f1', 'f2', 'f4', 'f6', 'f5']);
    expectClose(ranking[0].objective, (20 * objectiveSensitivity.f3) / objective);
  });
});
