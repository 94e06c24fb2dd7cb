import type { Origin } from '../../ad/errors.js';
import type { Expr, Sym } from '../../ad/graph.js';
import type { Relation } from '../../ad/relation.js';
import type { Proposition } from './logic.js';

interface Named {
  readonly name: string;
  /** Where it stands in the user's file, if it came from one. */
  readonly origin?: Origin;
}

export interface Parameter extends Named {
  readonly symbol: Sym;
  readonly value: number;
}

export type VariableType = 'continuous' | 'integer' | 'binary';

/** Bounds, start and fixed value are expressions of parameters. `boundsOf` gives them as numbers. */
export interface Variable extends Named {
  readonly symbol: Sym;
  readonly type: VariableType;
  readonly lower: Expr;
  readonly upper: Expr;
  readonly start?: Expr;
  readonly fixed?: Expr;
}

export interface NamedExpression extends Named {
  readonly expr: Expr;
}

export interface Objective {
  readonly sense: 'minimize' | 'maximize';
  readonly expr: Expr;
  readonly origin?: Origin;
}

export interface Constraint extends Named {
  readonly relation: Relation;
}

/** a >= 0, b >= 0 and a b = 0. */
export interface Complement extends Named {
  readonly a: Expr;
  readonly b: Expr;
}

export interface Term extends Named {
  /** The term's 0/1 value, named `disjunction.term`. */
  readonly indicator: Sym;
  /** The term's region. Like its constraints, these hold whenever the term does. */
  readonly when: readonly Constraint[];
  readonly constraints: readonly Constraint[];
  /** These apply only while the term holds. */
  readonly disjunctions: readonly Disjunction[];
}

/** Exactly one term holds; none, while the parent term is off. */
export interface Disjunction extends Named {
  readonly terms: readonly Term[];
}

export interface LogicRule extends Named {
  readonly proposition: Proposition;
}

/** The name of the term that holds, by the name of its disjunction. */
export type Selection = ReadonlyMap<string, string>;

/** All that a model says. */
export interface ModelData {
  readonly name: string;
  readonly description?: string;
  readonly parameters: readonly Parameter[];
  readonly variables: readonly Variable[];
  readonly expressions: readonly NamedExpression[];
  readonly objective?: Objective;
  readonly constraints: readonly Constraint[];
  readonly complements: readonly Complement[];
  /** The outermost ones. `allDisjunctions` lists the nested ones too. */
  readonly disjunctions: readonly Disjunction[];
  readonly rules: readonly LogicRule[];
  /** Terms that the user has chosen. */
  readonly pins: Selection;
}
