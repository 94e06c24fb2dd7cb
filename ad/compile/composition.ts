/**
 * f(x) = F(x, g(x)) by the chain rule in numbers. With P = [I; g'], the Jacobian is F' P, and the Hessian of w'f is
 *
 *     P' (Hessian of w'F) P + Hessian of lambda'g,    where lambda is the gradient of w'F in its second argument.
 */
import type { Assignment } from '../evaluate.js';
import type { CompiledFunctions, SparsePattern } from './functions.js';
import { Rearrangement, type SparseMatrix, SparseProduct, zeroMatrix } from './sparse-product.js';

interface FirstOrder {
  /** P, and the part of its entries that is the inner Jacobian. */
  readonly lift: SparseMatrix;
  readonly innerJacobian: Float64Array;
  readonly outerJacobian: SparseMatrix;
  readonly product: SparseProduct;
}

interface SecondOrder {
  readonly outerTriangle: Float64Array;
  readonly outerHessian: Rearrangement;
  readonly innerHessian: SparseMatrix;
  readonly liftTransposed: Rearrangement;
  /** The outer Hessian times P. */
  readonly half: SparseMatrix;
  readonly halfProduct: SparseProduct;
  readonly product: SparseProduct;
}

export class Composition implements CompiledFunctions {
  readonly variableCount: number;
  readonly rowCount: number;
  readonly isLinearRow: Uint8Array;
  private readonly isInnerLinear: boolean;
  /** x and then g(x). */
  private readonly point: Float64Array;
  private readonly innerValues: Float64Array;
  private readonly outerValues: Float64Array;
  private readonly lambda: Float64Array;
  private readonly liftedDirection: Float64Array;
  private readonly liftedProduct: Float64Array;
  private readonly first: FirstOrder;
  private second?: SecondOrder;

  /** The variables of `outer` are those of `inner`, and then one for each of its rows. */
  constructor(
    private readonly outer: CompiledFunctions,
    private readonly inner: CompiledFunctions,
  ) {
    const n = (this.variableCount = inner.variableCount);
    this.rowCount = outer.rowCount;
    this.isInnerLinear = !inner.isLinearRow.includes(0);
    this.point = new Float64Array(outer.variableCount);
    this.innerValues = this.point.subarray(n);
    this.outerValues = new Float64Array(outer.rowCount);
    this.lambda = new Float64Array(inner.rowCount);
    this.liftedDirection = new Float64Array(outer.variableCount);
    this.liftedProduct = new Float64Array(outer.variableCount);

    const lift = belowIdentity(inner.jacobianPattern, n);
    const outerJacobian = zeroMatrix(outer.jacobianPattern);
    const product = new SparseProduct(outerJacobian, lift, n);
    this.first = { lift, innerJacobian: lift.entries.subarray(n), outerJacobian, product };
    this.isLinearRow = outer.isLinearRow.map((isLinear, i) => {
      const columns = outerJacobian.columns.subarray(outerJacobian.rowStart[i], outerJacobian.rowStart[i + 1]);
      return Number(isLinear && columns.every((column) => column < n || inner.isLinearRow[column - n]));
    });
  }

  get jacobianPattern(): SparsePattern {
    return this.first.product.pattern;
  }

  get hessianPattern(): SparsePattern {
    return this.prepareSecondOrder().product.pattern;
  }

  setParameters(parameters: Assignment<number>): void {
    this.outer.setParameters(parameters);
    this.inner.setParameters(parameters);
  }

  values(x: Float64Array, values: Float64Array): void {
    this.place(x);
    this.inner.values(x, this.innerValues);
    this.outer.values(this.point, values);
  }

  jacobian(x: Float64Array, values: Float64Array, entries: Float64Array): void {
    const { lift, outerJacobian, product } = this.first;
    this.differentiateInner(x);
    this.outer.jacobian(this.point, values, outerJacobian.entries);
    product.multiply(outerJacobian, lift, entries);
  }

  hessian(x: Float64Array, weights: Float64Array, entries: Float64Array): void {
    const { outerTriangle, outerHessian, innerHessian, liftTransposed, half, halfProduct, product } =
      this.prepareSecondOrder();
    const { lift } = this.first;
    this.weighInner(x, weights);
    this.inner.hessian(x, this.lambda, innerHessian.entries);
    this.outer.hessian(this.point, weights, outerTriangle);
    halfProduct.multiply(outerHessian.update(outerTriangle), lift, half.entries);
    product.multiply(liftTransposed.update(lift.entries), half, entries, innerHessian);
  }

  hessianVector(x: Float64Array, weights: Float64Array, direction: Float64Array, product: Float64Array): void {
    const { liftedDirection, liftedProduct } = this;
    const { rowStart, columns, entries } = this.first.lift;
    this.weighInner(x, weights);
    liftedDirection.fill(0);
    for (let i = 0; i < liftedDirection.length; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) liftedDirection[i] += entries[k] * direction[columns[k]];
    }
    this.outer.hessianVector(this.point, weights, liftedDirection, liftedProduct);
    this.inner.hessianVector(x, this.lambda, direction, product);
    for (let i = 0; i < liftedProduct.length; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) product[columns[k]] += entries[k] * liftedProduct[i];
    }
  }

  private place(x: Float64Array): void {
    for (let j = 0; j < this.variableCount; j++) this.point[j] = x[j];
  }

  private differentiateInner(x: Float64Array): void {
    this.place(x);
    this.inner.jacobian(x, this.innerValues, this.first.innerJacobian);
  }

  /** Sets P and lambda. An inner row that serves only rows of weight 0 may be undefined, so it is cleared from P. */
  private weighInner(x: Float64Array, weights: Float64Array): void {
    const { lambda, variableCount: n, liftedProduct: isUsed } = this;
    const { lift, outerJacobian } = this.first;
    const { rowStart, columns, entries } = outerJacobian;
    this.differentiateInner(x);
    if (this.isInnerLinear) return;
    this.outer.jacobian(this.point, this.outerValues, entries);
    lambda.fill(0);
    isUsed.fill(0);
    for (let i = 0; i < this.rowCount; i++) {
      for (let k = rowStart[i + 1] - 1; weights[i] !== 0 && k >= rowStart[i] && columns[k] >= n; k--) {
        lambda[columns[k] - n] += weights[i] * entries[k];
        isUsed[columns[k]] = 1;
      }
    }
    for (let i = n; i < isUsed.length; i++)
      if (!isUsed[i]) lift.entries.fill(0, lift.rowStart[i], lift.rowStart[i + 1]);
  }

  private prepareSecondOrder(): SecondOrder {
    if (this.second) return this.second;
    const { outer, inner, variableCount: n } = this;
    const outerHessian = new Rearrangement('mirror', outer.hessianPattern, outer.variableCount);
    const innerHessian = zeroMatrix(inner.hessianPattern);
    const liftTransposed = new Rearrangement('transpose', this.first.lift, n);
    const halfProduct = new SparseProduct(outerHessian.result, this.first.lift, n);
    const half = zeroMatrix(halfProduct.pattern);
    const product = new SparseProduct(liftTransposed.result, half, n, true, innerHessian);
    const outerTriangle = new Float64Array(outer.hessianPattern.columns.length);
    return (this.second = { outerTriangle, outerHessian, innerHessian, liftTransposed, half, halfProduct, product });
  }
}

/** The identity matrix of size n, with rows of the given pattern below it. */
function belowIdentity(pattern: SparsePattern, n: number): SparseMatrix {
  const rowStart = new Int32Array(n + pattern.rowStart.length).map((_, i) => (i < n ? i : n + pattern.rowStart[i - n]));
  const columns = new Int32Array(n + pattern.columns.length).map((_, k) => (k < n ? k : pattern.columns[k - n]));
  return { rowStart, columns, entries: new Float64Array(columns.length).fill(1, 0, n) };
}
