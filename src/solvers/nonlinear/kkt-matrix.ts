import type { SmoothFunctions } from '../../../ad/compile/functions.js';
import { analyzeSymmetric } from '../../linalg/factorize.js';
import type { Inertia, SymmetricFactorization, SymmetricPattern } from '../../linalg/symmetric.js';

/** The Hessian's entries, then the Jacobian's without the objective's row, then the whole diagonal. */
function kktPattern({ variableCount, rowCount, hessianPattern, jacobianPattern }: SmoothFunctions): SymmetricPattern {
  const size = variableCount + rowCount - 1;
  const jacobianStart = hessianPattern.columns.length;
  const diagonalStart = jacobianStart + jacobianPattern.rowStart[rowCount - 1];
  const rows = new Int32Array(diagonalStart + size);
  const columns = new Int32Array(diagonalStart + size);
  columns.set(hessianPattern.columns);
  columns.set(jacobianPattern.columns.subarray(0, diagonalStart - jacobianStart), jacobianStart);
  for (let j = 0; j < variableCount; j++) rows.fill(j, hessianPattern.rowStart[j], hessianPattern.rowStart[j + 1]);
  for (let i = 0; i < rowCount - 1; i++) {
    const { rowStart } = jacobianPattern;
    rows.fill(variableCount + i, jacobianStart + rowStart[i], jacobianStart + rowStart[i + 1]);
  }
  for (let p = 0; p < size; p++) rows[diagonalStart + p] = columns[diagonalStart + p] = p;
  return { size, rows, columns };
}

/** The matrix [H J'; J 0] plus a diagonal. Its pattern depends on the functions alone, so it is analysed once. */
export class KktMatrix {
  readonly hessian: Float64Array;
  readonly jacobian: Float64Array;
  readonly diagonal: Float64Array;
  private readonly values: Float64Array;
  private readonly pattern: SymmetricPattern;
  private factorization: SymmetricFactorization;
  private isStricter = false;

  constructor(functions: SmoothFunctions) {
    this.pattern = kktPattern(functions);
    this.factorization = analyzeSymmetric(this.pattern);
    this.values = new Float64Array(this.pattern.rows.length);
    const jacobianStart = functions.hessianPattern.columns.length;
    const diagonalStart = this.values.length - this.pattern.size;
    this.hessian = this.values.subarray(0, jacobianStart);
    this.jacobian = this.values.subarray(jacobianStart, diagonalStart);
    this.diagonal = this.values.subarray(diagonalStart);
  }

  factor(): Inertia {
    return this.factorization.factor(this.values);
  }

  solve(rightHandSide: Float64Array): void {
    this.factorization.solve(rightHandSide);
  }

  improveStability(): boolean {
    this.isStricter = true;
    return this.factorization.improveStability();
  }

  /** Goes back to the usual pivoting, so that one hard solve does not slow down all later ones. */
  resetStability(): void {
    if (this.isStricter) this.factorization = analyzeSymmetric(this.pattern);
    this.isStricter = false;
  }

  /** Subtracts H u + J' v from `top` and J u from `bottom`. */
  subtractProduct(u: Float64Array, v: Float64Array, top: Float64Array, bottom: Float64Array): void {
    const { rows, columns, size } = this.pattern;
    const { values } = this;
    const variableCount = size - v.length;
    const jacobianStart = this.hessian.length;
    for (let k = 0; k < jacobianStart; k++) {
      top[rows[k]] -= values[k] * u[columns[k]];
      if (rows[k] !== columns[k]) top[columns[k]] -= values[k] * u[rows[k]];
    }
    for (let k = jacobianStart, end = values.length - size; k < end; k++) {
      const i = rows[k] - variableCount;
      bottom[i] -= values[k] * u[columns[k]];
      top[columns[k]] -= values[k] * v[i];
    }
  }
}
