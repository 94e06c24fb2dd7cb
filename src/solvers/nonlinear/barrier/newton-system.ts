import { IterativeRefinement, type RefinableSystem } from '../../../linalg/refinement.js';
import type { Inertia } from '../../../linalg/symmetric.js';
import type { Direction } from './iterate.js';
import type { KktMatrix } from './kkt-matrix.js';
import { type Layout, sizeOf } from './layout.js';

const RESIDUAL_GOAL = 1e-10;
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
  /** Not 0, or V8 would lay them out as integers, and drop its compiled code at the first shift. */
  private deltaW = NaN;
  private deltaC = NaN;
  private readonly slackInverses: Float64Array;
  private readonly packed: Float64Array;
  private readonly rightHandSide: Float64Array;
  private readonly refinement: IterativeRefinement;
  private readonly whole: RefinableSystem = {
    multiply: (vector, product) => this.multiply(vector, product),
    solve: (vector) => this.substitute(vector),
  };

  constructor(
    readonly matrix: KktMatrix,
    readonly layout: Layout,
  ) {
    this.diagonal = new Float64Array(sizeOf(layout));
    this.rightHandSide = new Float64Array(sizeOf(layout) + layout.rowCount);
    this.top = this.rightHandSide.subarray(0, sizeOf(layout));
    this.bottom = this.rightHandSide.subarray(sizeOf(layout));
    this.slackInverses = new Float64Array(layout.slackRow.length);
    this.packed = new Float64Array(layout.variableCount + layout.rowCount);
    this.refinement = new IterativeRefinement(this.rightHandSide.length, RESIDUAL_GOAL);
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
    return this.refinement.solve(this.whole, this.rightHandSide, solution.whole);
  }

  /** Overwrites a right-hand side of the whole system with its solution. */
  private substitute(vector: Float64Array): void {
    const { variableCount: n, rowCount, slackRow, slackSign } = this.layout;
    const { packed, slackInverses } = this;
    const firstRow = this.top.length;
    for (let j = 0; j < n; j++) packed[j] = vector[j];
    for (let i = 0; i < rowCount; i++) packed[n + i] = vector[firstRow + i];
    for (let s = 0; s < slackRow.length; s++)
      packed[n + slackRow[s]] -= slackSign[s] * slackInverses[s] * vector[n + s];
    this.matrix.factorization.solve(packed);
    for (let j = 0; j < n; j++) vector[j] = packed[j];
    for (let i = 0; i < rowCount; i++) vector[firstRow + i] = packed[n + i];
    for (let s = 0; s < slackRow.length; s++) {
      vector[n + s] = slackInverses[s] * (vector[n + s] - slackSign[s] * packed[n + slackRow[s]]);
    }
  }

  private multiply(vector: Float64Array, product: Float64Array): void {
    const { variableCount: n, slackRow, slackSign } = this.layout;
    const { diagonal, deltaW, deltaC } = this;
    const firstRow = this.top.length;
    for (let j = 0; j < firstRow; j++) product[j] = (diagonal[j] + deltaW) * vector[j];
    for (let i = firstRow; i < vector.length; i++) product[i] = -deltaC * vector[i];
    for (let s = 0; s < slackRow.length; s++) {
      product[n + s] += slackSign[s] * vector[firstRow + slackRow[s]];
      product[firstRow + slackRow[s]] += slackSign[s] * vector[n + s];
    }
    this.matrix.addProduct(vector, firstRow, product);
  }
}
