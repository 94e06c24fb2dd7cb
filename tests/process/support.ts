import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { parse } from 'yaml';
import { examplePath } from '../support/cases.js';

/** An example as plain data, with some keys of its `flash` or `column` replaced. */
export function example(name, changes = {}) {
  const file = parse(readFileSync(examplePath(name), 'utf8'));
  const key = file.flash ? 'flash' : 'column';
  return { ...file, [key]: { ...file[key], ...changes } };
}

export function expectNear(actual, expected, tolerance) {
  const [a, b] = [[actual].flat(), [expected].flat()];
  expect(a).toHaveLength(b.length);
  expect(Math.max(...a.map((value, i) => Math.abs(value - b[i])))).toBeLessThanOrEqual(tolerance);
}

/** NRTL constants for tests. They give ethanol and water their azeotrope. */
export const ETHANOL_WATER = {
  components: ['ethanol', 'water'],
  properties: {
    model: 'nrtl',
    pairs: [{ between: ['ethanol', 'water'], a: [-0.8, 3.46], b: [246, -586], alpha: 0.3 }],
  },
};

/** NRTL constants for tests. They make the two all but immiscible. */
export const TOLUENE_WATER = {
  components: ['toluene', 'water'],
  properties: { model: 'nrtl', pairs: [{ between: ['toluene', 'water'], tau: [4.93, 7.77], alpha: 0.2485 }] },
};
