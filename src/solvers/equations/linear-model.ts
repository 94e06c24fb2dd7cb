/** F + J d, in scaled rows and scaled free variables, and the sparse solves with it. */
import type { SparsePattern } from '../../../ad/compile/functions.js';
import { assemblePattern } from '../../../ad/compile/pattern.js';
import { analyzeSymmetric } from '../../linalg/factorize.js';
import { multiply, multiplyTransposed, rowIndices } from '../../linalg/products.js';
import { IterativeRefinement, multiplyTriplets } from '../../linalg/refinement.js';
import { SparseLu } from '../../linalg/sparse-lu.js';
import type { SymmetricFactorization, SymmetricPattern } from '../../linalg/symmetric.js';
import { axpy, norm2, normInf } from '../../linalg/vectors.js';
import type { Residuals } from './residuals.js';
import type { EquationSystem } from './system.js';

/** Gives the d that takes the given residuals to 0, or as near as it can. */
export type StepFor = (residuals: Float64Array) => Float64Array;

/** Stands in for no damping where J is singular or not square. */
const LEAST_DAMPING = 1e-14;
/** A Newton step this much longer than the residual shows a Jacobian that is singular but for rounding. */
const LARGEST_AMPLIFICATION = 1e10;
const STEP_ACCURACY = 1e-9;

/** The pattern of J for one list of rows, with the orderings that its factorizations have made. */
class Structure {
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

/** Makes the linear models of one system, at the point where it was last differentiated. */
export class Linearizer {
  /** The variable of each column. */
  readonly free: Int32Array;
  private readonly columnOf: Int32Array;
  private structure?: Structure;

  constructor(private readonly system: EquationSystem) {
    const { lower, upper } = system;
    this.free = Int32Array.from(lower.keys()).filter((j) => lower[j] < upper[j]);
    this.columnOf = new Int32Array(lower.length).fill(-1);
    this.free.forEach((j, column) => (this.columnOf[j] = column));
  }

  linearize({ rows, slopes, values }: Residuals): LinearModel {
    const { columnOf, system } = this;
    const { rowStart, columns } = system.functions.jacobianPattern;
    const { rowUnits, variableUnits } = system.scaling;
    const structure = this.structureFor(rows);
    const entries = new Float64Array(structure.pattern.columns.length);
    for (let k = 0, next = 0; k < rows.length; k++) {
      if (rows[k] < 0) continue;
      const factor = slopes[k] / rowUnits[rows[k]];
      for (let p = rowStart[rows[k]]; p < rowStart[rows[k] + 1]; p++) {
        const j = columns[p];
        if (columnOf[j] >= 0) entries[structure.slots[next++]] += factor * system.entries[p] * variableUnits[j];
      }
    }
    return new LinearModel(structure, entries, Float64Array.from(values));
  }

  /** The gradient of a scaled row, as columns and slopes. */
  slopesOf(row: number): [column: number, slope: number][] {
    const { functions, scaling, entries } = this.system;
    const { rowStart, columns } = functions.jacobianPattern;
    const slopes: [number, number][] = [];
    for (let p = rowStart[row]; p < rowStart[row + 1]; p++) {
      const j = columns[p];
      if (this.columnOf[j] >= 0)
        slopes.push([this.columnOf[j], (entries[p] * scaling.variableUnits[j]) / scaling.rowUnits[row]]);
    }
    return slopes;
  }

  /** The change of a scaled row along a step, to first order. */
  slopeAlong(row: number, step: Float64Array): number {
    return this.slopesOf(row).reduce((total, [column, slope]) => total + slope * step[column], 0);
  }

  private structureFor(rows: readonly number[]): Structure {
    const known = this.structure;
    if (known?.rows.length === rows.length && known.rows.every((row, k) => row === rows[k])) return known;
    return (this.structure = new Structure(
      rows,
      this.system.functions.jacobianPattern,
      this.columnOf,
      this.free.length,
    ));
  }
}
