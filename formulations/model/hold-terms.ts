import type { Sym } from '../../ad/graph.js';
import { ge } from '../../ad/relation.js';
import { and, atomsOf, isTrue, mapAtoms, or } from './logic.js';
import type { Model } from './model.js';
import { allTerms, conditionsOf } from './parts.js';
import type { Disjunction, Selection } from './types.js';

/**
 * The model with the selected disjunctions decided: the regions and constraints of their terms become plain
 * constraints, and their indicators become parameters of 0 or 1. Other disjunctions stay. The variables are the same.
 */
export function holdTerms(model: Model, selection: Selection): Model {
  const constraints = [...model.constraints];
  const decided = new Map<Sym, boolean>();
  const open = (disjunction: Disjunction): Disjunction[] => {
    const held = disjunction.terms.find((term) => term.name === selection.get(disjunction.name));
    if (!held) return [disjunction];
    for (const term of disjunction.terms) {
      decided.set(term.indicator, term === held);
      if (term !== held) for (const inner of allTerms(term)) decided.set(inner.indicator, false);
    }
    for (const condition of conditionsOf(held)) constraints.push(condition);
    return held.disjunctions.flatMap(open);
  };
  const disjunctions = model.disjunctions.flatMap(open);

  const rules = model.rules.flatMap((rule) => {
    const proposition = mapAtoms(rule.proposition, (atom) =>
      decided.has(atom) ? (decided.get(atom) ? and() : or()) : atom,
    );
    if (atomsOf(proposition).length > 0) return [{ ...rule, proposition }];
    // A rule that the selection breaks stays, as a constraint that cannot hold.
    if (!isTrue(proposition, () => false))
      constraints.push({ name: rule.name, relation: ge(0, 1), origin: rule.origin });
    return [];
  });
  const indicators = Array.from(decided, ([symbol, holds]) => ({ name: symbol.name, symbol, value: Number(holds) }));
  const pins = new Map([...model.pins].filter(([name]) => !selection.has(name)));
  return model.copy({ parameters: [...model.parameters, ...indicators], constraints, disjunctions, rules, pins });
}
