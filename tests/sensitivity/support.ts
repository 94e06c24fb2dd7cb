import { expect } from 'vitest';
import { sensitivity } from '../../src/analysis/sensitivity/sensitivity.js';
import { parseModel } from '../../src/io/model-file/read.js';

/** A model from the keys of a model file, on one line. */
export const modelOf = (keys) => parseModel(`{${keys}}`);
export const analyse = (keys, options = {}) => sensitivity(modelOf(keys), options);

/** Every number of `expected`, at any depth, within a relative tolerance; absolute where it is 0. NaN matches NaN. */
export function expectClose(actual, expected, tolerance = 1e-8, path = 'value') {
  if (typeof expected === 'object' && expected !== null) {
    for (const key of Object.keys(expected)) expectClose(actual?.[key], expected[key], tolerance, `${path}.${key}`);
  } else if (typeof expected !== 'number' || Number.isNaN(expected)) {
    expect(actual, path).toBe(expected);
  } else {
    expect(Math.abs(actual - expected), `${path} = ${actual}`).toBeLessThanOrEqual(
      tolerance * (Math.abs(expected) || 1),
    );
  }
}

export function changed(model, values) {
  const copy = model.copy();
  for (const [name, value] of Object.entries(values)) copy.set(name, value);
  return copy;
}

/** Central differences of a record, against derivatives. */
export function expectSlopes(derivatives, above, below, step, tolerance) {
  expect(Object.keys(derivatives).length).toBeGreaterThan(0);
  for (const [name, slope] of Object.entries<number>(derivatives)) {
    const difference = (above[name] - below[name]) / (2 * step);
    expect(Math.abs(difference - slope), name).toBeLessThan(tolerance * (1 + Math.abs(slope)));
  }
}
