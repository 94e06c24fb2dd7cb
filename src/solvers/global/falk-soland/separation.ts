/** Writes each row of a model as a convex function plus concave functions of one variable each. */
import { NotApplicableError } from '../../../../ad/errors.js';
import { evaluate } from '../../../../ad/evaluate.js';
import type { Expr } from '../../../../ad/graph.js';
import { toText } from '../../../../ad/print.js';
import { neg } from '../../../../ad/sum.js';
import type { BoxedModel, Row } from '../boxes/boxed-model.js';
import { Convexity } from '../boxes/convexity.js';
import { isAffine, sumOfTerms, type Term } from '../boxes/terms.js';

export interface ConcavePart {
  readonly variable: number;
  readonly expr: Expr;
}

export interface SeparatedRow {
  readonly convex: Expr;
  readonly concave: readonly ConcavePart[];
  /** Only an affine row stays an equation. */
  readonly isEquation: boolean;
}

export interface Separation {
  readonly objective: SeparatedRow;
  readonly constraints: readonly SeparatedRow[];
  readonly isAssumed: boolean;
}

export function separate(model: BoxedModel, assumeConvex: boolean): Separation {
  const convexity = new Convexity(model);
  let isAssumed = false;
  const separateRow = (row: Row): SeparatedRow => {
    if (isAffine(row)) return { convex: row.body, concave: [], isEquation: row.isEquation };
    const terms = model.reader.termsOf(row.body);
    if (convexity.isConvex(terms)) return { convex: row.body, concave: [], isEquation: false };
    const concave = terms.filter((term) => isSeparableConcave(term, convexity));
    const rest = terms.filter((term) => !concave.includes(term));
    if (!convexity.isConvex(rest)) {
      if (!assumeConvex || row.isEquation) throw notOfClass(row, convexity.culprit(rest));
      isAssumed = true;
    }
    return { convex: sumOfTerms(rest), concave: byVariable(concave, row, model), isEquation: false };
  };
  const objective = separateRow(model.objective);
  const constraints = model.constraints.flatMap(asInequalities).map(separateRow);
  return { objective, constraints, isAssumed };
}

function asInequalities(row: Row): Row[] {
  return row.isEquation && !isAffine(row) ? [row, { ...row, body: neg(row.body) }] : [row];
}

function isSeparableConcave(term: Term, convexity: Convexity): boolean {
  const opposite = { ...term, coefficient: -term.coefficient };
  return term.variables.length === 1 && !convexity.isConvex([term]) && convexity.isConvex([opposite]);
}

function byVariable(terms: readonly Term[], { label, origin }: Row, { box, reader }: BoxedModel): ConcavePart[] {
  return [...new Set(terms.map(({ variables }) => variables[0]))].map((variable) => {
    const expr = sumOfTerms(terms.filter(({ variables }) => variables[0] === variable));
    const end = [box.lower[variable], box.upper[variable]].find((at) => !Number.isFinite(evaluate(expr, () => at)));
    if (end === undefined) return { variable, expr };
    const { name } = reader.symbols[variable];
    throw new NotApplicableError(
      `${label} is not finite at ${name} = ${end}, so its concave part has no secant`,
      `Give ${name} bounds within which ${toText(expr)} is finite`,
      origin,
    );
  });
}

function notOfClass({ label, origin }: Row, culprit: string): NotApplicableError {
  return new NotApplicableError(
    `${label} is not provably convex plus separable concave, because of ${culprit}`,
    'Give each concave term a variable of its own, or try the solver gop',
    origin,
  );
}
