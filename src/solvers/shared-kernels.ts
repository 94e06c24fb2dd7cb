/** Compiles each list of expressions once, so that solving again with other parameters or bounds compiles nothing. */
import { compileFunctions } from '../../ad/compile/compile.js';
import { type CompiledFunctions } from '../../ad/compile/functions.js';
import type { SmoothFunctions, SparsePattern } from '../../ad/compile/functions.js';
import { isSame, type Expr, type Sym } from '../../ad/graph.js';

interface Compilation {
  readonly rows: readonly Expr[];
  readonly variables: readonly Sym[];
  readonly functions: CompiledFunctions;
  /** The parameter values that the kernels hold now. */
  loaded: ReadonlyMap<Sym, number>;
}

const MOST_KEPT_PER_MODEL = 4;
/** Keyed by the last variable, so that the kernels go when the model or the reformulation does. */
const compilations = new WeakMap<Sym, Compilation[]>();

/** Shared kernels at one set of parameter values. Solves that interleave each see their own. */
class KernelsAt implements SmoothFunctions {
  readonly variableCount: number;
  readonly rowCount: number;
  readonly isLinearRow: Uint8Array;

  constructor(
    private readonly shared: Compilation,
    private readonly parameters: ReadonlyMap<Sym, number>,
  ) {
    this.variableCount = shared.functions.variableCount;
    this.rowCount = shared.functions.rowCount;
    this.isLinearRow = shared.functions.isLinearRow;
  }

  private get functions(): CompiledFunctions {
    const { shared, parameters } = this;
    if (shared.loaded !== parameters) shared.functions.setParameters((shared.loaded = parameters));
    return shared.functions;
  }

  get jacobianPattern(): SparsePattern {
    return this.shared.functions.jacobianPattern;
  }

  get hessianPattern(): SparsePattern {
    return this.shared.functions.hessianPattern;
  }

  values(x: Float64Array, values: Float64Array): void {
    this.functions.values(x, values);
  }

  jacobian(x: Float64Array, values: Float64Array, entries: Float64Array): void {
    this.functions.jacobian(x, values, entries);
  }

  hessian(x: Float64Array, weights: Float64Array, entries: Float64Array): void {
    this.functions.hessian(x, weights, entries);
  }

  hessianVector(x: Float64Array, weights: Float64Array, direction: Float64Array, product: Float64Array): void {
    this.functions.hessianVector(x, weights, direction, product);
  }
}

function areSame(a: readonly Expr[], b: readonly Expr[]): boolean {
  return a.length === b.length && a.every((each, i) => isSame(each, b[i]));
}

export function kernelsFor(
  rows: readonly Expr[],
  variables: readonly Sym[],
  parameters: ReadonlyMap<Sym, number>,
): SmoothFunctions {
  const key = variables.at(-1);
  const kept = (key && compilations.get(key)) ?? [];
  let shared = kept.find((each) => areSame(each.variables, variables) && areSame(each.rows, rows));
  if (!shared) {
    shared = { rows, variables, functions: compileFunctions(rows, variables, { parameters }), loaded: parameters };
    if (key) compilations.set(key, [shared, ...kept].slice(0, MOST_KEPT_PER_MODEL));
  }
  return new KernelsAt(shared, parameters);
}
