/** The numbers of positive, negative and zero eigenvalues. */
export interface Inertia {
  readonly positive: number;
  readonly negative: number;
  readonly zero: number;
}

/**
 * The lower triangle of a symmetric matrix as triplets (rows[k] >= columns[k]), in any order.
 * Entries at the same position add up, so blocks can be laid over one another.
 */
export interface SymmetricPattern {
  readonly size: number;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
}

/** A pivoting LDL' factorization for one pattern: analysed once, then factored for any number of values. */
export interface SymmetricFactorization {
  /** Factors the matrix whose k-th triplet has `values[k]`. A singular matrix is no error: `zero` is then positive. */
  factor(values: Float64Array): Inertia;
  /** Overwrites the right-hand side with the solution. Components along zero pivots are set to 0. */
  solve(rightHandSide: Float64Array): void;
  /** Pivots more strictly from the next `factor` on. False when it is already as strict as it gets. */
  improveStability(): boolean;
  /** Goes back to the usual pivoting. */
  resetStability(): void;
}
