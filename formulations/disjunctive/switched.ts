/**
 * The disjunctions as they stand, for a search that branches on terms. Source: g(x) <= 0 while a term holds. Target:
 * the same constraint, which the solver ignores until the term's binary value is fixed at 1. It needs no bounds.
 */
import { eq, ge, le } from '../../ad/relation.js';
import type { Sym } from '../../ad/graph.js';
import type { Reformulation } from '../formulation.js';
import { checkPoint } from '../model/check.js';
import type { Model } from '../model/model.js';
import type { Disjunction, Selection } from '../model/types.js';
import { domainEdges } from './domains.js';
import { branchAt, sharedPairsAsDisjunctions } from './pairs.js';
import { Skeleton, type MixedIntegerForm } from './skeleton.js';

/** A disjunction: the value of the term around it, if any, and its terms' values with the names of their constraints. */
export interface Switch {
  readonly parent?: Sym;
  readonly terms: readonly { readonly indicator: Sym; readonly constraints: readonly string[] }[];
}

export interface SwitchedForm extends MixedIntegerForm {
  readonly switches?: readonly Switch[];
  /** The terms at a point are those that fit it, so fixing every binary need not fix them. */
  readonly hasFittedTerms?: boolean;
}

export function switched(model: Model): SwitchedForm {
  const skeleton = new Skeleton(model, false);
  const { draft } = skeleton;
  const switchesOf = (disjunction: Disjunction, parent?: Sym): Switch[] => {
    const live = skeleton.liveTerms(disjunction);
    const terms = live.map(({ term: { indicator }, sides }) => {
      const own = sides.map(({ name, residual, isEquality, origin }) =>
        draft.constraint(`${name}.switched`, (isEquality ? eq : le)(residual, 0), origin),
      );
      const edges = domainEdges(
        sides.map(({ residual }) => residual),
        skeleton.whole,
      );
      return {
        indicator,
        constraints: [...own, ...edges.map((edge) => draft.constraint(`${indicator}.domain`, ge(edge, 0)))],
      };
    });
    const nested = live.flatMap(({ term }) => term.disjunctions.flatMap((inner) => switchesOf(inner, term.indicator)));
    return [{ parent, terms }, ...nested];
  };
  const switches = skeleton.disjunctions.flatMap((disjunction) => switchesOf(disjunction));
  return { ...skeleton.build(), switches };
}

/** A complementarity formulation with its pairs as switches, and the way back to the user's model. */
export function switchedPairs({ model, original, termsAt }: Reformulation): SwitchedForm {
  const choicesAt = (x: Float64Array): Selection =>
    new Map([...checkPoint(original, x, termsAt(x)).terms, ...branchAt(original, x)]);
  return { ...switched(sharedPairsAsDisjunctions(model)), original, termsAt: choicesAt, hasFittedTerms: true };
}
