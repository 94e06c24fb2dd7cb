import { describe, expect, it } from 'vitest';
import { analyse, expectClose } from './support.js';

const warningsOf = (result) => result.warnings.join('\n');

describe('parameters in bounds and signs', () => {
  it('follows a bound', async () => {
    const result = await analyse('parameters: {p: 3}, variables: {x: {lower: p}}, minimize: x^2');
    expectClose(result, {
      sensitivity: { p: { x: 1 } },
      objectiveSensitivity: { p: 6 },
      objectiveHessian: { p: { p: 2 } },
      multiplierSensitivity: { p: { 'x.lower': 2 } },
      ranges: { p: { lower: { value: 0, name: 'x.lower', event: 'inactive' }, upper: null } },
    });
  });

  it('gives the derivatives of a maximum as written', async () => {
    const result = await analyse('parameters: {b: 3}, variables: {x: {}}, maximize: -x^2, constraints: [x >= b]');
    expectClose(result, {
      objectiveSensitivity: { b: -6 },
      objectiveHessian: { b: { b: -2 } },
      multipliers: { c1: 6 },
    });
  });

  it('follows a fixed value into the named expressions', async () => {
    const result = await analyse(
      'parameters: {p: 3}, variables: {x: {fixed: p^2}, y: {}}, expressions: {e: p*x*y}, minimize: (y - x)^2 + x*y',
    );
    // y = x / 2, so f = 3 p^4 / 4 and e = p^5 / 2.
    expectClose(result, {
      sensitivity: { p: { x: 6, y: 3 } },
      expressionSensitivity: { p: { e: 2.5 * 81 } },
      objectiveHessian: { p: { p: 81 } },
    });
    expect(result.boundMultipliers).toEqual({});
  });

  it('is not troubled by an infinite curvature at an active bound, or by a trace amount', async () => {
    const steep = await analyse(
      'parameters: {p: 1}, variables: {x: {lower: 0}, y: {}}, minimize: x^1.5 + x + (y - p)^2',
    );
    expectClose(steep.sensitivity, { p: { x: 0, y: 1 } });
    const trace = await analyse('parameters: {p: 30}, variables: {x: {lower: 0, start: 1}}, minimize: xlogx(x) + p*x');
    expectClose(trace, { variables: { x: Math.exp(-31) }, sensitivity: { p: { x: -Math.exp(-31) } } });
  });
});

describe('when an assumption fails', () => {
  it('gives both sides at a weakly active bound', async () => {
    const result = await analyse('parameters: {p: 0}, variables: {x: {lower: 0}}, minimize: (x - p)^2');
    expect(warningsOf(result)).toMatch(/weakly active.*x\.lower/);
    expect(result.regularity.strictComplementarity).toBe(false);
    expectClose(result, {
      variables: { x: 0 },
      sensitivity: { p: { x: NaN } },
      objectiveSensitivity: { p: 0 },
      oneSided: { p: { left: { variables: { x: 0 } }, right: { variables: { x: 1 } } } },
    });
  });

  it('gives both sides of the objective where two constraints meet', async () => {
    const result = await analyse(
      'parameters: {p: 1}, variables: {x: {}}, minimize: (x - 3)^2, constraints: {a: x <= p, b: x <= 1}',
    );
    expect(warningsOf(result)).toMatch(/a, b are linearly dependent/);
    expectClose(result, {
      objectiveSensitivity: { p: NaN },
      oneSided: { p: { left: { objective: -4, variables: { x: 1 } }, right: { objective: 0, variables: { x: 0 } } } },
    });
  });

  it('differentiates through a redundant equation only while it stays consistent', async () => {
    const model = (right) =>
      `parameters: {p: 1}, variables: {x: {}, y: {}}, minimize: x^2 + y^2, constraints: {a: x + y = p, b: 2*x + 2*y = ${right}}`;
    const consistent = await analyse(model('2*p'));
    expect(warningsOf(consistent)).toMatch(/a, b are linearly dependent/);
    expectClose(consistent, { sensitivity: { p: { x: 0.5 } }, multiplierSensitivity: { p: { a: NaN, b: NaN } } });
    expectClose(await analyse(model('2')), {
      sensitivity: { p: { x: NaN } },
      oneSided: { p: { left: null, right: null } },
    });
  });

  it('differentiates through a redundant equation that is curved', async () => {
    const result = await analyse('parameters: {p: 1}, variables: {x: {}}, constraints: ["x^2 = p^2", "x = p"]');
    expectClose(result.sensitivity.p.x, 1);
    const apart = await analyse('parameters: {p: 1}, variables: {x: {}}, constraints: ["x = p + (p - 1)^2", "x = p"]');
    expect(apart.oneSided.p).toEqual({ left: null, right: null });
    expect(warningsOf(apart)).toMatch(/curve apart/);
  });

  it('polishes a point whose dependent equations come with huge multipliers', async () => {
    const keys = `parameters: {p: 1}, variables: {x: {}, y: {upper: 1.001}}, minimize: x^2 + (y - 2*p)^2,
      expressions: {gap: x - sin(y)/2}, constraints: {a: gap = 0, b: gap*(2 + y^2) = 0}`;
    const solution = { variables: { x: Math.sin(1.001) / 2, y: 1.001 }, multipliers: { a: -3e12, b: 1e12 } };
    const result = await analyse(keys, { solution });
    expect([result.active, result.regularity.strictComplementarity]).toEqual([['y.upper'], true]);
    expectClose(result, { sensitivity: { p: { x: 0, y: 0 } }, objectiveSensitivity: { p: 4 * 0.999 } });
  });

  it.each(['{a: y >= x^2, b: y >= 2*x^2}', '{b: y >= 2*x^2, a: y >= x^2}'])(
    'follows the one of two tangent constraints that decides: %s',
    async (constraints) => {
      const keys = `parameters: {p: 0}, variables: {x: {}, y: {}}, minimize: y + p*x, constraints: ${constraints}`;
      for (const solution of [undefined, { variables: { x: 0, y: 0 } }]) {
        const result = await analyse(keys, { solution, predict: { p: 0.1 } });
        expect(warningsOf(result)).toMatch(/linearly dependent/);
        expectClose(result, {
          sensitivity: { p: { x: -0.25 } },
          objectiveHessian: { p: { p: -0.25 } },
          prediction: { variables: { x: -0.025 } },
        });
      }
    },
  );

  it('gives no number where two tangent constraints decide together', async () => {
    const result = await analyse(`parameters: {p: 0}, variables: {x: {}, y: {}, z: {}}, minimize: y + p*x + p*z,
      constraints: [y >= x^2 + 2*z^2, y >= 2*x^2 + z^2]`);
    expectClose(result, { sensitivity: { p: { x: NaN } }, ranges: { p: { upper: { value: 0, isExact: false } } } });
  });

  it('finds gradients that are dependent only at the solution itself', async () => {
    // At x = 0, b is the sum of a and the bound.
    const result = await analyse(`parameters: {p: 1, q: 1}, variables: {x: {}, y: {lower: p - 0.5}, z: {}},
      minimize: cosh(x + p - 1) + cosh(y - 0.5) + cosh(z - q + 0.5),
      constraints: {a: 0.5 - z + x^2 / 2 <= log(p), b: y - z <= -log(p)}`);
    expect([result.active, result.regularity.independentGradients]).toEqual([['a', 'b', 'y.lower'], false]);
    expectClose(result.sensitivity.q, { x: 0, y: 0, z: NaN });
  });

  it('names what an under-determined system leaves open, and differentiates the rest', async () => {
    const result = await analyse(
      'parameters: {p: 1}, variables: {x: {}, y: {}, z: {}}, constraints: {a: x + y = p, b: z = 2*p}',
    );
    expect(warningsOf(result)).toMatch(/under-determined or singular in x, y \(see a\)/);
    expectClose(result.sensitivity, { p: { x: NaN, y: NaN, z: 2 } });
  });

  it('keeps the derivative of an LP by a right-hand side when the optimum is not unique', async () => {
    const result = await analyse(
      'parameters: {p: 1, b: 1}, variables: {x: {lower: 0}, y: {lower: 0}}, minimize: p*x + y, constraints: [x + y >= b]',
    );
    expectClose(result, { objectiveSensitivity: { p: NaN, b: 1 }, sensitivity: { b: { x: NaN, y: NaN } } });
  });

  it.each([
    ['a double root', 'variables: {x: {start: 1}}, constraints: {a: x^2 = p}', /singular in x \(see a\)/],
    ['a quartic', 'variables: {x: {start: 1}}, minimize: x^4 - p*x', /second-order condition fails.* in x/],
    ['a ring of optima', 'variables: {x: {start: 3}, y: {start: 1}}, minimize: (x^2 + y^2 - 1 - p)^2', /in x, y/],
    ['a corner in a parameter', 'variables: {x: {}}, minimize: (x - abs(p))^2', /corner of abs\(p\)/],
    ['an infinite slope', 'variables: {x: {}}, minimize: (x - sqrt(p))^2', /infinite/],
  ])('gives no number for %s', async (_, keys, warning) => {
    const result = await analyse(`parameters: {p: 0}, ${keys}`, { predict: { p: 1 } });
    expect(warningsOf(result)).toMatch(warning);
    expect(result.sensitivity.p.x).toBeNaN();
    expect(result.prediction).toBeNull();
  });

  it('gives no derivatives of an infeasible model', async () => {
    const result = await analyse('parameters: {p: 1}, variables: {x: {upper: 0}}, minimize: x, constraints: [x >= p]');
    expect(result).toMatchObject({
      status: 'infeasible',
      regularity: null,
      warnings: [expect.stringMatching(/infeasible/)],
    });
    expect(result.sensitivity).toEqual({});
  });
});
