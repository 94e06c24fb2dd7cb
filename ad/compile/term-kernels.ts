import type { AdditiveGraph } from '../additive.js';
import { evaluateAll, type Assignment } from '../evaluate.js';
import type { Expr, Operand } from '../graph.js';
import type { CompiledFunctions, SparsePattern } from './functions.js';
import { GroupKernels, type KernelBackend, type Positions } from './group-kernels.js';
import { assemblePattern } from './pattern.js';
import { groupByShape, type RowTerm } from './shapes.js';
import type { Kernel } from './steps.js';

/** Numbers and expressions of parameters, with the array that holds their current values. */
class CoefficientTable {
  private readonly places: number[] = [];
  private readonly formulas: Expr[] = [];

  constructor(
    entries: readonly Operand[],
    readonly values: Float64Array = new Float64Array(entries.length),
  ) {
    entries.forEach((entry, place) => {
      if (typeof entry === 'number') values[place] = entry;
      else if (entry.kind === 'constant') values[place] = entry.value;
      else {
        this.places.push(place);
        this.formulas.push(entry);
      }
    });
  }

  update(parameters: Assignment<number>): void {
    evaluateAll(this.formulas, parameters).forEach((value, i) => (this.values[this.places[i]] = value));
  }
}

/** The kernels that fill a sparse matrix, and the slots of the entries that were given ahead of theirs. */
interface MatrixKernels {
  readonly pattern: SparsePattern;
  readonly leadingSlots: Int32Array;
  readonly kernels: readonly Kernel[];
  /** Those of each kernel. */
  readonly slots: readonly Int32Array[];
}

/** Whether a weight of 0 may have met an undefined derivative. */
function mayBeSpoilt(weights: Float64Array, entries: Float64Array): boolean {
  let row = 0;
  while (row < weights.length && weights[row] !== 0) row++;
  if (row === weights.length) return false;
  for (let k = 0; k < entries.length; k++) if (Number.isNaN(entries[k])) return true;
  return false;
}

/** Expressions as float64 kernels: a sparse affine part, plus one loop for each shape of nonlinear term. */
export class TermKernels implements CompiledFunctions {
  readonly variableCount: number;
  readonly rowCount: number;
  readonly isLinearRow: Uint8Array;
  private readonly linearStart: Int32Array;
  private readonly linearColumns: Int32Array;
  private readonly linear: CoefficientTable;
  private readonly offsets: CoefficientTable;
  private readonly groups: GroupKernels[];
  private readonly tables: CoefficientTable[];
  // Each kind of derivative is compiled when it is first used.
  private valueKernels?: Kernel[];
  private jacobianKernels?: MatrixKernels;
  private hessianKernels?: MatrixKernels;
  private guardedKernels?: Kernel[];
  private productKernels?: Kernel[];
  /** The Jacobian of the affine part, in the full pattern. */
  private linearEntries?: Float64Array;

  constructor(source: AdditiveGraph, variableCount: number, backend: KernelBackend) {
    const rows = source.graph.roots;
    this.variableCount = variableCount;
    this.rowCount = rows.length;
    this.isLinearRow = new Uint8Array(rows.length).fill(1);
    this.linearStart = new Int32Array(rows.length + 1);
    const columns: number[] = [];
    const coefficients: Expr[] = [];
    const nonlinear: RowTerm[] = [];
    const offsets = rows.map((_, row) => {
      const { offset, terms } = source.split(row);
      for (const { coefficient, position } of terms) {
        if (source.variableIndex[position] >= 0) {
          columns.push(source.variableIndex[position]);
          coefficients.push(coefficient);
        } else {
          nonlinear.push({ coefficient, position, row });
          this.isLinearRow[row] = 0;
        }
      }
      this.linearStart[row + 1] = columns.length;
      return offset;
    });
    this.linearColumns = Int32Array.from(columns);
    this.linear = new CoefficientTable(coefficients);
    this.offsets = new CoefficientTable(offsets);
    this.groups = groupByShape(source, nonlinear).map((group) => new GroupKernels(group, backend));
    const groupTables = this.groups.map(({ group, data }) => new CoefficientTable(group.coefficientTable, data));
    this.tables = [this.linear, this.offsets, ...groupTables];
  }

  setParameters(parameters: Assignment<number>): void {
    for (const table of this.tables) table.update(parameters);
    this.linearEntries = undefined;
  }

  get jacobianPattern(): SparsePattern {
    return this.compileJacobian().pattern;
  }

  get hessianPattern(): SparsePattern {
    return this.compileHessian().pattern;
  }

  values(x: Float64Array, values: Float64Array): void {
    this.affineValues(x, values);
    this.valueKernels ??= this.groups.map((group) => group.values());
    for (const kernel of this.valueKernels) kernel(x, x, x, values, values);
  }

  jacobian(x: Float64Array, values: Float64Array, entries: Float64Array): void {
    this.affineValues(x, values);
    entries.set((this.linearEntries ??= this.scatterLinear()));
    for (const kernel of this.compileJacobian().kernels) kernel(x, x, x, values, entries);
  }

  hessian(x: Float64Array, weights: Float64Array, entries: Float64Array): void {
    const { pattern, kernels, slots } = this.compileHessian();
    entries.fill(0, 0, pattern.columns.length);
    for (const kernel of kernels) kernel(x, weights, x, entries, entries);
    if (!mayBeSpoilt(weights, entries)) return;
    entries.fill(0, 0, pattern.columns.length);
    this.guardedKernels ??= this.groups.map((group, i) => group.guardedHessian(slots[i]));
    for (const kernel of this.guardedKernels) kernel(x, weights, x, entries, entries);
  }

  hessianVector(x: Float64Array, weights: Float64Array, direction: Float64Array, product: Float64Array): void {
    product.fill(0, 0, this.variableCount);
    this.productKernels ??= this.groups.map((group) => group.hessianVector());
    for (const kernel of this.productKernels) kernel(x, weights, direction, product, product);
  }

  private affineValues(x: Float64Array, values: Float64Array): void {
    const { linearStart, linearColumns, rowCount } = this;
    const coefficients = this.linear.values;
    const offsets = this.offsets.values;
    for (let row = 0, k = 0; row < rowCount; row++) {
      let total = 0;
      for (const end = linearStart[row + 1]; k < end; k++) total += coefficients[k] * x[linearColumns[k]];
      values[row] = total + offsets[row];
    }
  }

  private scatterLinear(): Float64Array {
    const { pattern, leadingSlots } = this.compileJacobian();
    const entries = new Float64Array(pattern.columns.length);
    leadingSlots.forEach((slot, k) => (entries[slot] = this.linear.values[k]));
    return entries;
  }

  private compileJacobian(): MatrixKernels {
    if (this.jacobianKernels) return this.jacobianKernels;
    const rows: number[] = [];
    for (let row = 0; row < this.rowCount; row++) while (rows.length < this.linearStart[row + 1]) rows.push(row);
    const linear = { rows, columns: Array.from(this.linearColumns) };
    return (this.jacobianKernels = this.compileMatrix('jacobian', linear));
  }

  private compileHessian(): MatrixKernels {
    return (this.hessianKernels ??= this.compileMatrix('hessian', { rows: [], columns: [] }));
  }

  private compileMatrix(matrix: 'jacobian' | 'hessian', positions: Positions): MatrixKernels {
    const starts = [positions.rows.length];
    for (const group of this.groups) {
      if (matrix === 'jacobian') group.appendJacobianPositions(positions);
      else group.appendHessianPositions(positions);
      starts.push(positions.rows.length);
    }
    const rowCount = matrix === 'jacobian' ? this.rowCount : this.variableCount;
    const { pattern, slots } = assemblePattern(rowCount, this.variableCount, positions.rows, positions.columns);
    const own = this.groups.map((_, i) => slots.subarray(starts[i], starts[i + 1]));
    const kernels = this.groups.map((group, i) => group[matrix](own[i]));
    return { pattern, leadingSlots: slots.subarray(0, starts[0]), kernels, slots: own };
  }
}
