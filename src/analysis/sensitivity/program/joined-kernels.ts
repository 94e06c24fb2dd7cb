/**
 * Derivatives in the variables and the parameters without a second compilation of the whole model. The solver's own
 * kernels give those in the variables alone. The others come from the few terms that hold a parameter.
 */
import { compileFunctions } from '../../../../ad/compile/compile.js';
import type { SmoothFunctions, SparsePattern } from '../../../../ad/compile/functions.js';
import type { Expr, Sym } from '../../../../ad/graph.js';
import type { Model } from '../../../../formulations/model/model.js';
import { parameterValues } from '../../../../formulations/model/values.js';
import { addSymmetricProduct } from '../../../linalg/products.js';
import { programOf, type ModelProgram } from '../../../solvers/model-program.js';
import { parametricParts } from './parametric-parts.js';

export type ParametricFunctions = Omit<SmoothFunctions, 'values' | 'variableCount'>;

/** sign (the solver's row - limit). */
interface Source {
  readonly row: number;
  readonly sign: 1 | -1;
  readonly limit: number;
}

/** The rows are the objective to minimize, the sides of the constraints, and the residuals of some bounds. */
export class JoinedKernels implements ParametricFunctions {
  readonly rowCount: number;
  readonly isLinearRow: Uint8Array;
  readonly jacobianPattern: SparsePattern;
  readonly hessianPattern: SparsePattern;
  private readonly sources: readonly Source[];
  private readonly parametric: SmoothFunctions;
  /** What each row of `parametric` is multiplied by. */
  private readonly factors: Float64Array;
  /** The solver's kernels, at these values of the parameters. */
  private plain: SmoothFunctions;
  private loaded: ReadonlyMap<Sym, number>;
  /** The slot of each entry of the Jacobian among the solver's entries followed by the parametric ones. */
  private readonly slots: number[] = [];
  private readonly scratch: Record<'values' | 'jacobian' | 'hessian', Float64Array>;

  /** `symbols` are the model's variables, and then the parameters to differentiate by. */
  constructor(
    private readonly model: Model,
    private readonly symbols: readonly Sym[],
    bounds: readonly Expr[],
  ) {
    const program = programOf(model);
    this.plain = program.functions;
    this.loaded = parameterValues(model);
    this.sources = sourcesOf(program);
    const parts = parametricParts(model, symbols.slice(model.variables.length));
    const rows = [...parts.map(({ expr }) => expr), ...bounds];
    this.factors = new Float64Array(rows.length).fill(1);
    this.factors.set(parts.map(({ factor }) => factor));
    this.parametric = compileFunctions(rows, symbols, { parameters: this.loaded });
    this.rowCount = rows.length;
    this.isLinearRow = this.parametric.isLinearRow.slice();
    this.sources.forEach(({ row }, i) => (this.isLinearRow[i] &= this.plain.isLinearRow[row]));
    this.jacobianPattern = this.joinJacobians();
    this.hessianPattern = this.joinHessians();
    this.scratch = {
      values: new Float64Array(this.plain.rowCount),
      jacobian: new Float64Array(this.plainEntries + this.parametric.jacobianPattern.columns.length),
      hessian: new Float64Array(this.parametric.hessianPattern.columns.length),
    };
  }

  jacobian(point: Float64Array, values: Float64Array, entries: Float64Array): void {
    const { scratch, slots, sources, factors, plainEntries } = this;
    const { rowStart } = this.jacobianPattern;
    this.plainAt(point).jacobian(this.variablesOf(point), scratch.values, scratch.jacobian);
    this.parametric.jacobian(point, values, scratch.jacobian.subarray(plainEntries));
    for (let k = 0; k < slots.length; k++) entries[k] = scratch.jacobian[slots[k]];
    for (let i = 0; i < sources.length; i++) {
      const { row, sign, limit } = sources[i];
      values[i] = sign * (scratch.values[row] - limit);
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) entries[k] *= slots[k] < plainEntries ? sign : factors[i];
    }
  }

  hessian(point: Float64Array, weights: Float64Array, entries: Float64Array): void {
    const n = this.plain.variableCount;
    this.plainAt(point).hessian(this.variablesOf(point), this.plainWeights(weights), entries);
    this.parametric.hessian(point, this.parametricWeights(weights), this.scratch.hessian);
    entries.set(
      this.scratch.hessian.subarray(this.parametric.hessianPattern.rowStart[n]),
      this.hessianPattern.rowStart[n],
    );
  }

  hessianVector(point: Float64Array, weights: Float64Array, direction: Float64Array, product: Float64Array): void {
    const { parametric, scratch } = this;
    const [x, along, result] = [point, direction, product.fill(0)].map((each) => this.variablesOf(each));
    this.plainAt(point).hessianVector(x, this.plainWeights(weights), along, result);
    parametric.hessian(point, this.parametricWeights(weights), scratch.hessian);
    scratch.hessian.fill(0, 0, parametric.hessianPattern.rowStart[x.length]);
    addSymmetricProduct(parametric.hessianPattern, scratch.hessian, direction, product);
  }

  private get plainEntries(): number {
    return this.plain.jacobianPattern.columns.length;
  }

  private variablesOf(point: Float64Array): Float64Array {
    return point.subarray(0, this.plain.variableCount);
  }

  private plainAt(point: Float64Array): SmoothFunctions {
    const n = this.plain.variableCount;
    const given = this.symbols.slice(n).map((symbol, k): [Sym, number] => [symbol, point[n + k]]);
    if (given.every(([symbol, value]) => this.loaded.get(symbol) === value)) return this.plain;
    this.loaded = new Map([...this.loaded, ...given]);
    const parameters = this.model.parameters.map((each) => ({
      ...each,
      value: this.loaded.get(each.symbol) ?? each.value,
    }));
    return (this.plain = programOf(this.model.copy({ parameters })).functions);
  }

  private plainWeights(weights: Float64Array): Float64Array {
    const joined = new Float64Array(this.plain.rowCount);
    for (let i = 0; i < this.sources.length; i++) joined[this.sources[i].row] += this.sources[i].sign * weights[i];
    return joined;
  }

  private parametricWeights(weights: Float64Array): Float64Array {
    const scaled = this.factors.slice();
    for (let i = 0; i < scaled.length; i++) scaled[i] *= weights[i];
    return scaled;
  }

  private joinJacobians(): SparsePattern {
    const { sources, slots, plainEntries } = this;
    const [first, second] = [this.plain.jacobianPattern, this.parametric.jacobianPattern];
    const rowStart = new Int32Array(this.rowCount + 1);
    // A range uses its row twice.
    const columns = new Int32Array(plainEntries * 2 + second.columns.length);
    const n = this.plain.variableCount;
    for (let i = 0; i < this.rowCount; i++) {
      const isJoined = i < sources.length;
      if (isJoined) {
        const { row } = sources[i];
        for (let k = first.rowStart[row]; k < first.rowStart[row + 1]; k++)
          columns[slots.push(k) - 1] = first.columns[k];
      }
      for (let k = second.rowStart[i]; k < second.rowStart[i + 1]; k++) {
        if (!isJoined || second.columns[k] >= n) columns[slots.push(plainEntries + k) - 1] = second.columns[k];
      }
      rowStart[i + 1] = slots.length;
    }
    return { rowStart, columns: columns.subarray(0, slots.length) };
  }

  /** In the lower triangle, an entry in a parameter lies in that parameter's row. */
  private joinHessians(): SparsePattern {
    const n = this.plain.variableCount;
    const [first, second] = [this.plain.hessianPattern, this.parametric.hessianPattern];
    const shift = first.columns.length - second.rowStart[n];
    const rowStart = second.rowStart.map((start, row) => (row < n ? first.rowStart[row] : start + shift));
    const columns = new Int32Array(second.columns.length + shift);
    columns.set(first.columns);
    columns.set(second.columns.subarray(second.rowStart[n]), first.columns.length);
    return { rowStart, columns };
  }
}

function sourcesOf({ rows }: ModelProgram): Source[] {
  const sources: Source[] = [{ row: rows.length, sign: 1, limit: 0 }];
  rows.forEach(({ lower, upper, lowerName, upperName }, row) => {
    if (lowerName !== undefined) sources.push({ row, sign: -1, limit: lower });
    if (upperName !== undefined) sources.push({ row, sign: 1, limit: upper });
  });
  return sources;
}
