import { normInf } from '../../linalg/vectors.js';
import type { BarrierProblem } from './barrier/problem.js';
import { Bounds } from './barrier/bounds.js';
import type { Iterate } from './barrier/iterate.js';
import type { Layout } from './barrier/layout.js';
import { INFINITE_BOUND, type NonlinearProgram } from './program.js';

/** Each function is scaled down until its gradient at the start is at most this. */
const LARGEST_GRADIENT = 100;
const SMALLEST_SCALE = 1e-8;
/** Functions smaller than this are scaled up, or they would meet the tolerance everywhere. */
const SMALLEST_MAGNITUDE = 1e-4;
const LARGEST_SCALE = 1e16;

/** Finds the fixed variables and the rows that are free or constant, and gives each inequality a slack. */
export function layOut({ functions, lower, upper, rowLower, rowUpper }: NonlinearProgram): Layout {
  const { variableCount, jacobianPattern, isLinearRow } = functions;
  const { rowStart, columns } = jacobianPattern;
  const rowCount = functions.rowCount - 1;
  const isFixed = new Uint8Array(variableCount);
  for (let j = 0; j < variableCount; j++) if (lower[j] >= upper[j]) isFixed[j] = 1;
  const isIgnoredRow = new Uint8Array(rowCount);
  const inequalities: number[] = [];
  for (let i = 0; i < rowCount; i++) {
    let k = rowStart[i];
    while (k < rowStart[i + 1] && isFixed[columns[k]]) k++;
    const isFree = rowLower[i] <= -INFINITE_BOUND && rowUpper[i] >= INFINITE_BOUND;
    if (isFree || k === rowStart[i + 1]) isIgnoredRow[i] = 1;
    else if (rowLower[i] < rowUpper[i]) inequalities.push(i);
  }
  const slackRow = new Int32Array(inequalities);
  const slackSign = new Int8Array(slackRow.length).fill(-1);
  return { variableCount, rowCount, jacobianPattern, isLinearRow, isFixed, isIgnoredRow, slackRow, slackSign };
}

/**
 * A program as a barrier problem: each function is scaled by its gradient at the start, and an inequality
 * l <= c(x) <= u becomes c(x) - s = 0 with l <= s <= u. Bounds are relaxed by a margin, which gives the barrier an
 * interior where the program has none.
 */
export class ScaledProblem implements BarrierProblem {
  readonly bounds: Bounds;
  /** The factor of each row, and last that of the objective. Ignored rows have 0. */
  readonly scales: Float64Array;
  private readonly values: Float64Array;
  private readonly weights: Float64Array;
  private readonly rightHandSides: Float64Array;
  private readonly fixedHessianEntries: number[] = [];

  /** The functions must be defined at `start`. Moving a variable by its margin changes no row by more than `margin`. */
  constructor(
    readonly program: NonlinearProgram,
    readonly layout: Layout,
    start: Float64Array,
    readonly margin: number,
  ) {
    const { functions, rowLower, rowUpper } = program;
    this.values = new Float64Array(functions.rowCount);
    this.weights = new Float64Array(functions.rowCount);
    this.scales = new Float64Array(functions.rowCount);
    this.rightHandSides = rowLower.map((bound, i) => (bound < rowUpper[i] ? 0 : bound));
    const isNonlinear = this.scanHessianPattern();
    const columnSizes = this.chooseScales(start);
    this.bounds = this.relaxedBounds(margin, columnSizes, isNonlinear);
  }

  get objectiveScale(): number {
    return this.scales[this.layout.rowCount];
  }

  evaluate(point: Iterate): void {
    const { values, scales, rightHandSides } = this;
    const { variableCount, rowCount, slackRow } = this.layout;
    const { x, residuals } = point;
    this.program.functions.values(point.variables, values);
    for (let i = 0; i < rowCount; i++) residuals[i] = scales[i] === 0 ? 0 : scales[i] * (values[i] - rightHandSides[i]);
    for (let s = 0; s < slackRow.length; s++) residuals[slackRow[s]] -= x[variableCount + s];
    point.objective = scales[rowCount] * values[rowCount];
  }

  differentiate({ variables, jacobian, gradient }: Iterate): boolean {
    const { rowCount, isFixed } = this.layout;
    const { rowStart, columns } = this.layout.jacobianPattern;
    this.program.functions.jacobian(variables, this.values, jacobian);
    let sum = 0;
    for (let i = 0; i <= rowCount; i++) {
      const scale = this.scales[i];
      for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
        jacobian[k] = scale === 0 || isFixed[columns[k]] ? 0 : scale * jacobian[k];
        sum += jacobian[k];
      }
    }
    gradient.fill(0);
    for (let k = rowStart[rowCount]; k < columns.length; k++) gradient[columns[k]] = jacobian[k];
    return Number.isFinite(sum);
  }

  curvature(point: Iterate, entries: Float64Array, diagonal: Float64Array): void {
    this.weightedHessian(point, 1, entries);
    diagonal.fill(0);
  }

  /** The Hessian of objectiveWeight f + y'c. An undefined entry, such as that of x^1.5 at 0, counts as 0. */
  weightedHessian({ variables, y }: Iterate, objectiveWeight: number, entries: Float64Array): void {
    const { weights, scales } = this;
    for (let i = 0; i < y.length; i++) weights[i] = scales[i] * y[i];
    weights[y.length] = scales[y.length] * objectiveWeight;
    this.program.functions.hessian(variables, weights, entries);
    for (const k of this.fixedHessianEntries) entries[k] = 0;
    for (let k = 0; k < entries.length; k++) if (!Number.isFinite(entries[k])) entries[k] = 0;
  }

  /** The multipliers of the program's own rows. */
  rowMultipliers({ y }: Iterate): Float64Array {
    return y.map((multiplier, i) => (multiplier * this.scales[i]) / this.objectiveScale);
  }

  /** The largest residual in the program's own units. */
  violation({ residuals }: Iterate): number {
    let largest = 0;
    for (let i = 0; i < residuals.length; i++) {
      if (Math.abs(residuals[i]) > largest * this.scales[i]) largest = Math.abs(residuals[i]) / this.scales[i];
    }
    return largest;
  }

  /** Notes the entries of fixed variables, and returns which variables have second derivatives. */
  private scanHessianPattern(): Uint8Array {
    const { variableCount, isFixed } = this.layout;
    const { rowStart, columns } = this.program.functions.hessianPattern;
    const isNonlinear = new Uint8Array(variableCount);
    for (let j = 0; j < variableCount; j++) {
      for (let k = rowStart[j]; k < rowStart[j + 1]; k++) {
        if (isFixed[j] || isFixed[columns[k]]) this.fixedHessianEntries.push(k);
        else isNonlinear[j] = isNonlinear[columns[k]] = 1;
      }
    }
    return isNonlinear;
  }

  /** Sets the scales, and returns the largest derivative of a row with respect to each variable, or 1 if more. */
  private chooseScales(start: Float64Array): Float64Array {
    const { functions } = this.program;
    const { variableCount, rowCount, isFixed, isIgnoredRow } = this.layout;
    const { rowStart, columns } = functions.jacobianPattern;
    const jacobian = new Float64Array(columns.length);
    const columnSizes = new Float64Array(variableCount).fill(1);
    functions.jacobian(start, this.values, jacobian);
    for (let i = 0; i <= rowCount; i++) {
      if (i < rowCount && isIgnoredRow[i]) continue;
      let size = 0;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const j = columns[k];
        if (isFixed[j]) continue;
        size = Math.max(size, Math.abs(jacobian[k]));
        if (i < rowCount) columnSizes[j] = Math.max(columnSizes[j], Math.abs(jacobian[k]));
      }
      this.scales[i] = size > LARGEST_GRADIENT ? Math.max(LARGEST_GRADIENT / size, SMALLEST_SCALE) : 1;
      if (size < SMALLEST_MAGNITUDE) this.scales[i] = this.magnification(i, size, start);
    }
    return columnSizes;
  }

  /** The scale of a function with a tiny gradient, which a nonlinear one may have merely by being stationary. */
  private magnification(row: number, gradientSize: number, start: Float64Array): number {
    const { functions } = this.program;
    let magnitude = gradientSize;
    if (!functions.isLinearRow[row]) {
      if (row < this.layout.rowCount) return 1;
      const hessian = new Float64Array(functions.hessianPattern.columns.length);
      this.weights[row] = 1;
      functions.hessian(start, this.weights, hessian);
      magnitude = Math.max(magnitude, Math.abs(this.values[row]), normInf(hessian));
    }
    return magnitude > 0 && magnitude < SMALLEST_MAGNITUDE ? Math.min(1 / magnitude, LARGEST_SCALE) : 1;
  }

  private relaxedBounds(margin: number, columnSizes: Float64Array, isNonlinear: Uint8Array): Bounds {
    const { lower, upper, rowLower, rowUpper } = this.program;
    const { variableCount, isFixed, slackRow } = this.layout;
    const bounds = new Bounds(2 * (variableCount + slackRow.length));
    for (let j = 0; j < variableCount; j++) {
      if (!isFixed[j]) bounds.addRange(j, lower[j], upper[j], margin / columnSizes[j], isNonlinear[j] === 1);
    }
    slackRow.forEach((i, s) => {
      const scale = this.scales[i];
      const low = rowLower[i] > -INFINITE_BOUND ? scale * rowLower[i] : -Infinity;
      const high = rowUpper[i] < INFINITE_BOUND ? scale * rowUpper[i] : Infinity;
      bounds.addRange(variableCount + s, low, high, margin * Math.min(1, scale), false);
    });
    return bounds;
  }
}
