import { describe, expect, it, vi } from 'vitest';
import { compileFunctions } from '../../ad/compile/compile.js';
import { mul } from '../../ad/functions.js';
import { neg, sub } from '../../ad/sum.js';
import { checkPoint } from '../../formulations/model/check.js';
import { sidesOf } from '../../formulations/model/parts.js';
import { parameterValues } from '../../formulations/model/values.js';
import { JoinedKernels } from '../../src/analysis/sensitivity/program/joined-kernels.js';
import { Path } from '../../src/analysis/sensitivity/kkt/path.js';
import { sensitivity } from '../../src/analysis/sensitivity/sensitivity.js';
import { parseModel } from '../../src/io/model-file/read.js';
import { expectClose, modelOf } from './support.js';

const list = (length, entry) => Array.from({ length }, (_, i) => entry(i));

function dense({ rowStart, columns }, entries, width) {
  return list(rowStart.length - 1, (row) => {
    const line = new Array(width).fill(0);
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) line[columns[k]] = entries[k];
    return line;
  });
}

function derivativesAt(functions, point) {
  const { rowCount, jacobianPattern, hessianPattern } = functions;
  const weights = Float64Array.from(list(rowCount, (i) => 1 + i / 7));
  const sizes = [rowCount, jacobianPattern.columns.length, hessianPattern.columns.length, point.length];
  const [values, jacobian, hessian, product] = sizes.map((size) => new Float64Array(size));
  functions.jacobian(point, values, jacobian);
  functions.hessian(point, weights, hessian);
  functions.hessianVector(point, weights, point.map(Math.cos), product);
  return {
    values,
    product,
    isLinear: functions.isLinearRow,
    jacobian: dense(jacobianPattern, jacobian, point.length),
    hessian: dense(hessianPattern, hessian, point.length),
  };
}

describe("the solver's kernels joined with those of the parameters", () => {
  it('equal one compilation of everything, also as the parameters move', () => {
    const model = modelOf(`parameters: {p: 2, q: 3, r: 5}, variables: {x: {}, y: {}, z: {}},
      maximize: "p*x*y - 2*(z^2 + 3*(q*x + 5*(y + 7*(p*q + 2*(x + exp(q*z/9)))))) + r*z",
      constraints: ["x^2 + p*y >= 1", "x*y <= q*z^2", "-1 <= x*z + p^2*y <= 4", "p <= x + y^3 <= q*r", "x + r*y = 2",
        "3 >= x/p", "x + p >= y + p"]`);
    const symbols = [...model.variables, ...model.parameters.slice(0, 2)].map(({ symbol }) => symbol);
    const bounds = [sub(symbols[0], mul(symbols[3], symbols[4]))];
    const rows = [neg(model.objective.expr), ...model.constraints.flatMap(sidesOf).map((side) => side.residual)];
    const whole = compileFunctions([...rows, ...bounds], symbols, { parameters: parameterValues(model) });
    const joined = new JoinedKernels(model, symbols, bounds);
    for (const point of [Float64Array.of(0.3, 0.7, 1.1, 2, 3), Float64Array.of(0.3, -0.2, 1.4, 2.5, 1)]) {
      expectClose(derivativesAt(joined, point), derivativesAt(whole, point), 1e-12);
    }
  });
});

/** A string under the load p, below a ceiling at h. It touches from t = sqrt(4 h / p) on. */
function obstacle(nodes, asConstraints) {
  return parseModel(
    JSON.stringify({
      parameters: { p: 1.3, h: 0.05 },
      variables: Object.fromEntries(list(nodes, (i) => [`x${i}`, asConstraints ? {} : { upper: 'h' }])),
      minimize: list(nodes, (i) => `${nodes}*(x${i} - ${i ? `x${i - 1}` : 0})^2 - p*x${i}/${nodes}`).join(' + '),
      constraints: asConstraints ? list(nodes, (i) => `h >= x${i}`) : [],
    }),
  );
}

describe('a large model', () => {
  it.each([false, true])('finds the edge of a contact region without pivots (constraints: %s)', async (kind) => {
    const nodes = 3000;
    const follow = vi.spyOn(Path.prototype, 'follow');
    const result = await sensitivity(obstacle(nodes, kind));
    expect(follow).not.toHaveBeenCalled();
    follow.mockRestore();
    expect(result.warnings).toEqual([]);
    // Up to the first contact m, the string is the parabola x_k = h k / m + p k (m - k) / (4 N^2).
    const m = nodes - result.active.length + 1;
    expect(Math.abs(m - nodes * Math.sqrt((4 * 0.05) / 1.3))).toBeLessThan(1);
    expectClose(result.sensitivity.p.x499, (500 * (m - 500)) / (4 * nodes ** 2));
    expectClose(result.sensitivity.h, { x499: 500 / m, x2500: 1 });
  });

  it('has tables that behave as plain data before they are read', async () => {
    const model = obstacle(1200, false);
    const { variables, boundMultipliers, sensitivity: first } = await sensitivity(model);
    const plain = { p: first.p, h: first.h };
    const fresh = async () => (await sensitivity(model, { solution: { variables, boundMultipliers } })).sensitivity;
    const copies = [
      (each) => JSON.parse(JSON.stringify(each)),
      structuredClone,
      (each) => ({ ...each }),
      Object.freeze,
    ];
    for (const copy of copies) {
      const tables = copy(await fresh());
      expect(Object.keys(tables)).toEqual(['p', 'h']);
      expect(tables.p).toBe(tables.p);
      expectClose(tables, plain);
    }
    expect(Object.assign(await fresh(), { p: 1 }).p).toBe(1);
  });
});

describe('the check of a point', () => {
  it('sees a model change between two checks', () => {
    const model = modelOf('variables: {x: {}, y: {}}, minimize: x, constraints: ["y <= 1", "x <= 5"]');
    expect(checkPoint(model, [2, 3])).toMatchObject({ violation: 2, objective: 2 });
    model.minimize(model.get('y'));
    expect(checkPoint(model, [2, 3]).objective).toBe(3);
    const last = model.constraints[1];
    expect(checkPoint(model.copy({ constraints: [last, last] }), [2, 3]).isFeasible).toBe(true);
  });
});
