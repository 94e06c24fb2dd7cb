import { expect, test } from 'vitest';
import { loadInput, loadModel } from '../../src/io/load-model.js';
import { solve, writeNl } from '../../src/index.js';
import { exampleModel, examplePath } from '../support/cases.js';
import { scratchFile } from '../support/cli.js';

test('set changes the parameters and fixed variables of any model', async () => {
  const path = scratchFile('m.yaml', 'parameters: {p: 1}\nvariables: {x: {}, y: {fixed: 1}}\nconstraints: x = p * y');
  expect((await solve(await loadModel(path, { set: { p: 2, y: 3 } }))).variables.x).toBeCloseTo(6, 9);
});

test.each([
  [{ sett: {} }, /no option "sett"/],
  [{ set: { ff: 1 } }, /no parameter "ff"/],
  [{ set: new Map([['f', 1]]) }, /Give an object/],
  [{ form: 'disjunctive' }, /only a flash or a column/],
])('the options %j are refused', async (options, message) => {
  await expect(loadModel(examplePath('friction'), options)).rejects.toThrow(message);
});

test('an .nl file on standard input is told by its first line', async () => {
  const { model } = await loadInput('-', {}, writeNl(exampleModel('projection')));
  expect((await solve(model)).objective).toBeCloseTo((await solve(exampleModel('projection'))).objective, 8);
});
