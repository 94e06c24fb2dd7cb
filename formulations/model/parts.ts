/** Ways to list the parts of a model. */
import { InputError, suggest, type Origin } from '../../ad/errors.js';
import type { Expr } from '../../ad/graph.js';
import { partsOf } from '../../ad/relation.js';
import { sub } from '../../ad/sum.js';
import type { Constraint, Disjunction, ModelData, Selection, Term } from './types.js';

type HasDisjunctions = Pick<ModelData, 'disjunctions'>;

/** The disjunctions of a model or a term, each followed by those nested in it. */
export function allDisjunctions({ disjunctions }: HasDisjunctions): Disjunction[] {
  return disjunctions.flatMap((disjunction) => [disjunction, ...disjunction.terms.flatMap(allDisjunctions)]);
}

export function allTerms(model: HasDisjunctions): Term[] {
  return allDisjunctions(model).flatMap(({ terms }) => terms);
}

/** All that must hold in a term: its region, then its constraints. */
export function conditionsOf(term: Term): Constraint[] {
  return [...term.when, ...term.constraints];
}

/** The choices that make the term `disjunction.term` hold: itself and those around it. */
export function findTerm(model: HasDisjunctions, name: string): Selection {
  const search = ({ disjunctions }: HasDisjunctions): [string, string][] | undefined => {
    for (const disjunction of disjunctions) {
      for (const term of disjunction.terms) {
        const inner = term.indicator.name === name ? [] : search(term);
        if (inner) return [[disjunction.name, term.name], ...inner];
      }
    }
    return undefined;
  };
  const path = search(model);
  if (path) return new Map(path);
  const names = allTerms(model).map((term) => term.indicator.name);
  throw new InputError(`the model has no term "${name}"`, suggest(name, names));
}

/** The model minimizes this sign times its objective as written. */
export function objectiveSignOf({ objective }: Pick<ModelData, 'objective'>): 1 | -1 {
  return objective?.sense === 'maximize' ? -1 : 1;
}

/** residual = 0 or residual <= 0. The sign is that of the multipliers: lhs - rhs, but rhs - lhs for >=. */
export interface Side {
  readonly name: string;
  readonly residual: Expr;
  readonly isEquality: boolean;
  readonly origin?: Origin;
}

/** One side for a comparison; `name.lower` and `name.upper` for a range. */
export function sidesOf({ name, relation, origin }: Constraint): Side[] {
  if (relation.sense === 'between') {
    return [
      { name: `${name}.lower`, residual: sub(relation.lower, relation.body), isEquality: false, origin },
      { name: `${name}.upper`, residual: sub(relation.body, relation.upper), isEquality: false, origin },
    ];
  }
  const { sense, left, right } = relation;
  return [{ name, residual: sense === '>=' ? sub(right, left) : sub(left, right), isEquality: sense === '=', origin }];
}

/** The expressions of one statement of a model, with a description of it for messages. */
export interface Statement {
  readonly label: string;
  readonly expressions: readonly Expr[];
  readonly origin?: Origin;
}

/** The objective, the constraints (those of terms too) and the complements. */
export function statementsOf(
  model: Pick<ModelData, 'objective' | 'constraints' | 'complements' | 'disjunctions'>,
): Statement[] {
  const { objective, complements } = model;
  const constraints = [...model.constraints, ...allTerms(model).flatMap(conditionsOf)];
  return [
    ...(objective ? [{ label: 'the objective', expressions: [objective.expr], origin: objective.origin }] : []),
    ...constraints.map(({ name, relation, origin }) => ({
      label: `the constraint ${name}`,
      expressions: partsOf(relation),
      origin,
    })),
    ...complements.map(({ name, a, b, origin }) => ({ label: `the complement ${name}`, expressions: [a, b], origin })),
  ];
}

export interface ModelSize {
  /** Those that are not fixed, the discrete ones among them. */
  readonly variables: number;
  readonly discrete: number;
  /** Those of terms too. */
  readonly constraints: number;
  readonly complements: number;
  readonly disjunctions: number;
}

export function sizeOf(model: ModelData): ModelSize {
  const free = model.variables.filter((variable) => !variable.fixed);
  return {
    variables: free.length,
    discrete: free.filter(({ type }) => type !== 'continuous').length,
    constraints: model.constraints.length + allTerms(model).flatMap(conditionsOf).length,
    complements: model.complements.length,
    disjunctions: allDisjunctions(model).length,
  };
}
