/** The plain evaluators, in numbers and in intervals. Solvers use the kernels of compile/ instead. */
import { InputError, describeValue } from './errors.js';
import type { DomainCondition, Expr, Sym } from './graph.js';
import { add, contains, interval, isEmpty, scale, type Interval } from './interval/arithmetic.js';
import { domainConditions, fold } from './traverse.js';

/** A value for each symbol: by symbol, by name, or from a function. */
export type Assignment<T> = ReadonlyMap<Sym, T> | Readonly<Record<string, T>> | ((symbol: Sym) => T | undefined);

export function lookUp<T>(assignment: Assignment<T>, symbol: Sym): T {
  let value: T | undefined;
  if (typeof assignment === 'function') value = assignment(symbol);
  else if (assignment instanceof Map) value = assignment.get(symbol) as T | undefined;
  else if (Object.hasOwn(assignment, symbol.name)) value = (assignment as Record<string, T>)[symbol.name];
  if (value === undefined) throw new InputError(`"${symbol.name}" has no value`, 'Give it one');
  return value;
}

function numberOf(point: Assignment<number>, symbol: Sym): number {
  const value = lookUp(point, symbol);
  if (typeof value === 'number') return value;
  throw new InputError(`the value of ${symbol} is ${describeValue(value)}`, 'Give a number');
}

function intervalOf(box: Assignment<Interval>, symbol: Sym): Interval {
  const range = lookUp(box, symbol);
  if (typeof range?.lower === 'number' && typeof range.upper === 'number') return range;
  throw new InputError(`the range of ${symbol} is ${describeValue(range)}`, 'Give interval(lower, upper)');
}

/** The value of one node from those of its operands. */
export function nodeValue(node: Expr, operands: readonly number[], point: Assignment<number>): number {
  switch (node.kind) {
    case 'constant':
      return node.value;
    case 'symbol':
      return numberOf(point, node);
    case 'sum':
      return operands.reduce((total, value, i) => total + node.coefficients[i] * value, 0) + node.offset;
    case 'application':
      return node.operator.value(...operands);
  }
}

/** Outside a function's domain the value is NaN or infinite. */
export function evaluateAll(roots: readonly Expr[], point: Assignment<number> = {}): number[] {
  return fold<number>(roots, (node, operands) => nodeValue(node, operands, point));
}

export function evaluate(expr: Expr, point: Assignment<number> = {}): number {
  return expr?.operands?.length === 0 ? nodeValue(expr, [], point) : evaluateAll([expr], point)[0];
}

/** The range of one node from those of its operands. */
export function nodeRange(node: Expr, operands: readonly Interval[], box: Assignment<Interval>): Interval {
  switch (node.kind) {
    case 'constant':
      return interval(node.value);
    case 'symbol':
      return intervalOf(box, node);
    case 'sum':
      return operands.reduce((total, x, i) => add(total, scale(node.coefficients[i], x)), interval(node.offset));
    case 'application':
      return node.operator.interval(...operands);
  }
}

/** Encloses the values of each expression over the part of the box where it is defined. */
export function rangesOf(roots: readonly Expr[], box: Assignment<Interval>): Interval[] {
  return fold<Interval>(roots, (node, operands) => nodeRange(node, operands, box));
}

export function rangeOf(expr: Expr, box: Assignment<Interval>): Interval {
  return rangesOf([expr], box)[0];
}

/** Whether the condition holds for every value in the range of its expression. */
export function holdsOver({ is }: DomainCondition, range: Interval): boolean {
  return is === 'nonzero' ? !contains(range, 0) : is === 'positive' ? range.lower > 0 : range.lower >= 0;
}

/** True only when the expression is proved to be defined on the whole box. */
export function isDefinedOn(expr: Expr, box: Assignment<Interval>): boolean {
  const conditions = domainConditions(expr);
  const ranges = rangesOf(
    conditions.map((condition) => condition.expr),
    box,
  );
  return conditions.every((condition, i) => !isEmpty(ranges[i]) && holdsOver(condition, ranges[i]));
}
