import { describe, expect, it } from 'vitest';
import { InputError } from '../../ad/errors.js';
import { sensitivity } from '../../src/analysis/sensitivity/sensitivity.js';
import { exampleModel, examplePath, expectedOf } from '../support/cases.js';
import { scratchFile, symopt } from '../support/cli.js';
import { analyse, expectClose } from './support.js';

describe('a given solution', () => {
  it("may have the paper's four digits", async () => {
    const { published, sensitivity: expected } = expectedOf('projection');
    const result = await sensitivity(exampleModel('projection'), { solution: { variables: published.variables } });
    expectClose(result, { status: 'local', sensitivity: expected });
  });

  it.each([
    ['x: {}', '(x - p)^2', 1.5, /not optimal: the optimality conditions lead to x = 1, not 1.5/],
    ['x: {lower: 0}', '(x - p)^2', 0, /not optimal.*x = 1, not 0/],
    ['x: {lower: 2}', '(x - p)^2', 1, /not optimal/],
    ['x: {lower: 0, upper: 3}', 'p*x', 1, /not optimal.*fail in x/],
    ['x: {lower: 0, upper: 3}', 'p*x', 3, /not optimal.*fail at x\.upper/],
    ['x: {}', '-(x - p)^2', 1, /not optimal.*saddle/],
    ['x: {lower: 1}', '-(x - p)^2', 1, /not optimal.*saddle/],
    ['x: {}', 'p*x^3', 0, /cannot be shown to be optimal/],
  ])('is refused: %s, minimize %s, at %d', async (variable, objective, x, message) => {
    const keys = `parameters: {p: 1}, variables: {${variable}}, minimize: ${objective}`;
    await expect(analyse(keys, { solution: { variables: { x } } })).rejects.toThrow(message);
  });
});

describe('bad settings', () => {
  it.each([
    [{ predict: { alpha3: 1 } }, /no parameter "alpha3"/],
    [{ predict: { alpha1: NaN } }, /finite/],
    [{ parameters: ['alpah1'] }, /Write "alpha1"/],
    [{ to: exampleModel('model-change-1') }, /only the first has x1, y1, y2, and only the second has x, k/],
    [{ decisions: ['x1', 'y1'] }, /leave 1 decision, not 2/],
    [{ decisions: ['z'] }, /no variable "z"/],
    [{ parameters: 'alpha1' }, /the parameters are the text "alpha1". Give a list/],
    [{ decisions: 'x1' }, /the decisions are the text "x1". Give a list/],
    [{ to: exampleModel('projection'), selection: 'mip' }, /no selection "mip"/],
    [{ solution: { variables: {} }, solver: 'wong' }, /no solver "wong"/],
    [{ check: true }, /no prediction to check/],
    [{ prediction: {} }, /no option "prediction"/],
    [{ solution: { variables: { x1: 0, y1: 0 } } }, /no finite value for y2/],
    [{ solution: { variables: { x1: 0, y1: 0, y2: 0, w: 0 } } }, /"w", which the model lacks/],
  ])('are errors (%#)', async (options, message) => {
    const run = sensitivity(exampleModel('projection'), options);
    await expect(run).rejects.toThrow(InputError);
    await expect(run).rejects.toThrow(message);
  });

  it('include a decision that the equations determine', async () => {
    const keys = 'parameters: {p: 1}, variables: {x: {}, y: {}}, minimize: (x - y)^2, constraints: [x = p]';
    await expect(analyse(keys, { decisions: ['x'] })).rejects.toThrow(/do not determine.*One choice is y/);
    expect((await analyse(keys)).reducedHessian.decisions).toEqual(['y']);
  });
});

describe('symopt sensitivity', () => {
  it('prints the keys of the contract', async () => {
    const { code, json } = await symopt(
      'sensitivity',
      examplePath('projection'),
      '--predict',
      'alpha1=6.1',
      'alpha2=1.05',
      '--json',
    );
    const expected = expectedOf('projection');
    expect(code).toBe(0);
    expectClose(json, { sensitivity: expected.sensitivity, prediction: expected.perturbed.predicted });
    const keys = [
      'status',
      'objective',
      'bound',
      'terms',
      'multipliers',
      'violation',
      'iterations',
      'seconds',
      'active',
    ];
    expect(Object.keys(json)).toEqual(
      expect.arrayContaining([...keys, 'objectiveHessian', 'multiplierSensitivity', 'warnings']),
    );
  });

  it('shows predicted beside true', async () => {
    const [from, to] = [examplePath('active-set-change-1'), examplePath('active-set-change-2')];
    const { stdout } = await symopt('sensitivity', from, '--to', to, '--check');
    expect(stdout).toMatch(/^x +4 +3\.398506 +3\.317699$/m);
    expect(stdout).toMatch(/^cap +23\.2 +-7\.854545 +-6\.249/m);
  });

  it('warns on standard error, and writes null for a derivative that does not exist', async () => {
    const path = scratchFile('weak.yaml', '{parameters: {p: 0}, variables: {x: {lower: 0}}, minimize: (x - p)^2}');
    const { code, json, stderr } = await symopt('sensitivity', path, '--json');
    expect([code, json.sensitivity.p.x]).toEqual([0, null]);
    expect(stderr).toMatch(/weakly active/);
    expect((await symopt('sensitivity', path)).stdout).toMatch(/p falls +p rises/);
  });

  it('takes a mixture', async () => {
    const path = examplePath('toluene-water');
    const { json } = await symopt('sensitivity', path, '--parameters', 'tau[0,1],feed[0]', '--json');
    expect([json.status, ...Object.keys(json.sensitivity)]).toEqual(['certified', 'feed[0]', 'tau[0,1]']);
    expect((await symopt('sensitivity', path, '--predict', 'feed[0]=0.6', '--check')).stdout).toMatch(
      /predicted +true/,
    );
    expect(await symopt('sensitivity', path, '--decisions', 'x')).toMatchObject({ code: 2, stdout: '' });
  });
});
