/** Interval arithmetic backwards: where the operands must lie if a node's value is to lie in a range. */
import type { Expr, Sum } from '../../ad/graph.js';
import { ENTIRE, NONNEGATIVE, add, contains, divide, hull, intersect } from '../../ad/interval/arithmetic.js';
import { interval, multiply, negate, scale, subtract, type Interval } from '../../ad/interval/arithmetic.js';
import * as elementary from '../../ad/interval/elementary.js';
import type { OperatorName } from '../../ad/operators.js';

type Inverse = (value: Interval, operands: readonly Interval[]) => Interval[];

const UNIT = interval(-1, 1);
const LN10 = elementary.log(interval(10));

/** The x with x b in the product. */
function cofactor(product: Interval, b: Interval): Interval {
  return contains(product, 0) && contains(b, 0) ? ENTIRE : divide(product, b);
}

/** The part of x whose magnitude is in `size`. */
function withMagnitude(size: Interval, x: Interval): Interval {
  const positive = intersect(size, NONNEGATIVE);
  return hull(intersect(x, positive), intersect(x, negate(positive)));
}

function inversePower(value: Interval, [x, p]: readonly Interval[]): Interval[] {
  if (p.lower !== p.upper || p.lower === 0) return [];
  const root = (y: Interval): Interval => elementary.power(intersect(y, NONNEGATIVE), divide(interval(1), p));
  if (!Number.isInteger(p.lower)) return [root(value)];
  if (p.lower % 2 === 0) return [withMagnitude(root(value), x)];
  return [hull(intersect(x, root(value)), intersect(x, negate(root(negate(value)))))];
}

const INVERSES: Partial<Record<OperatorName, Inverse>> = {
  mul: (value, [a, b]) => [cofactor(value, b), cofactor(value, a)],
  div: (value, [a, b]) => [multiply(value, b), cofactor(a, value)],
  pow: inversePower,
  exp: (value) => [elementary.log(value)],
  log: (value) => [elementary.exp(value)],
  log10: (value) => [elementary.exp(multiply(value, LN10))],
  sqrt: (value) => [elementary.power(intersect(value, NONNEGATIVE), interval(2))],
  xlogx: () => [NONNEGATIVE],
  asin: () => [UNIT],
  acos: () => [UNIT],
  sinh: (value) => [elementary.asinh(value)],
  cosh: (value, [x]) => [withMagnitude(elementary.acosh(value), x)],
  tanh: (value) => [elementary.atanh(value)],
  abs: (value, [x]) => [withMagnitude(value, x)],
  max: (value, operands) => operands.map(() => interval(-Infinity, value.upper)),
  min: (value, operands) => operands.map(() => interval(value.lower, Infinity)),
};

/** Each operand takes what the terms before and after it leave. */
function inverseSum({ coefficients, offset }: Sum, value: Interval, operands: readonly Interval[]): Interval[] {
  const terms = operands.map((x, i) => scale(coefficients[i], x));
  const after = new Array<Interval>(terms.length).fill(interval(0));
  for (let i = terms.length - 2; i >= 0; i--) after[i] = add(after[i + 1], terms[i + 1]);
  let left = subtract(value, interval(offset));
  return terms.map((term, i) => {
    const [share, factor] = [subtract(left, after[i]), coefficients[i]];
    const own = Math.abs(factor) === 1 ? scale(factor, share) : divide(share, interval(factor));
    left = subtract(left, term);
    return own;
  });
}

/** A range for each of the first few operands. The node must be defined, and so must those operands. */
export function operandRanges(node: Expr, value: Interval, operands: readonly Interval[]): Interval[] {
  if (node.kind === 'sum') return inverseSum(node, value, operands);
  if (node.kind !== 'application' || !Object.hasOwn(INVERSES, node.operator.name)) return [];
  return INVERSES[node.operator.name as OperatorName]?.(value, operands) ?? [];
}
