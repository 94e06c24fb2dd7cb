/**
 * The hull formulation. Source: g_k(x) <= 0 while term k holds. Target: x = sum_k v_k with L_k y_k <= v_k <= U_k y_k,
 * where the binary y_k is the term's value and [L_k, U_k] is the term's box, and the perspective y_k g_k(v_k / y_k) <= 0.
 * A nested disjunction splits the copies v_k of the term around it.
 *
 * For a nonlinear g the perspective is taken as s g((v + e a) / s) - e g(a), with e = epsilon (1 - y), s = y + e and an
 * anchor a in the term's box. The argument is a mean of v / y and a, so g is only evaluated in that box. The form is
 * exact at y = 0 and y = 1, and for a convex g it is convex and never above the true perspective, so bounds stay valid.
 * With a = 0 it is the form of Furman, Sawaya and Grossmann.
 */
import { additiveForms } from '../../ad/additive.js';
import { evaluate, rangeOf } from '../../ad/evaluate.js';
import { div, mul } from '../../ad/functions.js';
import type { Expr, Sym } from '../../ad/graph.js';
import type { Interval } from '../../ad/interval/arithmetic.js';
import { eq, ge, le } from '../../ad/relation.js';
import { add, scale, splitFactor, sub, sum } from '../../ad/sum.js';
import { substitute, symbolsOf } from '../../ad/traverse.js';
import type { Formulation } from '../formulation.js';
import type { Side } from '../model/parts.js';
import type { Disjunction } from '../model/types.js';
import { anchorOf, pointWithin } from './anchor.js';
import { Guards } from './guards.js';
import type { Region } from './region.js';
import { Skeleton, negligibleFor, type LiveTerm, type MixedIntegerForm } from './skeleton.js';

const EPSILON = 1e-5;

type Copies = ReadonlyMap<Sym, Expr>;

function holdsThroughout({ residual, isEquality }: Side, { box }: Region): boolean {
  const { lower, upper } = rangeOf(residual, box);
  const negligible = negligibleFor(residual, box);
  return lower <= upper && upper <= negligible && (!isEquality || lower >= -negligible);
}

class HullWriter {
  readonly impliedRanges = new Map<Expr, Interval>();
  constructor(private readonly skeleton: Skeleton) {}

  /** `outer` holds the copies of the term around the disjunction, and `share` that term's start. */
  write(disjunction: Disjunction, outer: Copies | undefined, share: number): void {
    const terms = this.skeleton.liveTerms(disjunction);
    const users = this.variablesOf(disjunction);
    const copies = terms.map((live) => this.writeTerm(live, users, share / terms.length));
    for (const x of users.keys()) {
      const total = sum(copies.map((each) => each.get(x) ?? 0));
      this.skeleton.draft.constraint(`${disjunction.name}.${x}.sum`, eq(outer?.get(x) ?? x, total), disjunction.origin);
    }
  }

  /** The variables in a disjunction's terms, nested ones too, each with a side that uses it. */
  private variablesOf(disjunction: Disjunction, found = new Map<Sym, Side>()): Map<Sym, Side> {
    for (const { term, sides } of this.skeleton.liveTerms(disjunction)) {
      for (const side of sides)
        for (const x of symbolsOf(side.residual))
          if (!found.has(x) && !this.skeleton.draft.parameters.has(x)) found.set(x, side);
      for (const inner of term.disjunctions) this.variablesOf(inner, found);
    }
    return found;
  }

  private writeTerm(live: LiveTerm, users: ReadonlyMap<Sym, Side>, share: number): Copies {
    const { draft } = this.skeleton;
    const { term, region } = live;
    const guards = new Guards(region, region.box, () => draft.unusedName(`${term.indicator}.guard`));
    const sides = [...live.sides.map((side) => guards.protect(side)), ...guards.links];
    for (const { symbol, meaning } of guards.all) draft.meanings.set(symbol, meaning);
    const own = guards.all.map(({ symbol }, i): [Sym, Side] => [symbol, guards.links[i]]);
    const anchor = anchorOf(sides, region);
    const copies = new Map<Sym, Expr>();
    for (const [x, side] of [...users, ...own]) {
      const start = share * (anchor?.(x) ?? pointWithin(region.get(x), 0.5));
      copies.set(x, this.copyOf(x, live, side, start));
    }
    for (const side of sides) {
      if (holdsThroughout(side, region)) continue;
      if (!anchor) throw this.skeleton.missingBound('the hull', side, region.box);
      const relation = (side.isEquality ? eq : le)(this.perspective(side.residual, live, copies, anchor), 0);
      draft.constraint(`${side.name}.hull`, relation, side.origin);
    }
    for (const inner of term.disjunctions) this.write(inner, copies, share);
    return copies;
  }

  /** y x, which needs no variable of its own where the term fixes x. */
  private copyOf(x: Sym, { term, region }: LiveTerm, user: Side, start: number): Expr {
    const { draft } = this.skeleton;
    const y = term.indicator;
    const { lower, upper } = region.get(x);
    if (!Number.isFinite(upper - lower))
      throw this.skeleton.missingBound('the hull', user, region.box, (each) => each === x);
    if (lower === upper) return scale(lower, y);
    const v = draft.variable(`${y}.${x}`, { lower: Math.min(0, lower), upper: Math.max(0, upper), start });
    if (lower !== 0) draft.constraint(`${v}.least`, ge(v, scale(lower, y)));
    if (upper !== 0) draft.constraint(`${v}.most`, le(v, scale(upper, y)));
    return v;
  }

  private perspective(residual: Expr, { term, region }: LiveTerm, copies: Copies, anchor: (x: Sym) => number): Expr {
    const y = term.indicator;
    const used = symbolsOf(residual).filter((x) => copies.has(x));
    const fixed = new Map<Expr, number>(
      used.filter((x) => region.get(x).lower === region.get(x).upper).map((x) => [x, region.get(x).lower]),
    );
    const variables = used.filter((x) => !fixed.has(x));
    const [{ offset, linear, nonlinear }] = additiveForms([substitute(residual, fixed)], variables);
    const affine = sum(
      mul(offset, y),
      linear.map(({ coefficient, variable }) => mul(coefficient, copies.get(variables[variable]) ?? 0)),
    );
    if (nonlinear.length === 0) return affine;

    const g = sum(nonlinear.map(({ coefficient, term: part }) => mul(coefficient, part)));
    const e = scale(EPSILON, sub(1, y));
    const s = add(EPSILON, scale(1 - EPSILON, y));
    const means = new Map<Expr, Expr>();
    for (const x of variables) {
      const mean = div(add(copies.get(x) ?? 0, scale(anchor(x), e)), s);
      if (splitFactor(mean)[0] === 1) this.impliedRanges.set(mean, region.get(x));
      means.set(x, mean);
    }
    return sum(affine, mul(s, substitute(g, means)), scale(-evaluate(g, anchor), e));
  }
}

export const hull: Formulation<MixedIntegerForm> = {
  name: 'hull',
  apply(model, { tighten } = {}) {
    const skeleton = new Skeleton(model, tighten);
    const writer = new HullWriter(skeleton);
    for (const disjunction of skeleton.disjunctions) writer.write(disjunction, undefined, 1);
    return { ...skeleton.build(), impliedRanges: writer.impliedRanges };
  },
};
