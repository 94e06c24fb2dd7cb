/** F + J d, in scaled rows and scaled free variables, and the sparse solves with it. */
import type { SparsePattern } from '../../../ad/compile/functions.js';
import { assemblePattern } from '../../../ad/compile/pattern.js';
import { analyzeSymmetric } from '../../linalg/factorize.js';
import { multiply, multiplyTransposed, rowIndices } from '../../linalg/products.js';
import { IterativeRefinement, multiplyTriplets } from '../../linalg/refinement.js';
import { SparseLu } from '../../linalg/sparse-lu.js';
import type { SymmetricFactorization, SymmetricPattern } from '../../linalg/symmetric.js';
import { axpy, norm2, normInf } from '../../linalg/vectors.js';

/** Gives the d that takes the given residuals to 0, or as near as it can. */
export type StepFor = (residuals: Float64Array) => Float64Array;

/** Stands in for no damping where J is singular or not square. */
const LEAST_DAMPING = 1e-14;
/** A Newton step this much longer than the residual shows a Jacobian that is singular but for rounding. */
const LARGEST_AMPLIFICATION = 1e10;
const STEP_ACCURACY = 1e-9;

/** The pattern of J for one list of rows, with the orderings that its factorizations have made. */
export class Structure {
  readonly pattern: SparsePattern;
  readonly slots: Int32Array;
  private lu?: SparseLu;
  private augmented?: { pattern: SymmetricPattern; factorization: SymmetricFactorization };

  constructor(
    readonly rows: readonly number[],
    source: SparsePattern,
    columnOf: Int32Array,
    readonly columnCount: number,
  ) {
    const [targetRows, targetColumns]: number[][] = [[], []];
    rows.forEach((row, k) => {
      if (row < 0) return;
      for (let p = source.rowStart[row]; p < source.rowStart[row + 1]; p++) {
        if (columnOf[source.columns[p]] < 0) continue;
        targetRows.push(k >> 1);
        targetColumns.push(columnOf[source.columns[p]]);
      }
    });
    ({ pattern: this.pattern, slots: this.slots } = assemblePattern(
      rows.length / 2,
      columnCount,
      targetRows,
      targetColumns,
    ));
  }

  get square(): SparseLu {
    return (this.lu ??= new SparseLu(this.pattern));
  }

  /** [-I J'; J I]: the entries of J, then the diagonal. */
  get saddle(): { pattern: SymmetricPattern; factorization: SymmetricFactorization } {
    if (this.augmented) return this.augmented;
    const size = this.columnCount + this.rows.length / 2;
    const diagonal = Array.from({ length: size }, (_, i) => i);
    const pattern = {
      size,
      rows: Int32Array.from([...rowIndices(this.pattern).map((i) => i + this.columnCount), ...diagonal]),
      columns: Int32Array.from([...this.pattern.columns, ...diagonal]),
    };
    return (this.augmented = { pattern, factorization: analyzeSymmetric(pattern) });
  }
}

/** A later model of the same rows takes over the factorizations, so use each before making the next. */
export class LinearModel {
  constructor(
    private readonly structure: Structure,
    private readonly entries: Float64Array,
    readonly residuals: Float64Array,
  ) {}

  /** J d. */
  times(step: Float64Array): Float64Array {
    const product = new Float64Array(this.residuals.length);
    multiply(this.structure.pattern, this.entries, step, product);
    return product;
  }

  /** |F + J d|. */
  predictedNorm(step: Float64Array): number {
    const predicted = this.times(step);
    axpy(1, this.residuals, predicted);
    return norm2(predicted);
  }

  /** J'F, the gradient of |F|^2 / 2. */
  gradient(): Float64Array {
    const gradient = new Float64Array(this.structure.columnCount);
    multiplyTransposed(this.structure.pattern, this.entries, this.residuals, gradient);
    return gradient;
  }

  newtonStep(): Float64Array {
    return this.newton()(this.residuals);
  }

  /** By LU where J is square and regular; else the shortest least-squares step. */
  newton(): StepFor {
    const { structure, residuals } = this;
    if (residuals.length === structure.columnCount && structure.square.factor(this.entries) === 'regular') {
      const stepFor: StepFor = (given) => {
        const step = given.map((value) => -value);
        structure.square.solve(step);
        return step;
      };
      if (normInf(stepFor(residuals)) <= LARGEST_AMPLIFICATION * normInf(residuals)) return stepFor;
    }
    return this.damped(LEAST_DAMPING);
  }

  /**
   * Minimizes |F + J d|^2 + damping |d|^2 over the columns that are not held. With c = sqrt(damping) it solves
   * [-cI J'; J cI] [d; r] = [0; -F], which has the condition of J and not of J'J, and no fill from dense rows.
   */
  damped(damping: number, isHeld?: Uint8Array): StepFor {
    const { columnCount, pattern: jacobian } = this.structure;
    const { pattern, factorization } = this.structure.saddle;
    const count = this.entries.length;
    const shift = Math.sqrt(Math.max(damping, LEAST_DAMPING));
    const values = new Float64Array(count + pattern.size).fill(shift).fill(-shift, count, count + columnCount);
    for (let p = 0; p < count; p++) values[p] = isHeld?.[jacobian.columns[p]] ? 0 : this.entries[p];
    factorization.factor(values);
    const refinement = new IterativeRefinement(pattern.size);
    const system = {
      multiply: (x: Float64Array, product: Float64Array) => multiplyTriplets(pattern, values, x, product),
      solve: (b: Float64Array) => factorization.solve(b),
    };
    return (residuals) => {
      const [b, solution] = [new Float64Array(pattern.size), new Float64Array(pattern.size)];
      residuals.forEach((value, i) => (b[columnCount + i] = -value));
      while (refinement.solve(system, b, solution) > STEP_ACCURACY && factorization.improveStability()) {
        factorization.factor(values);
      }
      return solution.slice(0, columnCount);
    };
  }
}
