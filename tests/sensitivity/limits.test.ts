import { describe, expect, it } from 'vitest';
import { sensitivity } from '../../src/analysis/sensitivity/sensitivity.js';
import { loadModel } from '../../src/io/load-model.js';
import { analyse, changed, expectClose } from './support.js';

describe('a range', () => {
  it.each([
    ['x = 1 / p', 1],
    ['x = exp(-p)', 1],
    ['x^2 * exp(p) = 1 - x', 3],
  ])('has no end where %s only nears its bound', async (equation, p) => {
    const { ranges } = await analyse(
      `parameters: {p: ${p}}, variables: {x: {lower: 0, start: 0.5}}, constraints: ["${equation}"]`,
    );
    expect(ranges.p.upper).toBeNull();
  });

  it('ends at a fold just ahead of a bound', async () => {
    // x + k x^2 = 4 turns back at k = -1 / 16, where x = 8.
    const { ranges } = await analyse(
      'parameters: {k: 2}, variables: {x: {upper: 10, start: 1}}, constraints: ["x + k*x^2 = 4"]',
    );
    expectClose(ranges.k.lower, { value: -1 / 16, event: 'singular' }, 1e-3);
  });

  it('names the boundary of a term that coincides with a bound', async () => {
    const model = changed(await loadModel('examples/flash-alkanes.yaml', {}), { temperature: 400 });
    const { ranges } = await sensitivity(model, { parameters: ['temperature', 'pressure'] });
    for (const end of Object.values(ranges).flatMap(({ lower, upper }) => [lower, upper])) {
      expect(end).toMatchObject({ event: 'boundary', isExact: true });
    }
    expectClose(ranges.temperature.lower.value, 394.361, 1e-5);
  });
});

describe('a derivative', () => {
  it.each(['variables: {x: {}}, constraints: ["x <= floor(q)"]', 'variables: {x: {upper: "floor(q)"}}'])(
    'does not exist where a slack condition jumps: %s',
    async (keys) => {
      const at = (q) => analyse(`parameters: {q: ${q}, t: 2.5}, minimize: "(x - t)^2", ${keys}`);
      const { sensitivity: rates, warnings } = await at(3);
      expectClose(rates, { q: { x: NaN }, t: { x: 1 } });
      expect(warnings.join()).toContain('floor(q)');
      expect((await at(3.5)).sensitivity.q.x).toBe(0);
    },
  );

  it('has two sides where an equation holds a variable on its bound', async () => {
    const model = await loadModel('examples/sonic-flow.yaml', {});
    for (const T_in of [250, 300, 350]) {
      const result = await sensitivity(changed(model, { T_in }));
      expect(result.oneSided).toEqual({});
      // Choked flow goes as 1 / sqrt(T).
      expectClose(result.sensitivity.T_in, { M_out: 0, F: -result.variables.F / (2 * T_in) });
    }
  });
});
