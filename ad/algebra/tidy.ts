/** Collects the factors of each product, so that the chain rule's output reads as a person would write it. */
import { div, mul, pow } from '../functions.js';
import type { Expr } from '../graph.js';
import { OPERATORS } from '../operators.js';
import { scale, splitFactor } from '../sum.js';
import { fold, withOperands } from '../traverse.js';

/** coefficient * the product of factor^exponent, with whole exponents. */
interface Monomial {
  readonly coefficient: number;
  readonly exponents: ReadonlyMap<Expr, number>;
}

interface Tidied extends Monomial {
  readonly expr: Expr;
}

const MOST_FACTORS = 24;

function lone(expr: Expr): Tidied {
  if (expr.kind === 'constant') return { expr, coefficient: expr.value, exponents: new Map() };
  const [coefficient, factor] = splitFactor(expr);
  return { expr, coefficient, exponents: new Map([[factor, 1]]) };
}

/** a * b^power. */
function combine(a: Monomial, b: Monomial, power: number): Monomial {
  const exponents = new Map(a.exponents);
  for (const [factor, exponent] of b.exponents) exponents.set(factor, (exponents.get(factor) ?? 0) + power * exponent);
  return {
    coefficient: power < 0 ? a.coefficient / b.coefficient ** -power : a.coefficient * b.coefficient ** power,
    exponents,
  };
}

function written(monomial: Monomial): Tidied {
  const rank = (factor: Expr): number => (factor.kind === 'symbol' ? 0 : 1);
  const factors = [...monomial.exponents].sort(([a], [b]) => rank(a) - rank(b) || a.id - b.id);
  const side = (sign: number): Expr =>
    mul(factors.filter(([, n]) => sign * n > 0).map(([factor, n]) => pow(factor, sign * n)));
  return { ...monomial, expr: scale(monomial.coefficient, div(side(1), side(-1))) };
}

function asMonomial(node: Expr, [a, b]: readonly Tidied[]): Monomial | undefined {
  if (node.kind === 'sum') {
    const isMultiple = b === undefined && node.offset === 0;
    return isMultiple ? { ...a, coefficient: node.coefficients[0] * a.coefficient } : undefined;
  }
  if (node.kind !== 'application') return undefined;
  const { operator } = node;
  if (operator === OPERATORS.mul || (operator === OPERATORS.gate && !a.expr.isSwitch && !b.expr.isSwitch))
    return combine(a, b, 1);
  // A divisor such as 3 stays, since its reciprocal would print as 0.3333333333333333.
  if (operator === OPERATORS.div)
    return b.expr.kind === 'constant'
      ? combine(a, { coefficient: 1, exponents: new Map([[b.expr, 1]]) }, -1)
      : combine(a, b, -1);
  const isWholePower = operator === OPERATORS.pow && b.expr.kind === 'constant' && Number.isInteger(b.expr.value);
  return isWholePower ? combine({ coefficient: 1, exponents: new Map() }, a, b.coefficient) : undefined;
}

/** The results equal the expressions wherever those are defined; x / x becomes 1. */
export function tidy(roots: readonly Expr[]): Expr[] {
  const results = fold<Tidied>(roots, (node, operands) => {
    const monomial = asMonomial(node, operands);
    const isUsable =
      monomial &&
      monomial.exponents.size <= MOST_FACTORS &&
      monomial.coefficient !== 0 &&
      Number.isFinite(monomial.coefficient);
    return isUsable
      ? written(monomial)
      : lone(
          withOperands(
            node,
            operands.map(({ expr }) => expr),
          ),
        );
  });
  return results.map(({ expr }) => expr);
}
