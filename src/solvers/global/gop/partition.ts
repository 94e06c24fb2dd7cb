/** The split of a model's variables into x and y, and the check that the model is biconvex in them. */
import { NotApplicableError } from '../../../../ad/errors.js';
import type { BoxedModel, Row } from '../boxes/boxed-model.js';
import { Convexity, quote } from '../boxes/convexity.js';
import { isAffine } from '../boxes/terms.js';

export interface Partition {
  /** The variables of the primal problem. */
  readonly x: readonly number[];
  /** Those that the primal problem holds fixed, and the relaxed dual moves. */
  readonly y: readonly number[];
  readonly isY: readonly boolean[];
}

export function partitionOf({ reader }: BoxedModel, chosen: readonly number[]): Partition {
  const set = new Set(chosen);
  const all = [...reader.symbols.keys()];
  return { x: all.filter((j) => !set.has(j)), y: all.filter((j) => set.has(j)), isY: all.map((j) => set.has(j)) };
}

/** Two variables that must be on opposite sides, or on the same. */
interface Link {
  readonly to: number;
  readonly isOpposite: boolean;
  readonly row: Row;
}

/**
 * The y variables of a model whose nonconvexity is in products of two variables. The factors of a product go to
 * opposite sides. In each linked group, y is the side with other nonlinear terms, so that the primal problem stays
 * linear, or else the smaller side.
 */
export function findY(model: BoxedModel): number[] {
  const rows = [model.objective, ...model.constraints];
  const links = linksOf(model, rows);
  if (!links.some((own) => own.some(({ isOpposite }) => isOpposite))) return [...links.keys()];
  const curved = new Set(rows.flatMap(({ others }) => others.flatMap(({ variables }) => variables)));
  const sides = new Map<number, boolean>();
  return [...links.keys()].flatMap((first) => {
    if (sides.has(first)) return [];
    const group = colourGroup(first, links, sides, model);
    const [a, b] = [true, false].map((side) => group.filter((j) => sides.get(j) === side));
    const [isACurved, isBCurved] = [a, b].map((side) => side.some((j) => curved.has(j)));
    if (isACurved !== isBCurved) return isACurved ? a : b;
    return a.length <= b.length ? a : b;
  });
}

function linksOf(model: BoxedModel, rows: readonly Row[]): Link[][] {
  const convexity = new Convexity(model);
  const links = model.reader.symbols.map((): Link[] => []);
  for (const row of rows) {
    if (isAffine(row) || (!row.isEquation && convexity.isConvex(model.reader.termsOf(row.body)))) continue;
    const link = ([from, ...rest]: readonly number[], isOpposite: boolean): void => {
      for (const to of rest.filter((j) => j !== from)) {
        links[from].push({ to, isOpposite, row });
        links[to].push({ to: from, isOpposite, row });
      }
    };
    for (const { variables } of row.monomials) link(variables, true);
    for (const term of row.others) link(term.variables, term.variables.length === 2 && !convexity.isConvex([term]));
  }
  return links;
}

function colourGroup(first: number, links: Link[][], sides: Map<number, boolean>, { reader }: BoxedModel): number[] {
  const group = [first];
  sides.set(first, true);
  for (const from of group) {
    for (const { to, isOpposite, row } of links[from]) {
      const side = sides.get(from) !== isOpposite;
      if (!sides.has(to)) group.push(to);
      else if (sides.get(to) !== side) {
        throw new NotApplicableError(
          `no split of the variables in two sets was found that parts the factors of every product; ` +
            `it fails at ${reader.symbols[from]} and ${reader.symbols[to]} in ${row.label}`,
          'Give one of them a copy, tied to it by an equation, or state the partition through solveBiconvex',
          row.origin,
        );
      }
      sides.set(to, side);
    }
  }
  return group;
}

/** The paper's conditions (A). Returns whether any of them rests on the user's word. */
export function checkBiconvex(model: BoxedModel, { x, y, isY }: Partition, assumeConvex: boolean): boolean {
  const convexity = new Convexity(model);
  let isAssumed = false;
  for (const row of [model.objective, ...model.constraints].filter((each) => !isAffine(each))) {
    if (row.isEquation) {
      const products = row.monomials.filter(({ variables: [i, j] }) => j !== undefined && isY[i] === isY[j]);
      const faults = [...row.others, ...products.map((monomial) => model.reader.termOf(monomial))];
      if (faults.length > 0) throw notBiconvex(row, `is an equation, and not bilinear because of ${quote(faults[0])}`);
      continue;
    }
    const terms = model.reader.termsOf(row.body);
    const side = [x, y].find((variables) => !convexity.isConvex(terms, variables));
    if (side && !assumeConvex) {
      throw notBiconvex(row, `is not provably biconvex, because of ${convexity.culprit(terms, side)}`);
    }
    isAssumed ||= side !== undefined;
  }
  return isAssumed;
}

function notBiconvex({ label, origin }: Row, fault: string): NotApplicableError {
  return new NotApplicableError(
    `${label} ${fault}`,
    'Write the term as a product of two variables, one from each set, or try the solver falk-soland',
    origin,
  );
}
