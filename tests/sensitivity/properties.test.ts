import { describe, expect, it } from 'vitest';
import { sensitivity } from '../../src/analysis/sensitivity/sensitivity.js';
import { parseModel } from '../../src/io/model-file/read.js';
import { seededRandom } from '../../src/solvers/random.js';
import { changed, expectClose, expectSlopes } from './support.js';

const list = (length, entry) => Array.from({ length }, (_, i) => entry(i));
const variablesOf = (count, options) => Object.fromEntries(list(count, (j) => [`x${j}`, options(j)]));

/** A convex objective, convex inequalities and a mildly curved equation, with parameters in all parts. */
function wellPosed(seed) {
  const random = seededRandom(seed);
  const number = () => (2 * random() - 1).toFixed(3);
  const parameter = () => (random() < 0.5 ? 'p' : 'q');
  const n = 3 + (seed % 4);
  const linear = () => list(n, (j) => `${number()} * x${j}`).join(' + ');
  const cost = `${list(n, (j) => `${parameter()} * (x${j} - 2 * ${number()})^2`).join(' + ')} + exp(0.3 * q * (${linear()}))`;
  return parseModel(
    JSON.stringify({
      parameters: { p: 1 + random(), q: 1 + random() },
      variables: variablesOf(n, () => ({ lower: `-0.5 * sqrt(${parameter()})`, upper: 1 })),
      ...(seed % 2 ? { minimize: cost } : { maximize: `-(${cost})` }),
      constraints: [
        `x0 + 0.1 * p * sin(x1) + 0.3 * (${linear()}) = 0.1 * q`,
        `${list(n, (j) => `x${j}^2`).join(' + ')} <= p`,
        `0.3 * p * q >= ${linear()}`,
      ],
    }),
  );
}

/** An LP or a QP of small whole numbers, many of whose constraints meet in one point. */
function degenerate(seed) {
  const random = seededRandom(7919 * seed);
  const whole = (least, most) => least + Math.floor(random() * (most - least + 1));
  const corner = list(whole(2, 5), () => whole(0, 2));
  const constraints = list(whole(1, 6), () => {
    const row = corner.map(() => (random() < 0.5 ? 0 : whole(-2, 2)));
    const limit = row.reduce((total, a, j) => total + a * corner[j], 0);
    return `${row.map((a, j) => `${a} * x${j}`).join(' + ')} ${random() < 0.15 ? '=' : '<='} ${limit} + ${whole(-1, 1)} * p`;
  });
  const terms = corner.map((value, j) =>
    random() < (seed % 3) / 2 ? `${whole(-2, 2)} * x${j}` : `(x${j} - ${value + whole(-1, 1)} - ${whole(-1, 1)} * p)^2`,
  );
  const variables = variablesOf(corner.length, () => ({ lower: 0, upper: 3 }));
  return parseModel(JSON.stringify({ parameters: { p: 0 }, variables, minimize: terms.join(' + '), constraints }));
}

describe('seeded random models', () => {
  it('have the derivatives that differences of new solves give', async () => {
    const step = 1e-5;
    let activeCount = 0;
    for (let seed = 1; seed <= 16; seed++) {
      const model = wellPosed(seed);
      const result = await sensitivity(model);
      expect(result.warnings).toEqual([]);
      expect(result.reducedHessian.discrepancy).toBeLessThan(1e-9);
      activeCount += result.active.length;
      for (const { name, value } of model.parameters) {
        const at = (sign) => sensitivity(changed(model, { [name]: value + sign * step }), { solver: 'interior-point' });
        const [above, below] = [await at(1), await at(-1)];
        const check = (rates, part) => expectSlopes(rates, part(above), part(below), step, 1e-6);
        check(result.sensitivity[name], (each) => each.variables);
        check(result.multiplierSensitivity[name], (each) => ({ ...each.multipliers, ...each.boundMultipliers }));
        check(result.objectiveHessian[name], (each) => each.objectiveSensitivity);
        check({ objective: result.objectiveSensitivity[name] }, (each) => each);
      }
    }
    expect(activeCount).toBeGreaterThan(16);
  }, 60_000);

  it('have exact predictions and one-sided derivatives when they are degenerate programs', async () => {
    const step = 1e-2;
    let oneSidedCount = 0;
    for (let seed = 1; seed <= 60; seed++) {
      const model = degenerate(seed);
      const result = await sensitivity(model, { predict: { p: 0.77 }, check: true });
      const { isComplete, objective, violation, check } = result.prediction;
      expect(isComplete, `seed ${seed}`).toBe(check.objective !== null);
      if (isComplete) expect(Math.abs(objective - check.objective) + violation).toBeLessThan(1e-8);

      oneSidedCount += Number('p' in result.oneSided);
      const twoSided = { variables: result.sensitivity.p, objective: result.objectiveSensitivity.p };
      for (const [name, move] of Object.entries({ left: -step, right: step })) {
        const side = result.oneSided.p ? result.oneSided.p[name] : twoSided;
        const moved = await sensitivity(changed(model, { p: move }));
        expect(side === null, `seed ${seed}, ${name}`).toBe(moved.objective === null);
        if (side === null) continue;
        for (const [x, rate] of Object.entries<number>(side.variables)) {
          if (!Number.isNaN(rate)) expectClose((moved.variables[x] - result.variables[x]) / move, rate, 1e-7);
        }
        // On one piece the objective is quadratic, so the mean of the slopes at both ends is exact.
        const mean = (side.objective + moved.objectiveSensitivity.p) / 2;
        expect(Math.abs((moved.objective - result.objective) / move - mean), `seed ${seed}`).toBeLessThan(1e-8);
      }
    }
    expect(oneSidedCount).toBeGreaterThan(15);
  }, 60_000);
});
