/**
 * The big-M formulation. Source: g(x) <= 0 while a term holds. Target: g(x) <= M (1 - y), where the binary y is the
 * term's value and M is the greatest value of g by interval arithmetic. With `perConstraintM` the right side is
 * sum_j M_j y_j over the other terms j, and M_j is the greatest value of g in the region of term j.
 */
import { additiveForms } from '../../ad/additive.js';
import { CurvatureProver } from '../../ad/curvature/prover.js';
import { isDefinedOn, rangeOf } from '../../ad/evaluate.js';
import type { Expr, Operand, Sym } from '../../ad/graph.js';
import { interval, isEmpty, type Interval } from '../../ad/interval/arithmetic.js';
import { eq, le } from '../../ad/relation.js';
import { linearCombination, neg, sub } from '../../ad/sum.js';
import { substituteAll, symbolsOf } from '../../ad/traverse.js';
import type { Formulation } from '../formulation.js';
import type { Side } from '../model/parts.js';
import type { Disjunction } from '../model/types.js';
import { anchorOf, pointWithin } from './anchor.js';
import { Guards } from './guards.js';
import { Region } from './region.js';
import { Skeleton, negligibleFor, type LiveTerm, type MixedIntegerForm } from './skeleton.js';

/** A way for a term to be off: a 0/1 value that is then 1, and where the variables then lie. */
interface Alternative {
  readonly value: Expr;
  readonly region: Region;
}

/** An M above this is worth copies of variables, if they shrink it by `WORTHWHILE_SHRINKING`. */
const AWKWARD_M = 1e6;
const WORTHWHILE_SHRINKING = 1e3;

/** The variables inside the nonlinear terms of an expression. */
function curvedVariables(expr: Expr, region: Region): Sym[] {
  const varies = (symbol: Sym): boolean => region.get(symbol).lower < region.get(symbol).upper;
  const [{ nonlinear }] = additiveForms([expr], symbolsOf(expr).filter(varies));
  return symbolsOf(nonlinear.map(({ term }) => term)).filter(varies);
}

/** Whether a function is defined, convex or moderate in the term's box but not in the whole one. */
function isBetterInTerm({ residual }: Side, narrower: readonly Sym[], region: Region, whole: Region): boolean {
  const boxes = [whole.box, (symbol: Sym): Interval => (narrower.includes(symbol) ? region : whole).get(symbol)];
  const [outside, inside] = boxes.map((box) => {
    const shape = new CurvatureProver((node) => (node.kind === 'symbol' ? box(node) : undefined)).shapeOf(residual);
    return { ...shape, isDefined: isDefinedOn(residual, box) };
  });
  const isSmaller = outside.range.upper > Math.max(AWKWARD_M, WORTHWHILE_SHRINKING * inside.range.upper);
  return (inside.isDefined && !outside.isDefined) || (inside.isConvex && !outside.isConvex) || isSmaller;
}

/** The side over copies of its variables that keep to the term's box, if it is better behaved there. */
function withCopies(side: Side, { region }: LiveTerm, whole: Region, guards: Guards): Side {
  const narrower = curvedVariables(side.residual, whole).filter(
    (x) => region.get(x).lower > whole.get(x).lower || region.get(x).upper < whole.get(x).upper,
  );
  if (narrower.length === 0 || !isBetterInTerm(side, narrower, region, whole)) return side;
  const copies = new Map<Expr, Expr>(narrower.map((x) => [x, guards.standIn(x, region.get(x), side)]));
  return { ...side, residual: substituteAll([side.residual], copies)[0] };
}

class TermWriter {
  private readonly guards: Guards;
  private readonly alternatives: Alternative[];
  private readonly sides: Side[];

  constructor(
    private readonly skeleton: Skeleton,
    live: LiveTerm,
    alternatives: readonly Alternative[],
  ) {
    const { draft, whole } = skeleton;
    const { term, region } = live;
    this.guards = new Guards(region, whole.box, () => draft.unusedName(`${term.indicator}.guard`));
    const guarded = live.sides.map((side) => this.guards.protect(withCopies(side, live, whole, this.guards)));
    this.sides = [...guarded, ...this.guards.links];
    this.alternatives = alternatives.map(({ value, region: outer }) => ({ value, region: new Region(outer) }));
    if (this.guards.all.length === 0) return;
    // While the term is off its guards are free, so M need only allow for one value of each.
    const anchor = anchorOf(guarded, region);
    for (const { symbol, meaning } of this.guards.all) {
      const start = anchor?.(symbol) ?? pointWithin(region.get(symbol));
      draft.adopt(symbol, { ...region.get(symbol), start });
      draft.meanings.set(symbol, meaning);
      for (const alternative of this.alternatives) alternative.region.own.set(symbol, interval(start));
    }
  }

  write(): void {
    const { draft } = this.skeleton;
    for (const side of this.sides) {
      const { name, residual, isEquality, origin } = side;
      const above = this.allowance(side, residual);
      const below = isEquality ? this.allowance(side, neg(residual)) : undefined;
      let body = residual;
      if (isEquality && curvedVariables(residual, this.skeleton.whole).length > 0) {
        // Two opposite nonlinear inequalities would leave no interior, so the equation stays and its residual is bounded.
        body = draft.variable(`${name}.residual`, {});
        draft.constraint(`${name}.defined`, eq(residual, body), origin);
      }
      if (above) draft.constraint(`${name}.${isEquality ? 'above' : 'relaxed'}`, le(body, above), origin);
      if (below) draft.constraint(`${name}.below`, le(neg(body), below), origin);
    }
  }

  /** How far `excess` may be above 0, as a function of the terms' values. Undefined if the bounds keep it below. */
  private allowance(side: Side, excess: Expr): Operand | undefined {
    const range = rangeOf(excess, this.guards.box);
    const negligible = negligibleFor(excess, this.guards.box);
    if (range.upper <= negligible && !isEmpty(range)) return undefined;
    const bigMs = this.alternatives.map(({ region }) => {
      const { upper } = region.rangeOf(excess);
      if (Number.isFinite(upper)) return Math.abs(upper) <= negligible ? 0 : upper;
      // A bound is needed if it alone keeps M infinite.
      const needs = (symbol: Sym, end: keyof Interval): boolean => {
        const at = (each: Sym): Interval => interval(pointWithin(region.get(each)));
        const open = { ...at(symbol), [end]: region.get(symbol)[end] };
        return rangeOf(excess, (each) => (each === symbol ? open : at(each))).upper === Infinity;
      };
      throw this.skeleton.missingBound('big-M', side, region.box, needs);
    });
    return linearCombination(
      bigMs,
      this.alternatives.map(({ value }) => value),
    );
  }
}

function writeDisjunction(skeleton: Skeleton, disjunction: Disjunction, outside: Alternative[] | undefined): void {
  const terms = skeleton.liveTerms(disjunction);
  for (const live of terms) {
    const others = terms
      .filter((other) => other !== live)
      .map(({ term, region }) => ({ value: term.indicator, region }));
    const alternatives = outside && [...outside, ...others];
    const anywhere = [{ value: sub(1, live.term.indicator), region: skeleton.whole }];
    new TermWriter(skeleton, live, alternatives ?? anywhere).write();
    for (const inner of live.term.disjunctions) writeDisjunction(skeleton, inner, alternatives);
  }
}

export const bigM: Formulation<MixedIntegerForm> = {
  name: 'big-m',
  apply(model, { tighten, perConstraintM } = {}) {
    const skeleton = new Skeleton(model, tighten);
    for (const disjunction of skeleton.disjunctions)
      writeDisjunction(skeleton, disjunction, perConstraintM ? [] : undefined);
    return skeleton.build();
  },
};
