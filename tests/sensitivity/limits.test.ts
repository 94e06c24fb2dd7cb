import { describe, expect, it } from 'vitest';
import { defineOperator } from '../../ad/custom-operator.js';
import { call } from '../../ad/operators.js';
import { eq } from '../../ad/relation.js';
import { Model } from '../../formulations/model/model.js';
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

  it('ends where a bound is neared ever more slowly', async () => {
    const { ranges } = await analyse('parameters: {p: 1}, variables: {x: {lower: 0}}, constraints: ["x = p^5"]');
    expectClose(ranges.p.lower, { value: 0, name: 'x.lower' }, 1e-4);
  });

  it('ends at a fold just ahead of a bound', async () => {
    // x + k x^2 = 4 turns back at k = -1 / 16, where x = 8.
    const { ranges } = await analyse(
      'parameters: {k: 2}, variables: {x: {upper: 10, start: 1}}, constraints: ["x + k*x^2 = 4"]',
    );
    expectClose(ranges.k.lower, { value: -1 / 16, event: 'singular' }, 1e-3);
  });

  it.each([1, 1e-4, 1e4])('does not stride onto another branch, in units of %d', async (unit) => {
    // Below p = 0.14 there are three roots. Before that, x = -0.4 p where 0.0064 p^2 + 0.266 p = 0.056.
    const { ranges } = await analyse(`parameters: {p: 1.19}, variables: {y: {lower: -0.4 * p * ${unit}}},
      expressions: {x: y / ${unit}}, constraints: ["(p - 0.14) * x + 0.1 * x^3 = -0.134 * p^2"]`);
    const value = (Math.sqrt(0.266 ** 2 + 4 * 0.0064 * 0.056) - 0.266) / (2 * 0.0064);
    expectClose(ranges.p.lower, { value, name: 'y.lower', isExact: true });
  });

  it('ends where a slack constraint is no longer defined', async () => {
    const { ranges } = await analyse(
      'parameters: {p: 1}, variables: {x: {lower: -3}}, constraints: ["x = p", "x + sqrt(p) <= 5"]',
    );
    expectClose(ranges.p.lower, { value: 0, event: 'singular' }, 1e-4);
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

  it.each([
    ['a corner that rounding has moved the point off', '["x + x^3 = p - 0.1 - 0.2", "y = abs(x)"]', 'abs(x)'],
    ['the cut of atan2', '["x = p - 0.3", "y = atan2(x, -1)"]', 'atan2(x, -1)'],
  ])('does not exist at %s', async (_, constraints, corner) => {
    const at = (p) => analyse(`parameters: {p: ${p}}, variables: {x: {start: 1}, y: {}}, constraints: ${constraints}`);
    const { sensitivity: rates, warnings } = await at(0.3);
    expect(rates.p.y).toBeNaN();
    expect(warnings.join()).toContain(`corner of ${corner}`);
    expectClose(Math.abs((await at(0.3 + 1e-7)).sensitivity.p.y), 1);
  });

  it("does not exist at the corner of a user's operator", async () => {
    const ramp = defineOperator({
      name: 'ramp',
      value: (x) => Math.max(0, x),
      partials: ([x]) => [call('step', x)],
      isKink: (x) => x === 0,
    });
    const model = new Model();
    model.constraint(eq(model.variable('x'), ramp(model.parameter('p', 0))));
    expect((await sensitivity(model)).sensitivity.p.x).toBeNaN();
    expect((await sensitivity(changed(model, { p: 1 }))).sensitivity.p.x).toBe(1);
  });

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
