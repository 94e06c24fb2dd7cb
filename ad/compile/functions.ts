import type { Assignment } from '../evaluate.js';

/** Compressed sparse rows: row i has the columns `columns[rowStart[i] .. rowStart[i + 1])`, ascending. */
export interface SparsePattern {
  readonly rowStart: Int32Array;
  readonly columns: Int32Array;
}

/**
 * A map f from R^n to R^m with exact sparse derivatives. Calls write into the caller's arrays and allocate nothing.
 * Outside a function's domain the results are NaN or infinite; nothing is thrown.
 */
export interface SmoothFunctions {
  readonly variableCount: number;
  readonly rowCount: number;
  /** m rows by n columns. */
  readonly jacobianPattern: SparsePattern;
  /** n rows; the lower triangle only (column <= row). */
  readonly hessianPattern: SparsePattern;
  /** 1 for each row that is affine in the variables. */
  readonly isLinearRow: Uint8Array;
  values(x: Float64Array, values: Float64Array): void;
  /** The values and the Jacobian's entries, in one pass. */
  jacobian(x: Float64Array, values: Float64Array, entries: Float64Array): void;
  /** The entries of the Hessian of sum_i weights[i] f_i. A row of weight 0 may be undefined. */
  hessian(x: Float64Array, weights: Float64Array, entries: Float64Array): void;
  /** That Hessian times `direction`, without forming it. */
  hessianVector(x: Float64Array, weights: Float64Array, direction: Float64Array, product: Float64Array): void;
}

/** Compiled expressions, in which parameters stay symbolic. */
export interface CompiledFunctions extends SmoothFunctions {
  /** Changes the parameters' values without compiling again. */
  setParameters(parameters: Assignment<number>): void;
}
