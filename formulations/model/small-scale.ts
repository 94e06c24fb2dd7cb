/** The absolute tolerance of the check lets any point pass 1e-8 x = 2e-8. This second test goes by a constraint's own scale. */
import { gradient } from '../../ad/differentiate.js';
import { evaluateAll } from '../../ad/evaluate.js';
import type { Expr, Sym } from '../../ad/graph.js';
import { partsOf } from '../../ad/relation.js';
import { symbolsOf } from '../../ad/traverse.js';
import { allTerms, conditionsOf, sidesOf } from './parts.js';
import type { ModelData } from './types.js';

const RELATIVE_TOLERANCE = 1e-3;

function additiveTerms(expr: Expr): [coefficient: number, term: Expr][] {
  return expr.kind === 'sum'
    ? [[1, expr], ...expr.operands.map((term, i): [number, Expr] => [expr.coefficients[i], term])]
    : [[1, expr]];
}

/** The largest of the terms, and of the changes as one variable moves by max(1, its size). NaN if a slope is undefined. */
function scaleOf(
  parts: readonly Expr[],
  residual: Expr,
  variables: ReadonlySet<Sym>,
  point: ReadonlyMap<Sym, number>,
): number {
  const moving = symbolsOf(residual).filter((each) => variables.has(each));
  const reach = (each: Sym): number => Math.max(1, Math.abs(point.get(each) ?? 0));
  const terms = [
    ...parts.flatMap(additiveTerms),
    ...gradient(residual, moving).map((slope, j): [number, Expr] => [reach(moving[j]), slope]),
  ];
  const values = evaluateAll(
    terms.map(([, term]) => term),
    point,
  );
  return values.reduce((largest, value, k) => Math.max(largest, Math.abs(terms[k][0] * value)), 0);
}

/** The name of a constraint in force that is off by more than a thousandth of its scale, if there is one. */
export function smallScaleViolation(model: ModelData, point: ReadonlyMap<Sym, number>): string | undefined {
  const held = allTerms(model).filter(({ indicator }) => point.get(indicator) === 1);
  const sides = [...model.constraints, ...held.flatMap(conditionsOf)].flatMap((constraint) =>
    sidesOf(constraint).map((side) => ({ ...side, parts: partsOf(constraint.relation) })),
  );
  const count = sides.length;
  const values = evaluateAll([...sides.map(({ residual }) => residual), ...sides.map(({ parts }) => parts[1])], point);
  const variables = new Set(model.variables.map(({ symbol }) => symbol));
  return sides.find(({ residual, isEquality, parts }, i) => {
    const needed = (isEquality ? Math.abs(values[i]) : values[i]) / RELATIVE_TOLERANCE;
    // One side's value is part of the scale, and settles most cases without a gradient.
    return needed > Math.abs(values[count + i]) && needed > scaleOf(parts, residual, variables, point);
  })?.name;
}
