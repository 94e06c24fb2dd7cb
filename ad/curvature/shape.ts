/** What the rules of curvature know and share. */
import type { Application, Expr } from '../graph.js';
import type { Interval } from '../interval/arithmetic.js';
import { isOperation, type OperatorName } from '../operators.js';
import { orderGraph } from '../traverse.js';

/** What is proved. An affine expression is both. */
export interface Bending {
  readonly isConvex: boolean;
  readonly isConcave: boolean;
}

export interface Shape extends Bending {
  readonly range: Interval;
  readonly isConstant: boolean;
  /** Positive, with a convex logarithm. */
  readonly isLogConvex: boolean;
}

export interface Prover {
  shapeOf(expr: Expr): Shape;
  /** The same without the tests that look at all terms of a sum together. */
  termShape(expr: Expr): Shape;
  /** A prover that knows these ranges too. */
  within(ranges: (node: Expr) => Interval | undefined): Prover;
}

export const AFFINE: Bending = { isConvex: true, isConcave: true };
export const UNKNOWN: Bending = { isConvex: false, isConcave: false };

export function isAffine({ isConvex, isConcave }: Bending): boolean {
  return isConvex && isConcave;
}

export function both(a: Bending, b: Bending): Bending {
  return { isConvex: a.isConvex && b.isConvex, isConcave: a.isConcave && b.isConcave };
}

export function either(a: Bending, b: Bending): Bending {
  return { isConvex: a.isConvex || b.isConvex, isConcave: a.isConcave || b.isConcave };
}

/** The bending after multiplying by a number of this sign. A sign of 0 stands for an unknown one. */
export function times(sign: number, x: Bending): Bending {
  if (sign > 0) return x;
  return sign < 0 ? { isConvex: x.isConcave, isConcave: x.isConvex } : isAffine(x) ? AFFINE : UNKNOWN;
}

/** 0 if the range holds both signs. */
export function signOf({ lower, upper }: Interval): number {
  return lower > upper ? 0 : lower >= 0 ? 1 : upper <= 0 ? -1 : 0;
}

const JUMPING: readonly OperatorName[] = ['sign', 'step', 'floor', 'ceil', 'ifelse', 'gate', 'atan2'];

/** Within its domain. Nothing is assumed of a user's operator. */
export function isContinuous(node: Application): boolean {
  return node.operator.code !== undefined && !isOperation(node, JUMPING);
}

/** The value of a constant expression, to rounding. */
export function valueOf({ range }: Shape): number {
  return range.lower === range.upper ? range.lower : range.lower / 2 + range.upper / 2;
}

/** offset + sum of weight * term. Each term is a symbol or a nonlinear node. */
export interface Terms {
  readonly offset: number;
  readonly weights: ReadonlyMap<Expr, number>;
}

/** Flattens the sums and constant factors at the top of an expression. */
export function termsOf(expr: Expr, prover: Prover): Terms {
  prover.termShape(expr);
  const factorsOf = (node: Expr): readonly number[] | undefined => {
    if (prover.termShape(node).isConstant) return undefined;
    if (node.kind === 'sum') return node.coefficients;
    if (!isOperation(node, 'mul') && !isOperation(node, 'div')) return undefined;
    const [a, b] = node.operands.map((operand) => prover.termShape(operand));
    if (b.isConstant) return [isOperation(node, 'div') ? 1 / valueOf(b) : valueOf(b), 0];
    return a.isConstant && isOperation(node, 'mul') ? [0, valueOf(a)] : undefined;
  };
  const weights = new Map([[expr, 1]]);
  let offset = 0;
  for (const node of orderGraph([expr], (each) => !factorsOf(each)).nodes.toReversed()) {
    const weight = weights.get(node) ?? 0;
    const factors = factorsOf(node);
    const shape = prover.termShape(node);
    if (factors || shape.isConstant || weight === 0) weights.delete(node);
    if (weight === 0) continue;
    if (shape.isConstant) offset += weight * valueOf(shape);
    else if (node.kind === 'sum') offset += weight * node.offset;
    factors?.forEach((factor, i) =>
      weights.set(node.operands[i], (weights.get(node.operands[i]) ?? 0) + weight * factor),
    );
  }
  return { offset, weights };
}
