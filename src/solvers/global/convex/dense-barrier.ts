/**
 * A primal-dual barrier method for small convex subproblems, with Mehrotra's centering. A search solves these by the
 * hundred thousand and needs only a few digits of each, so it is dense, has no line search, and stops as soon as its
 * bound is good enough. Nothing rests on its convergence: every bound comes from `Linearization.dualBound`.
 * `InteriorPoint` would not do: it has no bound to give before it converges, takes no cuts without compiling again, and
 * its scaling, sparse factorization and filter cost more than the whole of such a subproblem.
 */
import { factorLu, solveLu } from '../../../linalg/dense.js';
import type { Budget } from '../../budget.js';
import { zeros, type Linearization } from './linearization.js';
import { isCloseEnough, type Goal, type SubproblemResult } from './subproblem.js';

const MAX_ITERATIONS = 50;
const FRACTION_TO_BOUNDARY = 0.99;
const LEAST_CENTERING = 0.01;
/** Keeps the Newton system regular when equations repeat each other. */
const REGULARIZATION = 1e-12;
/** From this size on, one Newton step takes long enough to be worth a look at the clock. */
const SLOW_SIZE = 50;

export function solveByBarrier(local: Linearization, goal: Goal, budget: Budget): SubproblemResult {
  const u = zeros(local.size).fill(0.5);
  if (!local.moveTo(u)) return { bound: -Infinity, isSettled: false };
  const barrier = new Barrier(local, u);
  let bound = -Infinity;
  for (let iteration = 0; ; iteration++) {
    const { multipliers } = barrier;
    bound = Math.max(bound, local.dualBound(u, multipliers));
    if (bound >= goal.cutoff) return { bound, isSettled: true };
    if (goal.cutoff === Infinity && local.dualBound(u, multipliers, 0) > 0) return { bound: Infinity, isSettled: true };
    const isSettled = isCloseEnough(local.objective, bound, goal) && local.isFeasible();
    if (isSettled || iteration === MAX_ITERATIONS || (local.size > SLOW_SIZE && budget.isSpent)) {
      const ofRows = Float64Array.from(multipliers.slice(0, local.shared.isEquation.length));
      return { bound, point: local.point.slice(), multipliers: ofRows, isSettled };
    }
    if (!barrier.step() || !local.moveTo(u)) return { bound, isSettled: false };
  }
}

/** Pairs of a slack s and its multiplier z: first those of u >= 0, then of u <= 1, then of the inequality rows. */
class Barrier {
  /** For every row of the linearization but the objective. */
  readonly multipliers: number[];
  private readonly equations: number[] = [];
  private readonly inequalities: number[] = [];
  private readonly s: number[] = [];
  private readonly z: number[];
  private readonly ds: number[];
  private readonly dz: number[];
  /** The Newton system is divided by these: the objective's variation, and each equation's. */
  private readonly objectiveScale: number;
  private readonly equationScales: number[];
  private readonly order: number;
  private readonly space: Workspace;

  constructor(
    private readonly local: Linearization,
    private readonly u: number[],
  ) {
    const { size, objectiveRow } = local;
    for (let k = 0; k < 2 * size; k++) this.s.push(0.5);
    for (let r = 0; r < objectiveRow; r++) {
      const variation = local.variation(r);
      if (local.isDropped(r) || (variation === 0 && local.isEquation(r))) continue;
      (local.isEquation(r) ? this.equations : this.inequalities).push(r);
      if (!local.isEquation(r)) this.s.push(Math.max(-local.values[r], variation / 4) || 1);
    }
    this.objectiveScale = local.variation(objectiveRow) || 1;
    this.equationScales = this.equations.map((r) => local.variation(r));
    this.z = this.s.map((slack) => this.objectiveScale / (this.s.length * slack));
    [this.ds, this.dz] = [zeros(this.s.length), zeros(this.s.length)];
    this.multipliers = zeros(objectiveRow);
    this.order = size + this.equations.length;
    this.space = workspaceFor(local, this.order);
    this.copyMultipliers();
  }

  /** False if the Newton system is singular or not finite. */
  step(): boolean {
    const { s, z, ds, dz, u, space } = this;
    this.assemble();
    if (!factorLu(space.matrix, this.order, space.pivots)) return false;
    const mu = this.complementarity(0, 0);
    this.findDirection(0);
    const predicted = this.complementarity(longestStep(s, ds, 1), longestStep(z, dz, 1));
    this.findDirection(mu * Math.max(LEAST_CENTERING, (predicted / mu) ** 2));
    const primal = longestStep(s, ds, FRACTION_TO_BOUNDARY);
    const dual = longestStep(z, dz, FRACTION_TO_BOUNDARY);
    for (let k = 0; k < s.length; k++) {
      s[k] += primal * ds[k];
      z[k] += dual * dz[k];
    }
    for (let j = 0; j < u.length; j++) u[j] = s[j];
    for (let e = 0; e < this.equations.length; e++) {
      const full = (space.step[u.length + e] * this.objectiveScale) / this.equationScales[e];
      this.multipliers[this.equations[e]] += dual * (full - this.multipliers[this.equations[e]]);
    }
    this.copyMultipliers();
    return true;
  }

  private copyMultipliers(): void {
    const first = 2 * this.u.length;
    for (let k = 0; k < this.inequalities.length; k++) this.multipliers[this.inequalities[k]] = this.z[first + k];
  }

  /** The mean of s z after steps of these lengths. */
  private complementarity(primal: number, dual: number): number {
    const { s, z, ds, dz } = this;
    let total = 0;
    for (let k = 0; k < s.length; k++) total += (s[k] + primal * ds[k]) * (z[k] + dual * dz[k]);
    return total / s.length;
  }

  /** [H + sum of (z / s) a a', E'; E, 0], where a runs over the gradients of bounds and inequalities. */
  private assemble(): void {
    const { s, z, order, local, objectiveScale } = this;
    const { size, gradients } = local;
    const matrix = this.space.matrix.fill(0, 0, order * order);
    this.addHessian();
    for (let j = 0; j < size; j++) matrix[j * order + j] += z[j] / s[j] + z[size + j] / s[size + j];
    for (let k = 0; k < this.inequalities.length; k++) {
      const a = gradients[this.inequalities[k]];
      const weight = z[2 * size + k] / s[2 * size + k];
      for (let i = 0; i < size; i++) {
        if (a[i] !== 0) for (let j = 0; j <= i; j++) matrix[i * order + j] += weight * a[i] * a[j];
      }
    }
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) matrix[j * order + i] = matrix[i * order + j] /= objectiveScale;
    }
    for (let i = size; i < order; i++) {
      const a = gradients[this.equations[i - size]];
      const scale = this.equationScales[i - size];
      for (let j = 0; j < size; j++) matrix[j * order + i] = matrix[i * order + j] = a[j] / scale;
      matrix[i * order + i] = -REGULARIZATION;
    }
  }

  private addHessian(): void {
    const { widths, point, shared } = this.local;
    const { matrix, weights, hessian } = this.space;
    const { rowStart, columns } = shared.functions.hessianPattern;
    for (let r = 0; r < weights.length; r++) weights[r] = r < weights.length - 1 ? this.multipliers[r] : 1;
    shared.functions.hessian(point, weights, hessian);
    for (let i = 0; i < widths.length; i++) {
      for (let p = rowStart[i]; p < rowStart[i + 1]; p++) {
        const scale = widths[i] * widths[columns[p]];
        if (scale > 0) matrix[i * this.order + columns[p]] = hessian[p] * scale;
      }
    }
  }

  /** Newton's step towards s z = target. It leaves the equations' new multipliers, not their changes, in `step`. */
  private findDirection(target: number): void {
    const { s, z, ds, dz, order, inequalities } = this;
    const { size, gradients, values, objectiveRow } = this.local;
    const { matrix, pivots, step } = this.space;
    for (let j = 0; j < size; j++) step[j] = target / s[j] - target / s[size + j] - gradients[objectiveRow][j];
    for (let k = 0, at = 2 * size; k < inequalities.length; k++, at++) {
      const a = gradients[inequalities[k]];
      const weight = (target + z[at] * (values[inequalities[k]] + s[at])) / s[at];
      for (let j = 0; j < size; j++) step[j] -= weight * a[j];
    }
    for (let j = 0; j < size; j++) step[j] /= this.objectiveScale;
    for (let e = 0; size + e < order; e++) step[size + e] = -values[this.equations[e]] / this.equationScales[e];
    solveLu(matrix, order, pivots, step);
    for (let j = 0; j < size; j++) ds[size + j] = -(ds[j] = step[j]);
    for (let k = 0, at = 2 * size; k < inequalities.length; k++, at++) {
      const a = gradients[inequalities[k]];
      let change = -values[inequalities[k]] - s[at];
      for (let j = 0; j < size; j++) change -= a[j] * step[j];
      ds[at] = change;
    }
    for (let k = 0; k < s.length; k++) dz[k] = (target - z[k] * ds[k]) / s[k] - z[k];
  }
}

function longestStep(values: readonly number[], changes: readonly number[], fraction: number): number {
  let length = 1;
  for (let k = 0; k < values.length; k++) {
    if (length * changes[k] < -fraction * values[k]) length = (-fraction * values[k]) / changes[k];
  }
  return length;
}

interface Workspace {
  readonly matrix: Float64Array;
  readonly pivots: Int32Array;
  readonly step: Float64Array;
  readonly weights: Float64Array;
  readonly hessian: Float64Array;
}

const workspaces = new WeakMap<object, Workspace>();

/** Typed arrays cost more to allocate than a small subproblem does to solve, so they are kept. */
function workspaceFor({ shared }: Linearization, order: number): Workspace {
  const kept = workspaces.get(shared);
  if (kept?.step.length === order) return kept;
  const space = {
    matrix: new Float64Array(order * order),
    pivots: new Int32Array(order),
    step: new Float64Array(order),
    weights: new Float64Array(shared.functions.rowCount),
    hessian: new Float64Array(shared.functions.hessianPattern.columns.length),
  };
  workspaces.set(shared, space);
  return space;
}
