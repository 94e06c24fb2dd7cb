/** Complementarity pairs as disjunctions: a >= 0, b >= 0, and a <= 0 or b <= 0. */
import { evaluateAll } from '../../ad/evaluate.js';
import { symbol, type Expr } from '../../ad/graph.js';
import { eq, ge, le } from '../../ad/relation.js';
import type { Model } from '../model/model.js';
import type { Complement, Constraint, Disjunction, Selection } from '../model/types.js';
import { pointOf } from '../model/values.js';

const MEMBERS = ['a', 'b'] as const;

/** The name under which a selection says which member of the pair, `a` or `b`, is zero. */
export function choiceName({ name }: Complement): string {
  return `${name}.zero`;
}

function memberConstraints(pair: Complement, zero?: string): Constraint[] {
  return MEMBERS.map((member) => ({
    name: `${pair.name}.${member}`,
    relation: (member === zero ? eq : ge)(pair[member], 0),
    origin: pair.origin,
  }));
}

/** For pairs that share their a: it is 0, or every b is. */
function asDisjunction(pairs: readonly Complement[]): Disjunction {
  const [first] = pairs;
  const { origin } = first;
  const name = choiceName(first);
  const terms = MEMBERS.map((member) => ({
    name: member,
    indicator: symbol(`${name}.${member}`),
    when: [],
    constraints: (member === 'a' ? [first] : pairs).map((pair) => ({
      name: `${choiceName(pair)}.${member}`,
      relation: le(pair[member], 0),
      origin,
    })),
    disjunctions: [],
    origin,
  }));
  return { name, terms, origin };
}

function withDisjunctions(model: Model, groups: readonly (readonly Complement[])[]): Model {
  if (groups.length === 0) return model;
  return holdPairs(model, new Map()).copy({ disjunctions: [...model.disjunctions, ...groups.map(asDisjunction)] });
}

/** One disjunction for each pair, under its `choiceName`. */
export function pairsAsDisjunctions(model: Model): Model {
  const groups = model.complements.map((pair) => [pair]);
  return withDisjunctions(model, groups);
}

/** One disjunction for all pairs with the same a, such as those of a term's weight. */
export function sharedPairsAsDisjunctions(model: Model): Model {
  const groups = new Map<Expr, Complement[]>();
  for (const pair of model.complements) groups.set(pair.a, [...(groups.get(pair.a) ?? []), pair]);
  return withDisjunctions(model, [...groups.values()]);
}

/** The model without its pairs: the selected member of each is 0, and the others are only nonnegative. */
export function holdPairs(model: Model, selection: Selection): Model {
  if (model.complements.length === 0) return model;
  const members = model.complements.flatMap((pair) => memberConstraints(pair, selection.get(choiceName(pair))));
  return model.copy({ constraints: [...model.constraints, ...members], complements: [] });
}

/** The values of a and b in each pair. */
export function membersAt(model: Model, x: Float64Array): [a: number, b: number][] {
  const members = model.complements.flatMap(({ a, b }) => [a, b]);
  const values = evaluateAll(members, pointOf(model, x));
  return model.complements.map((_, k) => [values[2 * k], values[2 * k + 1]]);
}

/** The smaller member of each pair. */
export function branchAt(model: Model, x: Float64Array): Selection {
  return new Map(membersAt(model, x).map(([a, b], k) => [choiceName(model.complements[k]), a <= b ? 'a' : 'b']));
}
