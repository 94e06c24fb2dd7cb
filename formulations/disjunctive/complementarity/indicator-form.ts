/**
 * The form for any disjunction: terms without regions, of unequal size, overlapping, or named in logic.
 *
 * Source: exactly one term t holds, with r_t = 0 and g_t <= 0.
 * Target: weights y_t >= 0 that sum to 1, or to the weight of the parent term; r_t = p+ - p- and g_t <= p, with p >= 0;
 * and y_t complementary to each p of its term. So every term of positive weight holds. A weight that is used as a 0/1
 * value is also complementary to 1 - y_t. The result is exact, but not square.
 */
import { ONE, type Expr } from '../../../ad/graph.js';
import { eq, le } from '../../../ad/relation.js';
import { sub, sum } from '../../../ad/sum.js';
import type { Disjunction, Selection, Term } from '../../model/types.js';
import type { Condition, TermReader } from './conditions.js';
import type { Added, Lifting } from './lifting.js';
import { assign, valueOf, type Parts } from './signed-parts.js';

interface WrittenCondition {
  readonly isEquality: boolean;
  readonly place: number;
  readonly parts: Parts;
}

interface WrittenTerm {
  readonly name: string;
  readonly weight: Added;
  readonly conditions: readonly WrittenCondition[];
  readonly nested: readonly WrittenDisjunction[];
}

export interface WrittenDisjunction {
  readonly name: string;
  readonly terms: readonly WrittenTerm[];
}

function writeCondition(condition: Condition, weight: Expr, reader: TermReader, lifting: Lifting): WrittenCondition {
  const { name, residual, isEquality, form } = condition;
  const { lower, upper } = reader.everywhere.range(form);
  const signs = !isEquality || lower >= 0 ? [1] : upper <= 0 ? [-1] : [1, -1];
  const parts = signs.map((sign) => ({ ...lifting.variable(`${name}.${sign > 0 ? 'plus' : 'minus'}`), sign }));
  lifting.constraint(`${name}.residual`, (isEquality ? eq : le)(residual, valueOf(parts)));
  for (const { symbol } of parts) lifting.complement(`${symbol.name}.pair`, weight, symbol);
  return { isEquality, place: lifting.watch(residual), parts };
}

function writeDisjunction(
  disjunction: Disjunction,
  total: Expr,
  reader: TermReader,
  lifting: Lifting,
): WrittenDisjunction {
  const writeTerm = (term: Term): WrittenTerm => {
    const weight = lifting.indicator(term.indicator);
    const y = weight.symbol;
    if (lifting.usedIndicators.has(y) || lifting.reportedIndicators.has(y))
      lifting.complement(`${y.name}.whole`, y, sub(1, y));
    return {
      name: term.name,
      weight,
      conditions: reader.conditions(term).map((condition) => writeCondition(condition, y, reader, lifting)),
      nested: term.disjunctions.map((nested) => writeDisjunction(nested, y, reader, lifting)),
    };
  };
  const terms = disjunction.terms.map(writeTerm);
  lifting.constraint(`${disjunction.name}.one`, eq(sum(terms.map(({ weight }) => weight.symbol)), total));
  return { name: disjunction.name, terms };
}

/** A region decides before an equation does. */
const REGION_PRIORITY = 1e6;

function misfit(term: WrittenTerm, watched: readonly number[]): number {
  let total = 0;
  for (const { isEquality, place } of term.conditions) {
    total += isEquality ? Math.abs(watched[place]) : REGION_PRIORITY * Math.max(0, watched[place]);
  }
  for (const { terms } of term.nested) total += Math.min(...terms.map((each) => misfit(each, watched)));
  return Number.isNaN(total) ? Infinity : total;
}

/** The heaviest term stays until another fits this much better. */
const ADVANTAGE_TO_SWITCH = 2;

function choose(
  { name, terms }: WrittenDisjunction,
  watched: readonly number[],
  x: Float64Array,
  preferred?: Selection,
): number {
  const wanted = terms.findIndex((term) => term.name === preferred?.get(name));
  if (wanted >= 0) return wanted;
  const misfits = terms.map((term) => misfit(term, watched));
  const least = Math.min(...misfits);
  const current = terms.indexOf(heaviestOf(terms, x));
  return misfits[current] <= ADVANTAGE_TO_SWITCH * least ? current : misfits.indexOf(least);
}

function heaviestOf(terms: readonly WrittenTerm[], x: Float64Array): WrittenTerm {
  return terms.reduce((best, term) => (x[term.weight.index] > x[best.weight.index] ? term : best));
}

function complete(
  disjunction: WrittenDisjunction,
  applies: boolean,
  watched: readonly number[],
  x: Float64Array,
  preferred?: Selection,
): void {
  const chosen = applies ? choose(disjunction, watched, x, preferred) : -1;
  disjunction.terms.forEach(({ weight, conditions, nested }, t) => {
    x[weight.index] = Number(t === chosen);
    for (const { place, parts } of conditions) assign(parts, t === chosen ? 0 : watched[place], x);
    for (const inner of nested) complete(inner, t === chosen, watched, x, preferred);
  });
}

export function writeIndicatorForm(disjunction: Disjunction, reader: TermReader, lifting: Lifting): WrittenDisjunction {
  const written = writeDisjunction(disjunction, ONE, reader, lifting);
  lifting.onComplete((watched, x, preferred) => complete(written, true, watched, x, preferred));
  return written;
}

/** The terms of the largest weight, from the outside in. */
export function heaviestTerms(disjunctions: readonly WrittenDisjunction[], x: Float64Array): [string, string][] {
  return disjunctions.flatMap(({ name, terms }) => {
    const heaviest = heaviestOf(terms, x);
    return [[name, heaviest.name], ...heaviestTerms(heaviest.nested, x)];
  });
}
