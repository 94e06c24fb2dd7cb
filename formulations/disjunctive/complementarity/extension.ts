/** A term's functions need only be defined where it holds, but the rewrites evaluate them everywhere. */
import { max, min } from '../../../ad/functions.js';
import { constant, type Application, type DomainCondition, type Expr } from '../../../ad/graph.js';
import type { Interval } from '../../../ad/interval/arithmetic.js';
import { isChoice, isOperation } from '../../../ad/operators.js';
import { add, neg, sub } from '../../../ad/sum.js';
import { fold, withOperands } from '../../../ad/traverse.js';

/** The range of an expression within the bounds, and within the term's region. */
export interface Ranges {
  everywhere(expr: Expr): Interval;
  inTerm(expr: Expr): Interval;
}

/** Where the region reaches a pole, or the 0 of a logarithm, the function is frozen this near to it. */
const SMALLEST_ARGUMENT = 1e-10;

/** An exponent of parameters counts as the number that it is. */
function domainOf(node: Application, ranges: Ranges): DomainCondition[] {
  if (!isOperation(node, 'pow')) return node.operator.domain(...node.operands);
  const [base, exponent] = node.operands;
  const { lower, upper } = ranges.everywhere(exponent);
  return node.operator.domain(base, lower === upper ? constant(lower) : exponent);
}

/** A divisor of one sign in the term is a positive one, or the negative of one. One of both signs is left alone. */
function oneSided(condition: DomainCondition, ranges: Ranges): DomainCondition[] {
  if (condition.is !== 'nonzero') return [condition];
  const { lower, upper } = ranges.inTerm(condition.expr);
  return lower >= 0
    ? [{ ...condition, is: 'positive' }]
    : upper <= 0
      ? [{ expr: neg(condition.expr), is: 'positive' }]
      : [];
}

/** What clamps the operand so that `bounded`, which is a constant plus or minus it, stays at or above the floor. */
function clampFor(operand: Expr, bounded: Expr, floor: number): ((x: Expr) => Expr) | undefined {
  const [difference, total] = [sub(bounded, operand), add(bounded, operand)];
  if (difference.kind === 'constant') return (x) => max(x, floor - difference.value);
  return total.kind === 'constant' ? (x) => min(x, total.value - floor) : undefined;
}

/**
 * The same function within the term, continued beyond its domain by clamping arguments. Where the region does not
 * keep an argument in the domain, the term must also say so: those arguments are returned.
 */
export function extendBeyondDomain(expr: Expr, ranges: Ranges): { extended: Expr; mustBeNonnegative: Expr[] } {
  const mustBeNonnegative: Expr[] = [];
  const extendNode = (node: Application, operands: Expr[]): Expr => {
    const place = isOperation(node, 'div') ? 1 : 0;
    const current = withOperands(node, operands);
    if (current.kind !== 'application' || current.operator !== node.operator) return current;
    for (const { expr: bounded, is } of domainOf(current, ranges).flatMap((each) => oneSided(each, ranges))) {
      const least = ranges.everywhere(bounded).lower;
      if (is === 'positive' ? least > 0 : least >= 0) continue;
      const leastInTerm = ranges.inTerm(bounded).lower;
      const floor = leastInTerm > 0 ? leastInTerm / 2 : is === 'positive' ? SMALLEST_ARGUMENT : 0;
      const clamp = clampFor(current.operands[place], bounded, floor);
      if (!clamp) continue;
      operands[place] = clamp(operands[place]);
      if (leastInTerm < 0) mustBeNonnegative.push(bounded);
    }
    return withOperands(node, operands);
  };
  // What stands in a branch is the user's to guard: it may be undefined while the whole is not.
  const [extended] = fold<Expr>(
    [expr],
    (node, operands) => (node.kind === 'application' ? extendNode(node, operands) : withOperands(node, operands)),
    isChoice,
  );
  return { extended, mustBeNonnegative };
}
