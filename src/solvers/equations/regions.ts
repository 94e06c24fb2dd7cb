/** Which term of each disjunction a point lies in. The work is linear in the number of terms, not of their combinations. */
import type { Block, Choice, TermBlock } from './layout.js';

/** A point within this scaled distance of a region lies in it. */
const BOUNDARY_TOLERANCE = 1e-10;

/** For each choice, the index of its term; -1 while its parent term is off. */
export type Terms = Int32Array;

/** The scaled distance from a term's region, and the sum of the squares of its scaled residuals. */
export interface Fit {
  readonly distance: number;
  readonly misfit: number;
}

/** The scaled value of a row. */
export type RowValue = (row: number) => number;

/** The fit of a term with the best terms of the disjunctions nested in it. A term that is undefined fits nowhere. */
export function fitOf(term: Block, value: RowValue): Fit {
  let [distance, misfit] = [0, 0];
  for (const row of term.inequalities) distance = Math.max(distance, value(row));
  for (const row of term.equations) misfit += value(row) ** 2;
  for (const choice of term.choices) {
    const { fit } = bestTerm(choice, value);
    distance = Math.max(distance, fit.distance);
    misfit += fit.misfit;
  }
  if (!(distance + misfit < Infinity)) return { distance: Infinity, misfit: Infinity };
  return { distance: distance > BOUNDARY_TOLERANCE ? distance : 0, misfit };
}

/** The nearest region decides; among regions that hold the point, the equations do. */
function bestTerm({ terms }: Choice, value: RowValue): { term: number; fit: Fit } {
  let best = { term: 0, fit: fitOf(terms[0], value) };
  for (let term = 1; term < terms.length; term++) {
    const fit = fitOf(terms[term], value);
    const isBetter =
      fit.distance === best.fit.distance ? fit.misfit < best.fit.misfit : fit.distance < best.fit.distance;
    if (isBetter) best = { term, fit };
  }
  return best;
}

/** Writes the best terms of the block's disjunctions, nested ones too. */
export function chooseTerms(block: Block, value: RowValue, terms: Terms): void {
  for (const choice of block.choices) switchTerm(choice, bestTerm(choice, value).term, value, terms);
}

export function switchTerm(choice: Choice, term: number, value: RowValue, terms: Terms): void {
  const turnOff = ({ index, terms: blocks }: Choice): void => {
    if (terms[index] >= 0) blocks[terms[index]].choices.forEach(turnOff);
    terms[index] = -1;
  };
  turnOff(choice);
  terms[choice.index] = term;
  chooseTerms(choice.terms[term], value, terms);
}

/** The block, and the chosen terms under it. */
export function chosenBlocks(block: Block, terms: Terms): (Block | TermBlock)[] {
  const blocks = [block];
  for (const { choices } of blocks) for (const choice of choices) blocks.push(choice.terms[terms[choice.index]]);
  return blocks;
}
