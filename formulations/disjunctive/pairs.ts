/** Complementarity pairs as disjunctions: a >= 0, b >= 0, and a <= 0 or b <= 0. */
import { symbol } from '../../ad/graph.js';
import { eq, ge, le } from '../../ad/relation.js';
import type { Model } from '../model/model.js';
import type { Complement, Constraint, Disjunction, Selection } from '../model/types.js';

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

function asDisjunction(pair: Complement): Disjunction {
  const { origin } = pair;
  const name = choiceName(pair);
  const terms = MEMBERS.map((member) => ({
    name: member,
    indicator: symbol(`${name}.${member}`),
    when: [],
    constraints: [{ name: `${name}.${member}`, relation: le(pair[member], 0), origin }],
    disjunctions: [],
    origin,
  }));
  return { name, terms, origin };
}

export function pairsAsDisjunctions(model: Model): Model {
  if (model.complements.length === 0) return model;
  return holdPairs(model, new Map()).copy({
    disjunctions: [...model.disjunctions, ...model.complements.map(asDisjunction)],
  });
}

/** The model without its pairs: the selected member of each is 0, and the others are only nonnegative. */
export function holdPairs(model: Model, selection: Selection): Model {
  if (model.complements.length === 0) return model;
  const members = model.complements.flatMap((pair) => memberConstraints(pair, selection.get(choiceName(pair))));
  return model.copy({ constraints: [...model.constraints, ...members], complements: [] });
}
