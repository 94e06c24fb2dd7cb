/**
 * Rewrites a model so that all that is not smooth lies in pairs of nonnegative variables, one of which must be 0.
 * A complement gets a variable for each side. A term max(a, b), as which abs and min are written too, becomes a
 * variable delta with the pair (delta - a, delta - b). Without that pair, delta >= a and delta >= b remain: the
 * penalty form (15) of Bullard and Biegler (1992).
 */
import { evaluate } from '../../../ad/evaluate.js';
import { isConstant, type Expr, type Sym } from '../../../ad/graph.js';
import { OPERATORS } from '../../../ad/operators.js';
import { eq, partsOf, withParts } from '../../../ad/relation.js';
import { neg, sub } from '../../../ad/sum.js';
import { fold, withOperands } from '../../../ad/traverse.js';
import type { Model } from '../../../formulations/model/model.js';
import { boundsOf, pointOf } from '../../../formulations/model/values.js';

/** The indices of two variables. */
export type Pair = readonly [number, number];

export interface PiecewiseTerm {
  readonly delta: Sym;
  readonly pair: Pair;
  /** The abs, min or max as the user wrote it. */
  readonly written: Expr;
}

export interface StandardForm {
  /** Smooth, and without complements. Its variables start with those of the original. */
  readonly model: Model;
  readonly complements: readonly Pair[];
  readonly terms: readonly PiecewiseTerm[];
}

export function standardForm(original: Model): StandardForm {
  const rewriter = new Rewriter(original);
  const { constraints, complements, objective } = original;
  const smooth = rewriter.smooth([
    ...constraints.flatMap(({ relation }) => partsOf(relation)),
    ...complements.flatMap(({ a, b }) => [a, b]),
    ...(objective ? [objective.expr] : []),
  ]);
  let taken = 0;
  const next = (count: number): Expr[] => smooth.slice(taken, (taken += count));
  const rewritten = constraints.map((each) => ({
    ...each,
    relation: withParts(each.relation, next(partsOf(each.relation).length)),
  }));
  const pairs = complements.map(() => rewriter.pair(next(2)));
  const model = rewriter.additions.copy({
    constraints: [...rewritten, ...rewriter.additions.constraints],
    objective: objective && { ...objective, expr: next(1)[0] },
  });
  return { model, complements: pairs, terms: rewriter.terms };
}

class Rewriter {
  /** The original's variables and the new ones, with the constraints that define those. */
  readonly additions: Model;
  readonly terms: PiecewiseTerm[] = [];
  private readonly start: Map<Sym, number>;
  private readonly places: Map<Expr, number>;

  constructor(original: Model) {
    this.additions = original.copy({ constraints: [], complements: [] });
    this.start = pointOf(original, boundsOf(original).start);
    this.places = new Map(original.variables.map(({ symbol }, j) => [symbol, j]));
  }

  smooth(roots: readonly Expr[]): Expr[] {
    const results = fold<{ expr: Expr; varies: boolean }>(roots, (node, operands) => {
      const varies = this.places.has(node) || operands.some((operand) => operand.varies);
      const args = operands.map((operand) => operand.expr);
      return { varies, expr: (varies ? this.lift(node, args) : undefined) ?? withOperands(node, args) };
    });
    return results.map(({ expr }) => expr);
  }

  pair([a, b]: readonly Expr[]): Pair {
    return [this.nonnegative(a), this.nonnegative(b)];
  }

  private lift(node: Expr, [a, b]: readonly Expr[]): Expr | undefined {
    if (node.kind !== 'application') return undefined;
    if (node.operator === OPERATORS.abs) return this.larger(node, a, neg(a));
    if (node.operator === OPERATORS.max) return this.larger(node, a, b);
    return node.operator === OPERATORS.min ? neg(this.larger(node, neg(a), neg(b))) : undefined;
  }

  private larger(written: Expr, a: Expr, b: Expr): Sym {
    const delta = this.variable(-Infinity, Math.max(evaluate(a, this.start), evaluate(b, this.start)));
    this.terms.push({ delta, written, pair: this.pair([sub(delta, a), sub(delta, b)]) });
    return delta;
  }

  private nonnegative(side: Expr): number {
    const { variables } = this.additions;
    const place = this.places.get(side);
    if (place !== undefined && !variables[place].fixed && isConstant(variables[place].lower, 0)) return place;
    const slack = this.variable(0, Math.max(0, evaluate(side, this.start)));
    this.additions.constraint(slack.name, eq(slack, side));
    return this.additions.variables.length - 1;
  }

  private variable(lower: number, value: number): Sym {
    const start = Number.isFinite(value) ? value : 0;
    const created = this.additions.variable(`lifted#${this.additions.variables.length}`, { lower, start });
    this.start.set(created, start);
    return created;
  }
}
