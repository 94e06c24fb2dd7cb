/**
 * Minimize f(x, p) subject to conditions g_i(x, p) <= 0 or = 0, with L = f + u'g.
 * A point z holds the n variables x and then the parameters p, and every derivative is taken in all of z.
 */
import { compileFunctions } from '../../../../ad/compile/compile.js';
import { type CompiledFunctions } from '../../../../ad/compile/functions.js';
import type { SparsePattern } from '../../../../ad/compile/functions.js';
import { evaluate } from '../../../../ad/evaluate.js';
import { ZERO, type Expr, type Sym } from '../../../../ad/graph.js';
import { linearCombination, scale } from '../../../../ad/sum.js';
import type { Model } from '../../../../formulations/model/model.js';
import { objectiveSignOf } from '../../../../formulations/model/parts.js';
import type { Parameter } from '../../../../formulations/model/types.js';
import { parameterValues } from '../../../../formulations/model/values.js';
import { addRow, addTransposedProduct } from '../../../linalg/products.js';
import { isBound, type Bound, type Condition, type HeldModel } from './conditions.js';
import { JoinedKernels, type ParametricFunctions } from './joined-kernels.js';

/** With fewer variables, one more compilation costs less than joining two at every point. */
const FEWEST_JOINED = 500;

/** The values and derivatives at a point with multipliers. */
export interface Linearization {
  readonly point: Float64Array;
  readonly multipliers: Float64Array;
  /** Negated for a maximum, like its gradient. */
  readonly objective: number;
  readonly objectiveGradient: Float64Array;
  readonly lagrangianGradient: Float64Array;
  readonly residuals: Float64Array;
  readonly jacobian: Float64Array;
  readonly hessian: Float64Array;
}

export class ParametricProgram {
  readonly model: Model;
  readonly variableCount: number;
  readonly symbols: readonly Sym[];
  /** Constraints, then bounds that hold parameters, then constant bounds. */
  readonly conditions: readonly Condition[];
  /** 1 for each condition that is an equation. */
  readonly isEquality: Uint8Array;
  /** 1 for each variable that is fixed or discrete. */
  readonly isHeld: Uint8Array;
  /** The objective as written is this times f. */
  readonly objectiveSign: 1 | -1;
  readonly objective: Expr;
  /** One row for each condition. */
  readonly jacobianPattern: SparsePattern;
  /** Row 0 is f, and row i + 1 is condition i. Constant bounds are left out. */
  private readonly functions: ParametricFunctions;
  /** The sign and the limit of each constant bound. Its variable is its one column in the Jacobian. */
  private readonly boundSigns: Int8Array;
  private readonly boundLimits: Float64Array;
  private readonly nominal: ReadonlyMap<Sym, number>;

  constructor(
    readonly held: HeldModel,
    readonly parameters: readonly Parameter[],
  ) {
    const { model, sides, bounds } = held;
    this.model = model;
    this.variableCount = model.variables.length;
    this.symbols = [...model.variables, ...parameters].map(({ symbol }) => symbol);
    this.nominal = parameterValues(model);
    this.objectiveSign = objectiveSignOf(model);
    this.objective = scale(this.objectiveSign, model.objective?.expr ?? ZERO);
    this.isHeld = new Uint8Array(this.variableCount);
    for (const { isEquality, variable } of bounds) if (isEquality) this.isHeld[variable] = 1;

    const compiled = [...sides, ...bounds.filter(({ limit }) => limit.kind !== 'constant')];
    const constantBounds = bounds.filter(({ limit }) => limit.kind === 'constant');
    this.boundSigns = new Int8Array(constantBounds.map(({ sign }) => sign));
    this.boundLimits = new Float64Array(constantBounds.map(({ limit }) => evaluate(limit)));
    this.conditions = [...compiled, ...constantBounds];
    this.isEquality = new Uint8Array(this.conditions.map(({ isEquality }) => Number(isEquality)));
    const limits = compiled.slice(sides.length).map((bound) => this.residualOf(bound));
    const isPlain = model.complements.length + model.rules.length + model.disjunctions.length === 0;
    this.functions =
      isPlain && this.variableCount >= FEWEST_JOINED
        ? new JoinedKernels(model, this.symbols, limits)
        : this.compile([this.objective, ...sides.map(({ residual }) => residual), ...limits]);
    this.jacobianPattern = withUnitRows(this.functions.jacobianPattern, constantBounds);
  }

  get hessianPattern(): SparsePattern {
    return this.functions.hessianPattern;
  }

  /** Kernels for any expressions as functions of z. */
  compile(rows: readonly Expr[]): CompiledFunctions {
    return compileFunctions(rows, this.symbols, { parameters: this.nominal });
  }

  residualOf(condition: Condition): Expr {
    if (!isBound(condition)) return condition.residual;
    const { sign, variable, limit } = condition;
    return linearCombination([sign, -sign], [this.symbols[variable], limit]);
  }

  /** z for these variables at the parameters' own values. */
  pointAt(x: ArrayLike<number>): Float64Array {
    const point = new Float64Array(this.symbols.length);
    point.set(x);
    this.parameters.forEach(({ value }, k) => (point[this.variableCount + k] = value));
    return point;
  }

  limitOf({ limit }: Bound, point: Float64Array): number {
    return limit.kind === 'constant' ? limit.value : this.valueInParameters(limit, point);
  }

  linearize(point: Float64Array, multipliers: Float64Array): Linearization {
    const { functions, jacobianPattern } = this;
    const values = new Float64Array(this.conditions.length + 1);
    const jacobian = new Float64Array(jacobianPattern.columns.length);
    functions.jacobian(point, values, jacobian);
    this.writeConstantBounds(point, values, jacobian);
    const objectiveGradient = new Float64Array(point.length);
    addRow(functions.jacobianPattern, jacobian, 0, 1, objectiveGradient);
    const lagrangianGradient = objectiveGradient.slice();
    addTransposedProduct(jacobianPattern, jacobian, multipliers, lagrangianGradient);
    const hessian = this.hessian(point, multipliers);
    const [objective, residuals] = [values[0], values.subarray(1)];
    return { point, multipliers, objective, objectiveGradient, lagrangianGradient, residuals, jacobian, hessian };
  }

  /** The entries of the Hessian of L. */
  hessian(point: Float64Array, multipliers: Float64Array): Float64Array {
    const entries = new Float64Array(this.hessianPattern.columns.length);
    this.functions.hessian(point, this.weights(multipliers), entries);
    return entries;
  }

  /** The Hessian of L times a direction, without the matrix. */
  hessianVector({ point, multipliers }: Linearization, direction: Float64Array): Float64Array {
    const product = new Float64Array(point.length);
    this.functions.hessianVector(point, this.weights(multipliers), direction, product);
    return product;
  }

  isLinear(condition: number): boolean {
    return this.functions.isLinearRow[condition + 1] !== 0;
  }

  /** The largest derivative of a condition in a variable that can move. */
  gradientSize({ jacobian }: Linearization, condition: number): number {
    const { rowStart, columns } = this.jacobianPattern;
    let largest = 0;
    for (let k = rowStart[condition]; k < rowStart[condition + 1]; k++) {
      if (this.isMovable(columns[k])) largest = Math.max(largest, Math.abs(jacobian[k]));
    }
    return largest;
  }

  isMovable(column: number): boolean {
    return column < this.variableCount && !this.isHeld[column];
  }

  /** Whether a condition holds any variable that can move. */
  hasMovable(condition: number): boolean {
    const { rowStart, columns } = this.jacobianPattern;
    for (let k = rowStart[condition]; k < rowStart[condition + 1]; k++) if (this.isMovable(columns[k])) return true;
    return false;
  }

  /** Whether a condition is the one that holds a fixed or discrete variable. */
  holdsVariable(condition: number): boolean {
    const found = this.conditions[condition];
    return found.isEquality && isBound(found);
  }

  private writeConstantBounds(point: Float64Array, values: Float64Array, jacobian: Float64Array): void {
    const { boundSigns, boundLimits } = this;
    const { rowStart, columns } = this.jacobianPattern;
    for (let k = 0, row = this.functions.rowCount; k < boundSigns.length; k++, row++) {
      values[row] = boundSigns[k] * (point[columns[rowStart[row - 1]]] - boundLimits[k]);
      jacobian[rowStart[row - 1]] = boundSigns[k];
    }
  }

  private valueInParameters(expr: Expr, point: Float64Array): number {
    return evaluate(expr, (symbol) => {
      const place = this.symbols.indexOf(symbol, this.variableCount);
      return place < 0 ? this.nominal.get(symbol) : point[place];
    });
  }

  private weights(multipliers: Float64Array): Float64Array {
    const weights = new Float64Array(this.functions.rowCount).fill(1);
    weights.set(multipliers.subarray(0, weights.length - 1), 1);
    return weights;
  }
}

/** The rows after the first, and then one entry for each bound. The first row's entries keep their slots. */
function withUnitRows({ rowStart, columns }: SparsePattern, bounds: readonly Bound[]): SparsePattern {
  const starts = new Int32Array(rowStart.length - 1 + bounds.length);
  const all = new Int32Array(columns.length + bounds.length);
  starts.set(rowStart.subarray(1));
  all.set(columns);
  bounds.forEach(({ variable }, k) => {
    all[columns.length + k] = variable;
    starts[rowStart.length - 1 + k] = columns.length + k + 1;
  });
  return { rowStart: starts, columns: all };
}
