/** Kelley's method: linear programs over tangents. The first one solves a linear subproblem. It also takes corners. */
import type { Budget } from '../../budget.js';
import { LinearProgramBuilder } from '../../linear/builder.js';
import { safeLowerBound } from '../../linear/duality.js';
import type { LinearBackend } from '../../linear/program.js';
import { seededRandom } from '../../random.js';
import { zeros, type Linearization } from './linearization.js';
import { isCloseEnough, type Goal, type SubproblemResult } from './subproblem.js';

const MAX_ROUNDS = 100;
/** Where a function has no tangent, as x ln x at 0, one is taken these shares of the way back to a point that has. */
const RETREATS = [0, 1e-9, 1e-3, 0.1, 0.5, 0.9];
const MOST_GUESSES = 50;

/** `earlier` is what another method has found already. */
export function solveByCuttingPlanes(
  local: Linearization,
  goal: Goal,
  lp: LinearBackend,
  budget: Budget,
  earlier: SubproblemResult = { bound: -Infinity, isSettled: false },
): SubproblemResult {
  const anchor = findDefinedPoint(local, earlier.point);
  if (!anchor) return earlier;
  const tangents = new Tangents(local);
  let u: number[] | undefined = anchor;
  let result = earlier;
  for (let round = 0; u && round < MAX_ROUNDS; round++) {
    tangents.addAt(u, round === 0);
    const program = tangents.builder.build();
    const { status, x, rowMultipliers } = lp.solve(program, { timeLimit: budget.secondsLeft });
    if (status === 'infeasible') return { bound: Infinity, isSettled: true };
    if (!x || !rowMultipliers) break;
    const bound = Math.max(result.bound, safeLowerBound(program, rowMultipliers) - tangents.noise(rowMultipliers));
    u = moveNear(local, Array.from(x.subarray(0, local.size)), anchor);
    if (!u) return { ...result, bound };
    const isSettled =
      local.shared.isLinear ||
      bound >= goal.cutoff ||
      (local.isFeasible() && isCloseEnough(local.objective, bound, goal));
    result = { bound, point: local.point.slice(), multipliers: tangents.multipliersFrom(rowMultipliers), isSettled };
    if (isSettled) break;
  }
  return result;
}

/** Tries the guess, the centre, and then random points, since a domain such as that of ln(x - y) may miss the centre. */
function findDefinedPoint(local: Linearization, guess?: Float64Array): number[] | undefined {
  const { lower } = local.problem;
  const random = seededRandom(1);
  let u = local.widths.map((width, j) => (guess && width > 0 ? (guess[j] - lower[j]) / width : 0.5));
  for (let attempt = 0; attempt < MOST_GUESSES; attempt++) {
    if (local.moveTo(u)) return u;
    u = u.map(() => (attempt === 0 ? 0.5 : random()));
  }
  return undefined;
}

function moveNear(local: Linearization, target: readonly number[], anchor: readonly number[]): number[] | undefined {
  for (const retreat of RETREATS) {
    const u = target.map((value, j) => Math.min(1, Math.max(0, value + retreat * (anchor[j] - value))));
    if (local.moveTo(u)) return u;
  }
  return undefined;
}

/** A linear program in u and, for a curved objective, in one more variable that lies above the objective's tangents. */
class Tangents {
  readonly builder = new LinearProgramBuilder();
  /** For each row of the linear program, the row of the subproblem that it touches, and its rounding error. */
  private readonly sources: { row: number; noise: number }[] = [];
  private readonly variables: number[];
  private readonly height = { lower: -Infinity, upper: -Infinity };

  constructor(private readonly local: Linearization) {
    this.variables = zeros(local.size).map(() => this.builder.addVariable({ lower: 0, upper: 1 }));
    if (!local.shared.isLinear) this.builder.addVariable({ cost: 1 });
  }

  addAt(u: readonly number[], isFirst: boolean): void {
    const { local, builder } = this;
    for (let r = 0; r < local.objectiveRow; r++) {
      if (local.isDropped(r) || !(isFirst || (local.isViolated(r) && !local.isEquation(r)))) continue;
      const limit = -this.intercept(r, u);
      builder.addRow(this.variables, local.gradients[r], local.isEquation(r) ? limit : -Infinity, limit);
      this.sources.push({ row: r, noise: local.noise(r) });
    }
    this.addObjective(u);
  }

  private addObjective(u: readonly number[]): void {
    const { local, builder, height } = this;
    const slopes = local.gradients[local.objectiveRow];
    const intercept = this.intercept(local.objectiveRow, u) - local.noise(local.objectiveRow);
    if (local.shared.isLinear) {
      slopes.forEach((slope, j) => builder.setCost(j, slope));
      builder.offset = intercept;
      return;
    }
    // Finite bounds, which cut off no minimum, let `safeLowerBound` absorb inexact multipliers.
    const least = slopes.reduce((total, slope) => total + Math.min(0, slope), intercept);
    height.lower = Math.max(height.lower, least);
    height.upper = Math.max(height.upper, least + 2 * local.variation(local.objectiveRow));
    builder.setBounds(local.size, height.lower, height.upper);
    builder.addRow([...this.variables, local.size], [...slopes, -1], -Infinity, -intercept);
    this.sources.push({ row: local.objectiveRow, noise: 0 });
  }

  /** The value of a row's tangent at the lower corner of the box. */
  private intercept(row: number, u: readonly number[]): number {
    return this.local.gradients[row].reduce((value, slope, j) => value - slope * u[j], this.local.values[row]);
  }

  /** How far the rounding errors of the rows may move the bound. */
  noise(multipliers: Float64Array): number {
    return this.sources.reduce((total, { noise }, k) => total + noise * Math.abs(multipliers[k]), 0);
  }

  multipliersFrom(ofTangents: Float64Array): Float64Array {
    const multipliers = new Float64Array(this.local.shared.isEquation.length);
    for (const [k, { row }] of this.sources.entries()) {
      if (row >= multipliers.length) continue;
      multipliers[row] += this.local.isEquation(row) ? ofTangents[k] : Math.max(0, ofTangents[k]);
    }
    return multipliers;
  }
}
