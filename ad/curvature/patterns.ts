/**
 * Functions whose curvature the composition rule misses. The facts are in S. Boyd and L. Vandenberghe, Convex
 * Optimization (2004), chapter 3.
 */
import { isSquaredNorm } from './quadratic.js';
import { UNKNOWN, isAffine, signOf, termsOf, times, valueOf } from './shape.js';
import { isOperation } from '../operators.js';
import type { Bending, Prover } from './shape.js';
import { symbol, type Application, type Expr } from '../graph.js';
import type { Interval } from '../interval/arithmetic.js';
import { splitFactor } from '../sum.js';
import { orderGraph, substitute } from '../traverse.js';

/** Exponents such as three times 1/3 need only add up to within this. */
const EXPONENT_ROUNDING = 4 * Number.EPSILON;
const MOST_FACTORS = 200;

/** The constant exponent of a power or a square root. */
function exponentOf(node: Expr, prover: Prover): number | undefined {
  if (isOperation(node, 'sqrt')) return 0.5;
  const exponent = isOperation(node, 'pow') ? prover.termShape(node.operands[1]) : undefined;
  return exponent?.isConstant ? valueOf(exponent) : undefined;
}

/** Whether the expression is c + sum w_i |u_i|^p with c, w >= 0 and each |u_i| convex. */
function isSumOfPowers(expr: Expr, accepts: (p: number) => boolean, prover: Prover): boolean {
  const { offset, weights } = termsOf(expr, prover);
  const p = exponentOf([...weights.keys()][0] ?? expr, prover);
  if (p === undefined || offset < 0 || !accepts(p)) return false;
  return [...weights].every(([term, weight]) => {
    if (weight < 0 || exponentOf(term, prover) !== p) return false;
    const base = prover.shapeOf(term.operands[0]);
    return (p % 2 === 0 && isAffine(base)) || (base.isConvex && base.range.lower >= 0);
  });
}

/** A p-norm, p >= 1, or a power of at least 1 of it. */
export function isNorm(node: Application, prover: Prover): boolean {
  const q = exponentOf(node, prover);
  if (q === undefined) return false;
  const accepts = (p: number): boolean => p >= 1 && p * q >= 1 - EXPONENT_ROUNDING;
  return isSumOfPowers(node.operands[0], accepts, prover) || (accepts(2) && isSquaredNorm(node.operands[0], prover));
}

/** |u|^2 / v is convex for a concave v > 0. */
export function isQuadraticOverLinear(node: Application, prover: Prover): boolean {
  if (!isOperation(node, 'div')) return false;
  const [numerator, denominator] = node.operands;
  const { isConcave, range } = prover.shapeOf(denominator);
  if (!isConcave || !(range.lower >= 0)) return false;
  return isSumOfPowers(numerator, (p) => p === 2, prover) || isSquaredNorm(numerator, prover);
}

/** (c v + d) / v = c + d / v bends as d / v does, for an affine v of one sign. */
export function linearFraction(node: Application, prover: Prover): Bending {
  if (!isOperation(node, 'div') || !node.operands.every((each) => isAffine(prover.termShape(each)))) return UNKNOWN;
  const [u, v] = node.operands.map((each) => termsOf(each, prover));
  const ratios = [...v.weights].map(([x, weight]) => (u.weights.get(x) ?? 0) / weight);
  if (u.weights.size !== ratios.length || !ratios.every((c) => c !== 0 && c === ratios[0])) return UNKNOWN;
  const sign = signOf(prover.termShape(node.operands[1]).range) * (u.offset - ratios[0] * v.offset);
  return { isConvex: sign > 0, isConcave: sign < 0 };
}

/** The exponents a_i of an expression c prod u_i^a_i with c > 0 and every u_i >= 0. */
function exponentsOf(root: Application, prover: Prover): Map<Expr, number> | undefined {
  const exponents = new Map<Expr, number>();
  const pending: [Expr, number][] = [[root, 1]];
  for (const [node, power] of pending) {
    const shape = node === root ? undefined : prover.termShape(node);
    if (pending.length > MOST_FACTORS || (shape && !(shape.range.lower >= 0))) return undefined;
    if (shape?.isConstant) continue;
    const [a, b] = node.operands;
    const [factor, rest] = splitFactor(node);
    const exponent = exponentOf(node, prover);
    if (factor > 0 && rest !== node) pending.push([rest, power]);
    else if (exponent !== undefined) pending.push([a, power * exponent]);
    else if (isOperation(node, 'mul')) pending.push([a, power], [b, power]);
    else if (isOperation(node, 'div')) pending.push([a, power], [b, -power]);
    else if (node === root) return undefined;
    else exponents.set(node, (exponents.get(node) ?? 0) + power);
  }
  return exponents;
}

/**
 * prod u_i^a_i is concave if a >= 0 and sum a <= 1. It is convex if a <= 0, or if only one exponent is positive and
 * sum a >= 1. Each u_i must bend the way that its exponent preserves.
 */
export function monomial(node: Application, prover: Prover): Bending {
  const factors = [...(exponentsOf(node, prover) ?? [])].map(([base, a]) => ({ a, ...times(a, prover.shapeOf(base)) }));
  if (factors.length === 0) return UNKNOWN;
  const total = factors.reduce((sum, { a }) => sum + a, 0);
  const rising = factors.filter(({ a }) => a > 0).length;
  return {
    isConvex:
      factors.every(({ isConvex }) => isConvex) && (rising === 0 || (rising === 1 && total >= 1 - EXPONENT_ROUNDING)),
    isConcave: factors.every(({ a, isConcave }) => a >= 0 && isConcave) && total <= 1 + EXPONENT_ROUNDING,
  };
}

/** Each way to read a product as an affine factor times another. */
function affineFactorings(node: Application, prover: Prover): [Expr, Expr][] {
  if (!isOperation(node, 'mul')) return [];
  const [a, b] = node.operands;
  const orders: [Expr, Expr][] = [
    [a, b],
    [b, a],
  ];
  return orders.filter(([u, other]) => isAffine(prover.termShape(u)) && !isAffine(prover.termShape(other)));
}

/** u log(c u) and u log(c u / v) are convex for an affine u, c > 0 and a concave v > 0. */
export function relativeEntropy(node: Application, prover: Prover): Bending {
  const isConvex = affineFactorings(node, prover).some(([u, logarithm]) => {
    if (!isOperation(logarithm, 'log') && !isOperation(logarithm, 'log10')) return false;
    const [factor, argument] = splitFactor(logarithm.operands[0]);
    if (!(factor > 0)) return false;
    if (!isOperation(argument, 'div') || argument.operands[0] !== u) return argument === u;
    const { isConcave, range } = prover.shapeOf(argument.operands[1]);
    return isConcave && range.lower >= 0;
  });
  return { isConvex, isConcave: false };
}

/** s g(u_1 / s, ..., u_n / s) bends as g does, for affine u and an affine s > 0. */
export function perspective(node: Application, prover: Prover): Bending {
  for (const [s, body] of affineFactorings(node, prover)) {
    if (signOf(prover.termShape(s).range) <= 0) continue;
    const isRatio = (each: Expr): boolean =>
      isOperation(each, 'div') && each.operands[1] === s && isAffine(prover.termShape(each.operands[0]));
    const { nodes } = orderGraph([body], isRatio);
    if (nodes.some((each) => each.kind === 'symbol' && !prover.termShape(each).isConstant)) continue;
    const stands = new Map(nodes.filter(isRatio).map((ratio) => [ratio, symbol('ratio')]));
    const ranges = new Map<Expr, Interval>([...stands].map(([ratio, z]) => [z, prover.termShape(ratio).range]));
    const { isConvex, isConcave } = prover.within((each) => ranges.get(each)).shapeOf(substitute(body, stands));
    return { isConvex, isConcave };
  }
  return UNKNOWN;
}
