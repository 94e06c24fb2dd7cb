import { toExpr, type Expr, type Operand } from './graph.js';

export interface Comparison {
  readonly sense: '=' | '<=' | '>=';
  readonly left: Expr;
  readonly right: Expr;
}

/** lower <= body <= upper. */
export interface Range {
  readonly sense: 'between';
  readonly lower: Expr;
  readonly body: Expr;
  readonly upper: Expr;
}

export type Relation = Comparison | Range;

function comparison(sense: Comparison['sense']): (left: Operand, right: Operand) => Comparison {
  return (left, right) => ({ sense, left: toExpr(left), right: toExpr(right) });
}

/** left = right. */
export const eq = comparison('=');
/** left <= right. */
export const le = comparison('<=');
/** left >= right. */
export const ge = comparison('>=');

export function between(lower: Operand, body: Operand, upper: Operand): Range {
  return { sense: 'between', lower: toExpr(lower), body: toExpr(body), upper: toExpr(upper) };
}

/** The relation's expressions, from left to right. */
export function partsOf(relation: Relation): Expr[] {
  return relation.sense === 'between'
    ? [relation.lower, relation.body, relation.upper]
    : [relation.left, relation.right];
}

/** The same relation between other expressions. */
export function withParts({ sense }: Relation, [a, b, c]: readonly Expr[]): Relation {
  return sense === 'between' ? between(a, b, c) : { sense, left: a, right: b };
}
