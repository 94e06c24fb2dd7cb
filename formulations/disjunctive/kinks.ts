/**
 * Smooth forms of abs, max and min. Where a larger value of max(a, b) can only hurt, a variable t with t >= a and
 * t >= b takes its place, and the model keeps its solutions. Likewise for abs, and for min where a smaller one hurts.
 */
import { CurvatureProver } from '../../ad/curvature/prover.js';
import { termsOf } from '../../ad/curvature/shape.js';
import type { Expr } from '../../ad/graph.js';
import { interval, isEmpty, type Interval } from '../../ad/interval/arithmetic.js';
import { isOperation } from '../../ad/operators.js';
import { ge, le, partsOf, withParts } from '../../ad/relation.js';
import { neg, scale, sub } from '../../ad/sum.js';
import { fold, orderGraph, symbolsOf, withOperands } from '../../ad/traverse.js';
import type { Model } from '../model/model.js';
import { objectiveSignOf, sidesOf, statementsOf } from '../model/parts.js';
import type { Constraint, ModelData, Objective } from '../model/types.js';
import { boxOf } from '../model/values.js';
import { Draft } from './draft.js';
import { Region } from './region.js';

/** Bits that say which changes of a node's value can break a constraint or worsen the objective. */
const RISE = 1;
const FALL = 2;
const ANY = RISE | FALL;

interface Scope {
  readonly constraints: readonly Constraint[];
  readonly objective?: Objective;
}

function passed(hurts: number, slope: number): number {
  return slope === 0 || hurts === ANY ? ANY : slope > 0 ? hurts : ANY - hurts;
}

/** Which change of an abs, max or min must be the harmful one for it to be replaced. */
export function kinkSide(node: Expr): number | undefined {
  return isOperation(node, ['abs', 'max']) ? RISE : isOperation(node, 'min') ? FALL : undefined;
}

export function expressionsOf({ constraints, objective }: Scope): Expr[] {
  return [...constraints.flatMap(({ relation }) => partsOf(relation)), ...(objective ? [objective.expr] : [])];
}

/**
 * Equations that only define a variable z of the objective, with the change of the residual that hurts. The objective
 * presses z against such an equation, so it acts as an inequality, provided that no bound of z gets there first.
 */
function definingEquations(model: ModelData, prover: CurvatureProver): Map<Expr, number> {
  const found = new Map<Expr, number>();
  if (!model.objective) return found;
  const uses = new Map<Expr, number>();
  for (const { expressions } of statementsOf(model))
    for (const z of symbolsOf(expressions)) uses.set(z, (uses.get(z) ?? 0) + 1);
  const linearWeights = (expr: Expr): Map<Expr, number> => {
    const terms = [...termsOf(expr, prover).weights];
    const curved = new Set<Expr>(symbolsOf(terms.map(([term]) => term).filter((term) => term.kind !== 'symbol')));
    return new Map(terms.filter(([term]) => uses.get(term) === 2 && !curved.has(term)));
  };
  const costs = linearWeights(scale(objectiveSignOf(model), model.objective.expr));
  for (const { symbol, type } of model.variables) if (type !== 'continuous') costs.delete(symbol);
  const stated = boxOf(model);
  for (const { residual } of model.constraints.flatMap(sidesOf).filter((side) => side.isEquality)) {
    for (const [z, weight] of linearWeights(residual)) {
      const [cost, bounds] = [costs.get(z), z.kind === 'symbol' ? stated.get(z) : undefined];
      if (!cost || !bounds) continue;
      const { range } = prover.termShape(scale(-1 / weight, sub(residual, scale(weight, z))));
      if (cost > 0 ? range.lower >= bounds.lower : range.upper <= bounds.upper)
        found.set(residual, passed(FALL, cost * weight));
    }
  }
  return found;
}

/** What hurts at each node, and which nodes stand inside a nonlinear operation. */
function propagateHarm(
  roots: readonly [Expr, number][],
  prover: CurvatureProver,
): { harm: Map<Expr, number>; inner: Set<Expr> } {
  const harm = new Map<Expr, number>();
  const inner = new Set<Expr>();
  const mark = (node: Expr, hurts: number): unknown => harm.set(node, (harm.get(node) ?? 0) | hurts);
  for (const [root, hurts] of roots) mark(root, hurts);
  for (const node of orderGraph(roots.map(([root]) => root)).nodes.toReversed()) {
    if (node.kind !== 'sum' && node.kind !== 'application') continue;
    const isScaling = isOperation(node, 'mul') && node.operands.some((each) => prover.termShape(each).isConstant);
    const isLinear = node.kind === 'sum' || isScaling || isOperation(node, ['max', 'min']);
    node.operands.forEach((operand, place) => {
      if (operand.operands.length === 0) return;
      mark(operand, passed(harm.get(node) ?? ANY, prover.slopeOf(node, place)));
      if (!isLinear || inner.has(node)) inner.add(operand);
    });
  }
  return { harm, inner };
}

/** Bounds that are never active, and so take no share of the multipliers. */
function loosened({ lower, upper }: Interval): Interval {
  return interval(lower - 1 - Math.abs(lower) / 8, upper + 1 + Math.abs(upper) / 8);
}

/** The scope with its kinks replaced, where that is exact. New variables go to the draft and the region. */
export function smoothScope(scope: Scope, stem: string, region: Region, draft: Draft, model?: ModelData): Scope {
  const expressions = expressionsOf(scope);
  if (!orderGraph(expressions).nodes.some(kinkSide)) return scope;
  const prover = new CurvatureProver((node) => (node.kind === 'symbol' ? region.get(node) : undefined));
  const defining = model && definingEquations(model, prover);
  const roots = scope.constraints
    .flatMap(sidesOf)
    .map(({ residual, isEquality }): [Expr, number] => [
      residual,
      isEquality ? (defining?.get(residual) ?? ANY) : RISE,
    ]);
  if (scope.objective) roots.push([scope.objective.expr, scope.objective.sense === 'maximize' ? FALL : RISE]);
  const { harm, inner } = propagateHarm(roots, prover);

  const added: Constraint[] = [];
  const parts = fold<Expr>(expressions, (node, operands) => {
    const side = kinkSide(node);
    if (!side || harm.get(node) !== side) return withOperands(node, operands);
    const { range, isConstant } = prover.termShape(node);
    if (isEmpty(range) || (isConstant && symbolsOf(node).every((each) => draft.parameters.has(each)))) return node;
    const limits = inner.has(node) ? range : loosened(range);
    const t = draft.standIn(`${stem}.kink`, node, limits);
    region.own.set(t, limits);
    for (const piece of operands.length === 1 ? [operands[0], neg(operands[0])] : operands) {
      added.push({ name: draft.unusedName(`${t}.piece`), relation: (side === RISE ? le : ge)(piece, t) });
    }
    return t;
  });
  let next = 0;
  const constraints = scope.constraints.map((constraint) => {
    const own = parts.slice(next, (next += partsOf(constraint.relation).length));
    return { ...constraint, relation: withParts(constraint.relation, own) };
  });
  return {
    constraints: [...constraints, ...added],
    objective: scope.objective && { ...scope.objective, expr: parts[next] },
  };
}

/** The model with the kinks outside its terms replaced. Its variables start with those of the original. */
export function withoutKinks(model: Model): Model {
  const draft = new Draft(model);
  const { constraints, objective } = smoothScope(model, 'model', new Region(boxOf(model)), draft, model);
  return draft.build({ constraints, objective });
}
