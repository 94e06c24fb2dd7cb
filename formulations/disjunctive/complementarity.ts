/**
 * The complementarity formulation: disjunctions become constraints and complements in continuous variables, with the
 * same solutions. Regions that tile the box, with as many equations in each, take the square form of
 * complementarity/residual-form.ts. Any other disjunction takes that of complementarity/indicator-form.ts.
 */
import type { Formulation } from '../formulation.js';
import { allTerms } from '../model/parts.js';
import type { Disjunction } from '../model/types.js';
import { alignEquations } from './complementarity/alignment.js';
import { TermReader } from './complementarity/conditions.js';
import { heaviestTerms, writeIndicatorForm } from './complementarity/indicator-form.js';
import { Lifting, type Lifted } from './complementarity/lifting.js';
import { regionTree } from './complementarity/region-tree.js';
import { writeResidualForm } from './complementarity/residual-form.js';

/** Writes the square form, or nothing if the disjunction does not allow it. */
function trySquareForm(disjunction: Disjunction, reader: TermReader, lifting: Lifting): boolean {
  if (allTerms({ disjunctions: [disjunction] }).some(({ indicator }) => lifting.usedIndicators.has(indicator)))
    return false;
  const alternatives = reader.alternatives(disjunction);
  const slotCount = alternatives?.[0].equations.length ?? 0;
  if (!alternatives?.every(({ equations }) => equations.length === slotCount)) return false;
  const tree = regionTree(alignEquations(alternatives, reader), reader.everywhere);
  if (tree) writeResidualForm(disjunction.name, tree, slotCount, reader.everywhere, lifting);
  return tree !== undefined;
}

export const complementarity: Formulation<Lifted> = {
  name: 'complementarity',
  apply(model) {
    const [reader, lifting] = [new TermReader(model), new Lifting(model)];
    const weighted = model.disjunctions.flatMap((disjunction) =>
      trySquareForm(disjunction, reader, lifting) ? [] : [writeIndicatorForm(disjunction, reader, lifting)],
    );
    return lifting.finish((x) => new Map(heaviestTerms(weighted, x)));
  },
};
