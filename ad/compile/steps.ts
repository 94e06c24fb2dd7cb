/** Lowers expressions to a straight line of small steps, which the source generator and the tape both run. */
import type { Expr, Operator, Sum, Sym } from '../graph.js';
import { OPERATORS } from '../operators.js';
import { foldNodes, orderGraph } from '../traverse.js';

/** Arrays that a kernel reads or adds to, at a position given by a column of the instance's index record. */
export type InputArray = 'x' | 'weights' | 'direction';
export type OutputArray = 'first' | 'second';

/** `data` is read directly: the column is a place in the instance's data record. */
export interface Load {
  readonly array: InputArray | 'data';
  readonly column: number;
}

export interface Store {
  readonly array: OutputArray;
  readonly column: number;
  readonly value: Expr;
}

/** `inputs` are the positions of earlier steps. */
export type Step = { readonly inputs: readonly number[] } & (
  | { readonly kind: 'constant'; readonly value: number }
  | ({ readonly kind: 'load' } & Load)
  | { readonly kind: 'scale'; readonly factor: number } // factor * a
  | { readonly kind: 'addScaled'; readonly factor: number } // a + factor * b
  | { readonly kind: 'apply'; readonly operator: Operator }
  | { readonly kind: 'store'; readonly array: OutputArray; readonly column: number }
);

/** Steps to run once for each of `count` instances, with the instances' records laid end to end. */
export interface Program {
  readonly steps: readonly Step[];
  readonly count: number;
  readonly index: Int32Array;
  readonly data: Float64Array;
}

export type Kernel = (
  x: Float64Array,
  weights: Float64Array,
  direction: Float64Array,
  first: Float64Array,
  second: Float64Array,
) => void;

/** Math.pow costs as much as dozens of multiplications. */
const LARGEST_UNROLLED_POWER = 16;

class StepList {
  readonly steps: Step[] = [];
  private readonly roots = new Map<string, number>();

  push(step: Step): number {
    return this.steps.push(step) - 1;
  }

  constant(value: number): number {
    return this.push({ kind: 'constant', value, inputs: [] });
  }

  apply(operator: Operator, inputs: readonly number[]): number {
    return this.push({ kind: 'apply', operator, inputs });
  }

  sum({ coefficients, offset }: Sum, inputs: readonly number[]): number {
    let total =
      coefficients[0] === 1 ? inputs[0] : this.push({ kind: 'scale', factor: coefficients[0], inputs: [inputs[0]] });
    for (let i = 1; i < inputs.length; i++) {
      total = this.push({ kind: 'addScaled', factor: coefficients[i], inputs: [total, inputs[i]] });
    }
    return offset === 0 ? total : this.push({ kind: 'addScaled', factor: 1, inputs: [total, this.constant(offset)] });
  }

  /** base^exponent from the power with the same fractional part, which a function and its derivatives then share. */
  fractionalPower(base: number, exponent: number): number {
    const whole = Math.floor(exponent);
    // Differentiating subtracts 1 from an exponent, which may round its last bits.
    const key = `${base} ${Math.round((exponent - whole) * 2 ** 48)}`;
    const root = this.roots.get(key) ?? this.apply(OPERATORS.pow, [base, this.constant(exponent - whole)]);
    this.roots.set(key, root);
    if (whole >= 0) return whole === 0 ? root : this.apply(OPERATORS.mul, [root, this.power(base, whole)]);
    let quotient = root;
    for (let k = whole; k < 0; k++) quotient = this.apply(OPERATORS.div, [quotient, base]);
    return this.apply(OPERATORS.ifelse, [root, quotient, this.constant(Infinity)]);
  }

  /** base^exponent for a nonzero multiple of one half, by squaring. */
  power(base: number, exponent: number): number {
    if (exponent < 0) return this.apply(OPERATORS.div, [this.constant(1), this.power(base, -exponent)]);
    if (exponent === 0.5) return this.apply(OPERATORS.sqrt, [base]);
    if (exponent === 1) return base;
    if (exponent % 2 === 0) {
      const half = this.power(base, exponent / 2);
      return this.apply(OPERATORS.mul, [half, half]);
    }
    const odd = exponent % 1 || 1;
    return this.apply(OPERATORS.mul, [this.power(base, exponent - odd), this.power(base, odd)]);
  }
}

/** Each store follows the step that computes its value, which keeps few values alive at once. */
export function lowerToSteps(loadOf: (symbol: Sym) => Load, stores: readonly Store[]): Step[] {
  const list = new StepList();
  const storesOf = new Map<Expr, Store[]>();
  for (const store of stores) {
    if (!storesOf.has(store.value)) storesOf.set(store.value, []);
    storesOf.get(store.value)?.push(store);
  }
  const lower = (node: Expr, inputs: number[]): number => {
    if (node.kind === 'constant') return list.constant(node.value);
    if (node.kind === 'symbol') return list.push({ kind: 'load', ...loadOf(node), inputs });
    if (node.kind === 'sum') return list.sum(node, inputs);
    const exponent = node.operator === OPERATORS.pow ? node.operands[1] : undefined;
    if (exponent?.kind === 'constant' && exponent.value !== 0 && Math.abs(exponent.value) <= LARGEST_UNROLLED_POWER) {
      return list[Number.isInteger(2 * exponent.value) ? 'power' : 'fractionalPower'](inputs[0], exponent.value);
    }
    return list.apply(node.operator, inputs);
  };
  foldNodes<number>(orderGraph([...storesOf.keys()]), (node, inputs) => {
    const result = lower(node, inputs);
    for (const { array, column } of storesOf.get(node) ?? [])
      list.push({ kind: 'store', array, column, inputs: [result] });
    return result;
  });
  return list.steps;
}
