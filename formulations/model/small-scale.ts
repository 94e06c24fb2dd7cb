/** The absolute tolerance of the check lets any point pass 1e-8 x = 2e-8. This second test goes by a constraint's own scale. */
import { gradient } from '../../ad/differentiate.js';
import { evaluateAll } from '../../ad/evaluate.js';
import type { Expr, Sym } from '../../ad/graph.js';
import { partsOf } from '../../ad/relation.js';
import { symbolsOf } from '../../ad/traverse.js';
import { allTerms, conditionsOf, sidesOf } from './parts.js';
import type { ModelData } from './types.js';
import { boundsOf } from './values.js';

const RELATIVE_TOLERANCE = 1e-3;

function additiveTerms(expr: Expr): [coefficient: number, term: Expr][] {
  return expr.kind === 'sum'
    ? [[1, expr], ...expr.operands.map((term, i): [number, Expr] => [expr.coefficients[i], term])]
    : [[1, expr]];
}

/** How far each variable may move: max(1, its size), but no further than its bounds lie apart. */
function reachesOf(model: ModelData, point: ReadonlyMap<Sym, number>): Map<Sym, number> {
  const { lower, upper } = boundsOf(model);
  return new Map(
    model.variables.map(({ symbol }, j) => {
      const width = upper[j] > lower[j] ? upper[j] - lower[j] : Infinity;
      return [symbol, Math.min(width, Math.max(1, Math.abs(point.get(symbol) ?? 0)))];
    }),
  );
}

/** The largest of the terms, and of the changes as one variable moves by its reach. NaN if a slope is undefined. */
function scaleOf(
  parts: readonly Expr[],
  residual: Expr,
  reaches: ReadonlyMap<Sym, number>,
  point: ReadonlyMap<Sym, number>,
): number {
  const moving = symbolsOf(residual).filter((each) => reaches.has(each));
  const terms = [
    ...parts.flatMap(additiveTerms),
    ...gradient(residual, moving).map((slope, j): [number, Expr] => [reaches.get(moving[j]) ?? 0, slope]),
  ];
  const values = evaluateAll(
    terms.map(([, term]) => term),
    point,
  );
  return values.reduce((largest, value, k) => Math.max(largest, Math.abs(terms[k][0] * value)), 0);
}

function violatedConstraint(
  model: ModelData,
  point: ReadonlyMap<Sym, number>,
  reaches: ReadonlyMap<Sym, number>,
): string | undefined {
  const held = allTerms(model).filter(({ indicator }) => point.get(indicator) === 1);
  const sides = [...model.constraints, ...held.flatMap(conditionsOf)].flatMap((constraint) =>
    sidesOf(constraint).map((side) => ({ ...side, parts: partsOf(constraint.relation) })),
  );
  const count = sides.length;
  const values = evaluateAll([...sides.map(({ residual }) => residual), ...sides.map(({ parts }) => parts[1])], point);
  return sides.find(({ residual, isEquality, parts }, i) => {
    const needed = (isEquality ? Math.abs(values[i]) : values[i]) / RELATIVE_TOLERANCE;
    // One side's value is part of the scale, and settles most cases without a gradient.
    return needed > Math.abs(values[count + i]) && needed > scaleOf(parts, residual, reaches, point);
  })?.name;
}

/** A pair with a member that is clearly negative, or with neither member near 0. */
function violatedPair(
  { complements }: ModelData,
  point: ReadonlyMap<Sym, number>,
  reaches: ReadonlyMap<Sym, number>,
): string | undefined {
  const values = evaluateAll(
    complements.flatMap(({ a, b }) => [a, b]),
    point,
  );
  const clearSign = (member: Expr, value: number): number =>
    value !== 0 && Math.abs(value) > RELATIVE_TOLERANCE * scaleOf([member], member, reaches, point)
      ? Math.sign(value)
      : 0;
  return complements.find(({ a, b }, i) => Math.min(clearSign(a, values[2 * i]), clearSign(b, values[2 * i + 1])) !== 0)
    ?.name;
}

/** Names a constraint in force, or a pair, that is off by more than a thousandth of its scale, if there is one. */
export function smallScaleViolation(model: ModelData, point: ReadonlyMap<Sym, number>): string | undefined {
  const reaches = reachesOf(model, point);
  const constraint = violatedConstraint(model, point, reaches);
  if (constraint !== undefined) return `the constraint ${constraint}`;
  const pair = violatedPair(model, point, reaches);
  return pair === undefined ? undefined : `the complement ${pair}`;
}
