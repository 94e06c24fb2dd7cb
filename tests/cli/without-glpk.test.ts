/** GLPK's licence binds those who distribute it, so `--lp highs` must never load it. */
import { expect, test, vi } from 'vitest';
import { examplePath } from '../support/cases.js';
import { symopt } from '../support/cli.js';

vi.mock('../../src/solvers/linear/glpk.js', () => ({ loadGlpk: () => Promise.reject(new Error('GLPK is absent')) }));

test('the default back-end is out of reach here', async () => {
  expect((await symopt('solve', examplePath('jobshop-small'))).stderr).toContain('GLPK is absent');
});

test.each([
  'solve jobshop-small',
  'solve two-reactors',
  'solve concave-qp --solver falk-soland',
  'compare friction',
  'compare toluene-water --starts 1',
  'certify butyl-acetate-water --method gop',
  'flash flash-butenes',
  'column column-low-reflux --set refluxRatio=0.001',
])('%s --lp highs', async (line) => {
  const [command, name, ...flags] = line.split(' ');
  const { code, stderr } = await symopt(command, examplePath(name), ...flags, '--lp', 'highs', '--quiet');
  expect([code, stderr]).toEqual([0, '']);
});
