import type { SmoothFunctions } from '../../../../ad/compile/functions.js';
import { analyzeSymmetric } from '../../../linalg/factorize.js';
import type { Inertia, SymmetricFactorization, SymmetricPattern } from '../../../linalg/symmetric.js';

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
  readonly factorization: SymmetricFactorization;
  private readonly variableCount: number;
  private readonly values: Float64Array;
  private readonly pattern: SymmetricPattern;

  constructor(functions: SmoothFunctions) {
    this.variableCount = functions.variableCount;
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

  /** Adds [H J'; J 0] times `vector` to `sum`. In both, the part for the rows begins at `firstRow`. */
  addProduct(vector: Float64Array, firstRow: number, sum: Float64Array): void {
    const { rows, columns, size } = this.pattern;
    const { values } = this;
    const jacobianStart = this.hessian.length;
    for (let k = 0; k < jacobianStart; k++) {
      sum[rows[k]] += values[k] * vector[columns[k]];
      if (rows[k] !== columns[k]) sum[columns[k]] += values[k] * vector[rows[k]];
    }
    const shift = firstRow - this.variableCount;
    for (let k = jacobianStart, end = values.length - size; k < end; k++) {
      sum[rows[k] + shift] += values[k] * vector[columns[k]];
      sum[columns[k]] += values[k] * vector[rows[k] + shift];
    }
  }
}
