import type { CompiledFunctions } from '../../../../ad/compile/functions.js';
import type { Expr } from '../../../../ad/graph.js';
import { addProduct } from '../../../linalg/products.js';
import type { ParametricProgram } from '../program/program.js';
import { magnitudes } from '../vectors.js';

/** Expressions linearized at a point of a program. */
export class Slopes {
  readonly values: Float64Array;
  private readonly functions?: CompiledFunctions;
  private readonly entries: Float64Array;

  constructor(program: ParametricProgram, rows: readonly Expr[], point: Float64Array) {
    this.functions = rows.length > 0 ? program.compile(rows) : undefined;
    this.values = new Float64Array(rows.length);
    this.entries = new Float64Array(this.functions?.jacobianPattern.columns.length ?? 0);
    this.functions?.jacobian(point, this.values, this.entries);
  }

  along(direction: Float64Array, entries = this.entries): Float64Array {
    const rates = new Float64Array(this.values.length);
    if (this.functions) addProduct(this.functions.jacobianPattern, entries, direction, rates);
    return rates;
  }

  /** The sizes of the terms that `along` sums. */
  sizesAlong(direction: Float64Array): Float64Array {
    if (!this.functions) return this.values;
    return this.along(magnitudes(direction), magnitudes(this.entries));
  }
}
