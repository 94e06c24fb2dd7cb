/**
 * The complementarity formulation: disjunctions become constraints and complements in continuous variables, with the
 * same solutions. Regions that tile the box, with as many equations in each, take the square form of
 * complementarity/residual-form.ts. Any other disjunction takes that of complementarity/indicator-form.ts.
 */
import { isDefinedOn } from '../../ad/evaluate.js';
import type { Formulation } from '../formulation.js';
import { allTerms, conditionsOf, sidesOf } from '../model/parts.js';
import type { Disjunction, ModelData } from '../model/types.js';
import { boxOf } from '../model/values.js';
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

/** Proved where no argument needs a clamp, which may cut off solutions next to a pole or the 0 of a logarithm. */
export function keepsEverySolution(model: ModelData): boolean {
  const box = boxOf(model);
  const sides = allTerms(model).flatMap(conditionsOf).flatMap(sidesOf);
  return sides.every(({ residual }) => isDefinedOn(residual, box));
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
