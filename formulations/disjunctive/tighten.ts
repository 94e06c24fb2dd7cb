/** Bound tightening for a disjunctive model: a region for the whole, and one for each term that can hold. */
import { constant } from '../../ad/graph.js';
import { EMPTY, hull, interval } from '../../ad/interval/arithmetic.js';
import { allTerms, conditionsOf, sidesOf } from '../model/parts.js';
import type { Disjunction, ModelData, Term, Variable } from '../model/types.js';
import { boxOf } from '../model/values.js';
import { Region } from './region.js';

export interface Regions {
  readonly whole: Region;
  /** A term that is proved never to hold has none. */
  readonly terms: ReadonlyMap<Term, Region>;
}

const MOST_ROUNDS = 5;

function statedRegion(model: ModelData): Region {
  const discrete = model.variables.filter(({ type }) => type !== 'continuous').map(({ symbol }) => symbol);
  return new Region(boxOf(model), new Set([...discrete, ...allTerms(model).map(({ indicator }) => indicator)]));
}

/** The part of `outer` where a term may hold. */
function termRegion(term: Term, disjunction: Disjunction, outer: Region): Region | undefined {
  if (outer.get(term.indicator).upper === 0) return undefined;
  const region = new Region(outer);
  for (const other of disjunction.terms) region.own.set(other.indicator, interval(Number(other === term)));
  return region.impose(conditionsOf(term).flatMap(sidesOf)) ? region : undefined;
}

/** Narrows `outer` to the least box around the terms of each disjunction. */
function narrowToTerms(
  disjunctions: readonly Disjunction[],
  outer: Region,
  found: Map<Term, Region>,
): 'empty' | 'narrower' | 'settled' {
  let hasGained = false;
  for (const disjunction of disjunctions) {
    const regions = disjunction.terms.flatMap((term) => {
      const region = termRegion(term, disjunction, outer);
      if (region && narrowToTerms(term.disjunctions, region, found) !== 'empty') {
        found.set(term, region);
        return [region];
      }
      for (const each of [term, ...allTerms(term)]) found.delete(each);
      return [];
    });
    if (regions.length === 0) return 'empty';
    for (const symbol of [...regions[0].own.keys()]) {
      const around = regions.reduce((all, region) => hull(all, region.get(symbol)), EMPTY);
      hasGained = outer.narrow(symbol, around) || hasGained;
    }
  }
  return hasGained ? 'narrower' : 'settled';
}

function tightRegions(model: ModelData): Regions {
  const whole = statedRegion(model);
  const terms = new Map<Term, Region>();
  const sides = model.constraints.flatMap(sidesOf);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const outcome = whole.impose(sides) ? narrowToTerms(model.disjunctions, whole, terms) : 'empty';
    if (outcome === 'empty') return { whole: statedRegion(model), terms: new Map() };
    if (outcome === 'settled') break;
  }
  return { whole, terms };
}

/** The stated bounds, with implied ones only where none is stated. Each term is narrowed by its own constraints alone. */
function statedRegions(model: ModelData): Regions {
  const implied = tightRegions(model).whole;
  const whole = statedRegion(model);
  for (const { symbol } of model.variables) {
    const [stated, { lower, upper }] = [whole.get(symbol), implied.get(symbol)];
    whole.narrow(
      symbol,
      interval(stated.lower > -Infinity ? stated.lower : lower, stated.upper < Infinity ? stated.upper : upper),
    );
  }
  const terms = new Map<Term, Region>();
  const visit = (disjunction: Disjunction): void => {
    for (const term of disjunction.terms) {
      const region = termRegion(term, disjunction, whole);
      if (region) terms.set(term, region);
      if (region) term.disjunctions.forEach(visit);
    }
  };
  model.disjunctions.forEach(visit);
  return { whole, terms };
}

export function regionsOf(model: ModelData, tighten: boolean): Regions {
  return tighten ? tightRegions(model) : statedRegions(model);
}

/** The variables, with the bounds of the region where those are narrower. */
export function variablesWithin(model: ModelData, region: Region): Variable[] {
  const stated = boxOf(model);
  return model.variables.map((variable) => {
    const [old, { lower, upper }] = [stated.get(variable.symbol), region.get(variable.symbol)];
    return {
      ...variable,
      lower: lower === old?.lower ? variable.lower : constant(lower),
      upper: upper === old?.upper ? variable.upper : constant(upper),
    };
  });
}
