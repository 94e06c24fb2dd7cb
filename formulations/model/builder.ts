import { InputError, describeValue, suggest, type Origin } from '../../ad/errors.js';
import { constant, symbol, toExpr, type Expr, type Operand, type Sym } from '../../ad/graph.js';
import type { Relation } from '../../ad/relation.js';
import { checkProposition, type Proposition } from './logic.js';
import type { ModelStore } from './store.js';
import type { Constraint, Disjunction, Term, Variable, VariableType } from './types.js';

/** Bounds, start and fixed value are numbers or expressions of parameters. */
export interface VariableOptions {
  readonly type?: VariableType;
  readonly lower?: Operand;
  readonly upper?: Operand;
  readonly start?: Operand;
  /** Held at this value until it is freed. */
  readonly fixed?: Operand;
  readonly origin?: Origin;
}

/** A list of relations, or relations by name. */
export type Relations =
  readonly (Relation & { origin?: Origin })[] | Readonly<Record<string, Relation & { origin?: Origin }>>;

export interface TermOptions {
  /** The region where the term applies. */
  readonly when?: Relations;
  readonly constraints?: Relations;
  /** Nested disjunctions, by name. */
  readonly disjunctions?: Readonly<Record<string, Readonly<Record<string, TermOptions>>>>;
  readonly origin?: Origin;
}

const VARIABLE_TYPES = ['continuous', 'integer', 'binary'];
const VARIABLE_KEYS = ['type', 'lower', 'upper', 'start', 'fixed'] as const;
const TERM_KEYS = ['when', 'constraints', 'disjunctions'];
const [NO_LOWER, NO_UPPER] = [constant(-Infinity), constant(Infinity)];

function rejectUnknownKeys(options: object, known: readonly string[], owner: string): void {
  const unknown = Object.keys(options).find((key) => key !== 'origin' && !known.includes(key));
  if (unknown !== undefined)
    throw new InputError(`${owner} has the unknown option "${unknown}"`, suggest(unknown, known));
}

/** The variable with the given options changed. An option that is present but undefined goes back to its default. */
export function withOptions(variable: Variable, options: VariableOptions): Variable {
  const { name } = variable;
  rejectUnknownKeys(options, VARIABLE_KEYS, `the variable ${name}`);
  const { type = 'continuous', lower, upper, start, fixed, origin } = { ...variable, ...options };
  if (!VARIABLE_TYPES.includes(type))
    throw new InputError(`${name} has the unknown type "${type}"`, suggest(type, VARIABLE_TYPES), origin);
  const given = (key: string, value?: Operand): Expr | undefined => {
    if (Number.isNaN(value)) throw new InputError(`"${key}" of ${name} is NaN`, 'Give a number', origin);
    return value === undefined ? undefined : toExpr(value);
  };
  return {
    name,
    symbol: variable.symbol,
    type,
    lower: given('lower', lower) ?? NO_LOWER,
    upper: given('upper', upper) ?? NO_UPPER,
    start: given('start', start),
    fixed: given('fixed', fixed),
    origin,
  };
}

export function finiteValue(name: string, value: number, origin?: Origin): number {
  if (Number.isFinite(value)) return value;
  throw new InputError(`the parameter ${name} is ${describeValue(value)}`, 'Give it a finite number', origin);
}

function checkedRelation(name: string, relation: Relation): Relation {
  if (['=', '<=', '>=', 'between'].includes(relation?.sense)) return relation;
  throw new InputError(`the constraint ${name} is not a relation`, 'Write it with rel`...`, eq, le, ge or between');
}

/** Adds to a model. A submodel is a builder whose names carry a prefix. */
export class ModelBuilder {
  /** @internal */
  constructor(
    protected readonly store: ModelStore,
    private readonly prefix = '',
  ) {}

  private qualified(name: string): string {
    if (typeof name === 'string' && name !== '') return (this.prefix + name).normalize();
    throw new InputError('a name is missing', 'Pass the name as the first argument');
  }

  /** A number that stays symbolic: it can change between solves, and sensitivities are taken with respect to it. */
  parameter(name: string, value: number, origin?: Origin): Sym {
    const created = symbol(this.qualified(name));
    const { parameters } = this.store;
    const parameter = { name: created.name, symbol: created, value: finiteValue(created.name, value, origin), origin };
    this.store.declare(created.name, { kind: 'parameter', expr: created, index: parameters.length }, origin);
    parameters.push(parameter);
    return created;
  }

  variable(name: string, options: VariableOptions = {}): Sym {
    return this.adopt(symbol(this.qualified(name)), options);
  }

  /** Declares an existing symbol as a variable, under its own name. */
  adopt(existing: Sym, options: VariableOptions = {}): Sym {
    const { name } = existing;
    const { variables } = this.store;
    const variable = withOptions(
      { name, symbol: existing, type: 'continuous', lower: NO_LOWER, upper: NO_UPPER },
      options,
    );
    this.store.declare(name, { kind: 'variable', expr: existing, index: variables.length }, options.origin);
    variables.push(variable);
    return existing;
  }

  /** Names an expression, so that results and printed models show it. */
  expression(name: string, value: Operand, origin?: Origin): Expr {
    const named = { name: this.qualified(name), expr: toExpr(value), origin };
    this.store.declare(
      named.name,
      { kind: 'expression', expr: named.expr, index: this.store.expressions.length },
      origin,
    );
    this.store.expressions.push(named);
    return named.expr;
  }

  /** Without a name, constraints are called c1, c2 and so on. */
  constraint(relation: Relation): void;
  constraint(name: string | undefined, relation: Relation, origin?: Origin): void;
  constraint(first: string | Relation | undefined, second?: Relation, origin?: Origin): void {
    const name = typeof first === 'string' ? this.qualified(first) : this.unusedConstraintName();
    const relation = checkedRelation(name, second ?? (first as Relation));
    this.store.reserve('constraint', name, origin);
    this.store.constraints.push({ name, relation, origin });
  }

  private unusedConstraintName(): string {
    let number = this.store.constraints.length + 1;
    while (this.store.names.constraints.has(this.qualified(`c${number}`))) number++;
    return this.qualified(`c${number}`);
  }

  /** a >= 0, b >= 0 and a b = 0. */
  complement(name: string, a: Operand, b: Operand, origin?: Origin): void {
    const complement = { name: this.qualified(name), a: toExpr(a), b: toExpr(b), origin };
    this.store.reserve('constraint', complement.name, origin);
    this.store.complements.push(complement);
  }

  /** Exactly one of the terms holds. Returns each term's 0/1 value, for expressions, logic and `pin`. */
  disjunction<Name extends string>(
    name: string,
    terms: Readonly<Record<Name, TermOptions>>,
    origin?: Origin,
  ): Record<Name, Sym> {
    const disjunction = this.buildDisjunction(name, terms, origin);
    this.store.disjunctions.push(disjunction);
    return Object.fromEntries(Object.keys(terms).map((key, i) => [key, disjunction.terms[i].indicator])) as Record<
      Name,
      Sym
    >;
  }

  private buildDisjunction(local: string, terms: Readonly<Record<string, TermOptions>>, given?: Origin): Disjunction {
    const name = this.qualified(local);
    const entries = Object.entries(terms);
    const origin = given ?? entries[0]?.[1].origin;
    if (entries.length === 0)
      throw new InputError(`the disjunction ${name} has no terms`, 'Give it its alternatives', origin);
    this.store.reserve('disjunction', name, origin);
    return { name, origin, terms: entries.map(([key, options]) => this.buildTerm(name, key.normalize(), options)) };
  }

  private buildTerm(disjunction: string, name: string, options: TermOptions): Term {
    const { when = [], constraints = [], disjunctions = {}, origin } = options;
    const indicator = this.store.indicator(`${disjunction}.${name}`);
    rejectUnknownKeys(options, TERM_KEYS, `the term ${indicator}`);
    this.store.declare(indicator.name, { kind: 'term', expr: indicator, index: -1 }, origin);
    const named = (relations: Relations, stem: string): Constraint[] =>
      Object.entries(relations).map(([key, relation], i) => {
        const full = `${indicator}.${Array.isArray(relations) ? `${stem}${i + 1}` : key}`;
        checkedRelation(full, relation);
        this.store.reserve('constraint', full, relation.origin);
        return { name: full, relation, origin: relation.origin };
      });
    return {
      name,
      indicator,
      origin,
      when: named(when, 'when'),
      constraints: named(constraints, 'c'),
      disjunctions: Object.entries(disjunctions).map(([inner, terms]) => this.buildDisjunction(inner, terms)),
    };
  }

  /** The 0/1 value of the term `disjunction.term`, which may be nested or declared later. */
  term(name: string): Sym {
    return this.store.indicator(this.qualified(name));
  }

  /** A proposition over terms and binary variables that must be true. */
  logic(proposition: Proposition, origin?: Origin): void {
    checkProposition(proposition);
    this.store.rules.push({ name: `logic${this.store.rules.length + 1}`, proposition, origin });
  }

  /** Runs `build` with a builder whose names start with `name.`, and returns what it returns. */
  submodel<T>(name: string, build: (submodel: ModelBuilder) => T): T {
    return build(new ModelBuilder(this.store, `${this.qualified(name)}.`));
  }
}
