import { describe, expect, test } from 'vitest';
import { compileFunctions } from '../../ad/compile/compile.js';
import { evaluate } from '../../ad/evaluate.js';
import { symbol } from '../../ad/graph.js';
import { expr } from '../../ad/parser.js';
import { checkPoint } from '../../formulations/model/check.js';
import { randomPoint } from '../../formulations/model/starts.js';
import { pointOf } from '../../formulations/model/values.js';
import { PhaseModel } from '../../src/analysis/certify/phase-model.js';
import { Budget } from '../../src/solvers/budget.js';
import { BoxSearch } from '../../src/solvers/global/boxes/box-search.js';
import { boxModel } from '../../src/solvers/global/boxes/boxed-model.js';
import { ConvexSolver } from '../../src/solvers/global/convex/convex-solver.js';
import { Linearization } from '../../src/solvers/global/convex/linearization.js';
import { decompose } from '../../src/solvers/global/gop/decomposition.js';
import { findY, partitionOf } from '../../src/solvers/global/gop/partition.js';
import { Primal } from '../../src/solvers/global/gop/primal.js';
import { loadLinearBackend } from '../../src/solvers/linear/backend.js';
import { seededRandom } from '../../src/solvers/random.js';
import { example } from '../gibbs/mixtures.js';
import { randomBiconvex } from './models.js';

const lp = await loadLinearBackend();

/** A random box within `whole` that holds the point. */
function boxAround(point, whole, random) {
  const size = random() ** 3;
  return {
    lower: point.map((value, j) => value - size * random() * Math.max(0, value - whole.lower[j])),
    upper: point.map((value, j) => value + size * random() * Math.max(0, whole.upper[j] - value)),
  };
}

function gopParts(model, y?: string[]) {
  const boxed = boxModel(model, lp, new Budget());
  const problem = decompose(boxed, partitionOf(boxed, y?.map((name) => model.indexOf(name)) ?? findY(boxed)));
  return { boxed, problem, primal: new Primal(new BoxSearch(boxed, {}, lp, new Budget()), problem) };
}

describe('the bound of a convex subproblem', () => {
  const [x, y] = [symbol('x'), symbol('y')];
  const functions = compileFunctions([expr`${x} + ${y} - 1`, expr`xlogx(${x}) + xlogx(${y})`], [x, y]);
  const shared = { functions, isEquation: [true], isLinear: false };
  const box = { lower: Float64Array.of(0, 0), upper: Float64Array.of(1, 1) };
  const problem = { ...box, cuts: [{ slopes: [1, 0], offset: -0.25 }] };
  const minimum = 0.25 * Math.log(0.25) + 0.75 * Math.log(0.75);
  const solver = new ConvexSolver(shared, lp, new Budget());

  test('holds at any point with any multipliers', () => {
    const random = seededRandom(1);
    const local = new Linearization(shared, problem, { values: new Float64Array(2), entries: new Float64Array(4) });
    let best = -Infinity;
    for (let sample = 0; sample < 2000; sample++) {
      const u = [random(), random()];
      local.moveTo(u);
      best = Math.max(best, local.dualBound(u, [4 * random() - 2, 3 * random()]));
    }
    expect(best).toBeLessThanOrEqual(minimum);
    expect(best).toBeGreaterThan(minimum - 0.2);
  });

  test.each([1e-1, 1e-4, 1e-10])('is within a tolerance of %d, and never above', (tolerance) => {
    const { bound } = solver.solve(problem, { cutoff: Infinity, tolerance });
    expect(bound).toBeLessThanOrEqual(minimum);
    expect(bound).toBeGreaterThan(minimum - tolerance - 1e-8);
  });

  test('is infinite when no point is feasible', () => {
    const cuts = [{ slopes: [1, 1], offset: -0.999 }];
    expect(solver.solve({ ...box, cuts }, { cutoff: Infinity, tolerance: 1e-6 }).bound).toBe(Infinity);
  });
});

describe('a Lagrangian of GOP', () => {
  /** Checks the Lagrangians from the y of `from` on a random box around a feasible point, and returns their number. */
  function check(model, { boxed, problem, primal }, from, feasible, random): number {
    const box = boxAround(feasible, boxed.box, random);
    const { objective } = checkPoint(model, feasible);
    expect(boxed.tightener.tighten(box, objective)).toBe(true);
    feasible.forEach((value, j) => expect(box.lower[j] <= value && value <= box.upper[j]).toBe(true));
    const rest = objective! - evaluate(problem.yObjective, pointOf(model, feasible));
    const { lagrangians } = primal.solveAt(from);
    for (const lagrangian of lagrangians) {
      const { slopes, offset } = lagrangian.underestimateOn(box);
      const value = problem.y.reduce((total, j, k) => total + slopes[k] * feasible[j], offset);
      expect(value).toBeLessThanOrEqual((lagrangian.boundsObjective ? rest : 0) + 1e-9);
    }
    return lagrangians.length;
  }

  test.each([2, 3])('underestimates on random boxes, from anywhere, for NRTL with %d liquids', (liquids) => {
    const random = seededRandom(liquids);
    const phaseModel = new PhaseModel(example('propanol-butanol-water'), 'biconvex', liquids);
    const parts = gopParts(phaseModel.model);
    expect(parts.problem.connected).toHaveLength(3 * (liquids - 1));
    for (let sample = 0; sample < 80; sample++) {
      const from = sample % 2 ? phaseModel.randomPoint(random) : randomPoint(phaseModel.model, random);
      check(phaseModel.model, parts, from, phaseModel.randomPoint(random), random);
    }
  });

  test('underestimates for random biconvex models, also from an infeasible primal problem', () => {
    const counts = [0, 0, 0];
    for (let seed = 0; seed < 15; seed++) {
      const random = seededRandom(seed);
      const model = randomBiconvex(random);
      const parts = boxModel(model, lp, new Budget()) !== 'infeasible' && gopParts(model, ['y1', 'y2']);
      for (let sample = 0; parts && sample < 60; sample++) {
        const point = randomPoint(model, random);
        const from = parts.boxed.box.lower.map((lower, j) => lower + random() * (parts.boxed.box.upper[j] - lower));
        if (checkPoint(model, point).violation === 0) counts[check(model, parts, from, point, random)]++;
      }
    }
    expect(Math.min(counts[1], counts[2])).toBeGreaterThan(5);
  });

  test("rests on the paper's exact range of psi", () => {
    const { model } = new PhaseModel(example('butyl-acetate-water'), 'biconvex', 2);
    const { box, tightener } = boxModel(model, lp, new Budget());
    box.lower.set([0.1, 0.2]);
    box.upper.set([0.3, 0.4]);
    tightener.tighten(box, Infinity);
    const psi = model.indexOf('psi_L1_1');
    expect(box.lower[psi]).toBeCloseTo(0.1 / (0.1 + 0.15904 * 0.4), 10);
    expect(box.upper[psi]).toBeCloseTo(0.3 / (0.3 + 0.15904 * 0.2), 10);
  });
});
