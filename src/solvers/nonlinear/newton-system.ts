import type { Inertia } from '../../linalg/symmetric.js';
import { normInf } from '../../linalg/vectors.js';
import { Direction } from './iterate.js';
import type { KktMatrix } from './kkt-matrix.js';
import { type Layout, sizeOf } from './layout.js';

const RESIDUAL_GOAL = 1e-10;
const MOST_REFINEMENTS = 10;
/** Keeps the pivot of a slack far from all its bounds invertible. */
const SMALLEST_SLACK_PIVOT = 1e-40;

/**
 * The linear system of a Newton step, with the shifts deltaW and deltaC of inertia correction:
 *
 *     [ H + diagonal + deltaW   J'      ] [dx]   [top   ]
 *     [ J                       -deltaC ] [dy] = [bottom]
 *
 * Slacks are eliminated into the diagonal of their rows before factoring. Refinement uses the whole system.
 */
export class NewtonSystem {
  readonly diagonal: Float64Array;
  readonly top: Float64Array;
  readonly bottom: Float64Array;
  private deltaW = 0;
  private deltaC = 0;
  private readonly slackInverses: Float64Array;
  private readonly packed: Float64Array;
  private readonly residual: Direction;

  constructor(
    readonly matrix: KktMatrix,
    readonly layout: Layout,
  ) {
    this.diagonal = new Float64Array(sizeOf(layout));
    this.top = new Float64Array(sizeOf(layout));
    this.bottom = new Float64Array(layout.rowCount);
    this.slackInverses = new Float64Array(layout.slackRow.length);
    this.packed = new Float64Array(layout.variableCount + layout.rowCount);
    this.residual = new Direction(layout);
  }

  setJacobian(entries: Float64Array): void {
    this.matrix.jacobian.set(entries.subarray(0, this.matrix.jacobian.length));
  }

  /** The step is a descent direction when there are as many positive eigenvalues as the program has variables. */
  factor(deltaW: number, deltaC: number): Inertia {
    const { variableCount: n, rowCount, isFixed, isIgnoredRow, slackRow } = this.layout;
    const pivots = this.matrix.diagonal;
    this.deltaW = deltaW;
    this.deltaC = deltaC;
    for (let j = 0; j < n; j++) pivots[j] = isFixed[j] ? 1 : this.diagonal[j] + deltaW;
    for (let i = 0; i < rowCount; i++) pivots[n + i] = isIgnoredRow[i] ? -1 : -deltaC;
    for (let s = 0; s < slackRow.length; s++) {
      this.slackInverses[s] = 1 / Math.max(this.diagonal[n + s] + deltaW, SMALLEST_SLACK_PIVOT);
      pivots[n + slackRow[s]] -= this.slackInverses[s];
    }
    return this.matrix.factor();
  }

  /** Solves for `top` and `bottom` with iterative refinement, and returns the relative residual that is left. */
  solve(solution: Direction): number {
    const { residual } = this;
    const rightSize = Math.max(normInf(this.top), normInf(this.bottom));
    solution.dx.fill(0);
    solution.dy.fill(0);
    if (rightSize === 0) return 0;
    this.addSolution(this.top, this.bottom, solution);
    const solutionSize = Math.max(normInf(solution.dx), normInf(solution.dy));
    const size = rightSize + Math.min(solutionSize, 1e6 * rightSize);
    let error = this.measureResidual(solution) / size;
    for (let round = 0; round < MOST_REFINEMENTS && error > RESIDUAL_GOAL; round++) {
      const before = error;
      this.addSolution(residual.dx, residual.dy, solution);
      error = this.measureResidual(solution) / size;
      if (!(error < 0.9 * before)) break;
    }
    return error;
  }

  private addSolution(top: Float64Array, bottom: Float64Array, { dx, dy }: Direction): void {
    const { variableCount: n, rowCount, slackRow, slackSign } = this.layout;
    const { packed, slackInverses } = this;
    for (let j = 0; j < n; j++) packed[j] = top[j];
    packed.set(bottom, n);
    for (let s = 0; s < slackRow.length; s++) packed[n + slackRow[s]] -= slackSign[s] * slackInverses[s] * top[n + s];
    this.matrix.solve(packed);
    for (let j = 0; j < n; j++) dx[j] += packed[j];
    for (let i = 0; i < rowCount; i++) dy[i] += packed[n + i];
    for (let s = 0; s < slackRow.length; s++) {
      dx[n + s] += slackInverses[s] * (top[n + s] - slackSign[s] * packed[n + slackRow[s]]);
    }
  }

  private measureResidual({ dx, dy }: Direction): number {
    const { variableCount: n, slackRow, slackSign } = this.layout;
    const { dx: top, dy: bottom } = this.residual;
    const { diagonal, deltaW, deltaC } = this;
    for (let j = 0; j < dx.length; j++) top[j] = this.top[j] - (diagonal[j] + deltaW) * dx[j];
    for (let i = 0; i < dy.length; i++) bottom[i] = this.bottom[i] + deltaC * dy[i];
    for (let s = 0; s < slackRow.length; s++) {
      top[n + s] -= slackSign[s] * dy[slackRow[s]];
      bottom[slackRow[s]] -= slackSign[s] * dx[n + s];
    }
    this.matrix.subtractProduct(dx, dy, top, bottom);
    return Math.max(normInf(top), normInf(bottom));
  }
}
