/** What every mixed-integer formulation shares: a binary variable for each term, the logic, and the way back. */
import { NotApplicableError } from '../../ad/errors.js';
import { rangesOf } from '../../ad/evaluate.js';
import type { Expr, Sym } from '../../ad/graph.js';
import type { Interval } from '../../ad/interval/arithmetic.js';
import { eq } from '../../ad/relation.js';
import { scale, sum } from '../../ad/sum.js';
import { symbolsOf } from '../../ad/traverse.js';
import type { Reformulation } from '../formulation.js';
import type { Model } from '../model/model.js';
import { allDisjunctions, conditionsOf, sidesOf, type Side } from '../model/parts.js';
import type { Disjunction, Objective, Term } from '../model/types.js';
import { withDomainEdges } from './domains.js';
import { Draft } from './draft.js';
import { smoothScope } from './kinks.js';
import { writeRule } from './logic-rows.js';
import { pairsAsDisjunctions } from './pairs.js';
import type { Region } from './region.js';
import { regionsOf, variablesWithin, type Regions } from './tighten.js';

/** A model without disjunctions, logic or pairs. */
export interface MixedIntegerForm extends Reformulation {
  /** Ranges of subexpressions that the linear constraints imply. */
  readonly impliedRanges?: ReadonlyMap<Expr, Interval>;
}

const [NEGLIGIBLE, ROUNDING] = [1e-9, 1e-14];

/** A constraint that the bounds keep from being violated by more than this is left out. It shrinks with small terms. */
export function negligibleFor(residual: Expr, box: (symbol: Sym) => Interval): number {
  const terms = residual.kind === 'sum' ? residual.operands.map((x, i) => scale(residual.coefficients[i], x)) : [];
  const size = rangesOf([residual, ...terms], box).reduce((most, { lower, upper }) => Math.max(most, -lower, upper), 0);
  return Math.max(ROUNDING, NEGLIGIBLE * Math.min(1, size));
}

/** A term that can hold, with its constraints in smooth form. */
export interface LiveTerm {
  readonly term: Term;
  readonly region: Region;
  readonly sides: readonly Side[];
}

export class Skeleton {
  readonly draft: Draft;
  readonly disjunctions: readonly Disjunction[];
  readonly whole: Region;
  private readonly regions: Regions;
  private readonly objective?: Objective;
  private readonly live = new Map<Term, LiveTerm>();

  constructor(
    private readonly original: Model,
    tighten = true,
  ) {
    const source = withDomainEdges(pairsAsDisjunctions(original));
    this.disjunctions = source.disjunctions;
    this.regions = regionsOf(source, tighten);
    this.whole = this.regions.whole;
    this.draft = new Draft(source.copy({ variables: variablesWithin(source, this.whole) }));
    const { constraints, objective } = smoothScope(source, 'model', this.whole, this.draft, source);
    this.draft.constraints = [...constraints];
    this.objective = objective;
    for (const disjunction of source.disjunctions) this.addChoice(disjunction, 1, 1);
    for (const rule of source.rules) writeRule(this.draft, rule);
  }

  liveTerms(disjunction: Disjunction): LiveTerm[] {
    return disjunction.terms.flatMap((term) => this.live.get(term) ?? []);
  }

  /** The error for a side that needs finite ranges. `isCulprit` picks among the unbounded variables. */
  missingBound(
    formulation: string,
    side: Side,
    box: (symbol: Sym) => Interval,
    needs?: (symbol: Sym, end: keyof Interval) => boolean,
  ): NotApplicableError {
    const expand = (expr: Expr): Sym[] =>
      symbolsOf(expr).flatMap((each) => {
        const meaning = this.draft.meanings.get(each);
        return meaning ? expand(meaning) : [each];
      });
    const gaps = expand(side.residual).flatMap((symbol) =>
      (['lower', 'upper'] as const).filter((end) => !Number.isFinite(box(symbol)[end])).map((end) => ({ symbol, end })),
    );
    const gap = gaps.find(({ symbol, end }) => needs?.(symbol, end)) ?? gaps.at(0);
    const otherwise = 'or solve with the native formulation';
    if (!gap) {
      const reason = `${formulation} cannot take the constraint ${side.name}, which has no finite range within the bounds`;
      return new NotApplicableError(reason, `Narrow the bounds of its variables, ${otherwise}`, side.origin);
    }
    const { symbol, end } = gap;
    return new NotApplicableError(
      `${formulation} needs a finite ${end} bound on ${symbol} for the constraint ${side.name}, and none is stated or implied`,
      `Give ${symbol} one, ${otherwise}`,
      side.origin ?? this.original.variables.find((variable) => variable.symbol === symbol)?.origin,
    );
  }

  build(): Reformulation {
    const model = this.draft.build({ objective: this.objective, disjunctions: [], rules: [] });
    const places = new Map(model.variables.map(({ symbol }, j) => [symbol, j]));
    const disjunctions = allDisjunctions(this);
    const termsAt = (x: Float64Array): Map<string, string> => {
      const weight = (term: Term): number => x[places.get(term.indicator) ?? -1];
      const selection = new Map<string, string>();
      const applying = new Set(this.disjunctions);
      for (const disjunction of disjunctions) {
        if (!applying.has(disjunction)) continue;
        const chosen = disjunction.terms.reduce((best, term) => (weight(term) > weight(best) ? term : best));
        selection.set(disjunction.name, chosen.name);
        for (const inner of chosen.disjunctions) applying.add(inner);
      }
      return selection;
    };
    return { original: this.original, model, termsAt };
  }

  /** The terms' values add up to that of the term around them. `share` is that term's start. */
  private addChoice({ name, terms, origin }: Disjunction, parent: Sym | 1, share: number): void {
    const count = terms.filter((term) => this.regions.terms.has(term)).length;
    for (const term of terms) {
      const { indicator } = term;
      const region = this.regions.terms.get(term);
      const start = region ? share / count : 0;
      this.draft.adopt(indicator, { type: 'binary', lower: 0, upper: region ? 1 : 0, start, origin: term.origin });
      if (region) {
        const known = this.draft.variables.length;
        const { constraints } = smoothScope({ constraints: conditionsOf(term) }, indicator.name, region, this.draft);
        for (const { symbol } of this.draft.variables.slice(known)) this.whole.own.set(symbol, region.get(symbol));
        this.live.set(term, { term, region, sides: constraints.flatMap(sidesOf) });
      }
      for (const inner of term.disjunctions) this.addChoice(inner, indicator, start);
    }
    this.draft.constraint(`${name}.choice`, eq(sum(terms.map((term) => term.indicator)), parent), origin);
  }
}
