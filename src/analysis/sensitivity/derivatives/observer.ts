/** Derivatives of expressions along the solution, and the corners of abs, min, max and their like that spoil them. */
import type { CompiledFunctions } from '../../../../ad/compile/compile.js';
import { evaluateAll } from '../../../../ad/evaluate.js';
import type { Expr } from '../../../../ad/graph.js';
import { toText } from '../../../../ad/print.js';
import { sub } from '../../../../ad/sum.js';
import { fold, orderGraph } from '../../../../ad/traverse.js';
import { pointOf } from '../../../../formulations/model/values.js';
import { addProduct, magnitudes } from '../guarded-products.js';
import type { ParametricProgram } from '../program/program.js';

const CORNER_WIDTH = 1e-9;
/** A sum this small beside its terms is 0. */
const CANCELLED = 1e-13;
const LONGEST_LABEL = 60;

/** For each operator with a corner or a jump, the expression that is 0 there. Rounding also has them at integers. */
const SWITCHES = new Map<string, (operands: readonly Expr[]) => Expr>([
  ...['abs', 'sign', 'step', 'ifelse', 'floor', 'ceil'].map((name) => [name, firstOperand] as const),
  ...['min', 'max'].map((name) => [name, ([a, b]: readonly Expr[]) => sub(a, b)] as const),
]);

export function hasCorner(node: Expr): boolean {
  return node.kind === 'application' && SWITCHES.has(node.operator.name);
}

/** Whether the value itself can jump, so that a constraint's slack is no protection. */
export function hasJump(node: Expr): boolean {
  return hasCorner(node) && node.kind === 'application' && !['abs', 'min', 'max'].includes(node.operator.name);
}

function firstOperand(operands: readonly Expr[]): Expr {
  return operands[0];
}

/** Expressions linearized at a point of a program. */
class Slopes {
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

/** The corners on which a point lies, among those of some expressions. */
export class Corners {
  readonly nodes: readonly Expr[];
  private readonly switches: Slopes;

  constructor(program: ParametricProgram, rows: readonly Expr[], point: Float64Array) {
    const all = orderGraph(rows).nodes.filter(hasCorner);
    const candidates = new Slopes(program, all.map(switchOf), point);
    const sizes = candidates.sizesAlong(point);
    this.nodes = all.filter((node, k) => {
      const value = candidates.values[k];
      const isRounding = node.kind === 'application' && ['floor', 'ceil'].includes(node.operator.name);
      return Math.abs(isRounding ? value - Math.round(value) : value) <= CORNER_WIDTH * sizes[k];
    });
    this.switches = new Slopes(program, this.nodes.map(switchOf), point);
  }

  /** Those that a move in this direction crosses. */
  crossedBy(direction: Float64Array): Expr[] {
    const [rates, sizes] = [this.switches.along(direction), this.switches.sizesAlong(direction)];
    return this.nodes.filter((_, k) => !(Math.abs(rates[k]) <= CORNER_WIDTH * sizes[k]));
  }
}

function switchOf(node: Expr): Expr {
  return (node.kind === 'application' && SWITCHES.get(node.operator.name)?.(node.operands)) || node;
}

export function cornerLabel(node: Expr): string {
  const text = toText(node);
  return text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL)}...` : text;
}

/** The model's named expressions. */
export class NamedExpressions {
  readonly values: readonly number[];
  private readonly rows: readonly Expr[];
  private readonly slopes: Slopes;
  private readonly corners: Corners;

  constructor(program: ParametricProgram, point: Float64Array) {
    this.rows = program.model.expressions.map(({ expr }) => expr);
    this.values = this.rows.length > 0 ? evaluateAll(this.rows, pointOf(program.model, point)) : [];
    this.slopes = new Slopes(program, this.rows, point);
    this.corners = new Corners(program, this.rows, point);
  }

  /** NaN for an expression that is undefined, or has a corner in this direction. */
  along(direction: Float64Array): Float64Array {
    const crossed = new Set(this.corners.crossedBy(direction));
    const isSpoiled =
      crossed.size > 0
        ? fold<boolean>(this.rows, (node, operands) => crossed.has(node) || operands.includes(true))
        : [];
    const sizes = this.slopes.sizesAlong(direction);
    return this.slopes.along(direction).map((rate, i) => {
      if (isSpoiled[i] || !Number.isFinite(this.values[i])) return NaN;
      return Math.abs(rate) <= CANCELLED * sizes[i] ? 0 : rate;
    });
  }
}
