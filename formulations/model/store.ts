import { InputError, suggest, type Origin } from '../../ad/errors.js';
import { symbol, type Expr, type Sym } from '../../ad/graph.js';
import { allDisjunctions } from './parts.js';
import type * as types from './types.js';

/** Variables, parameters, expressions and terms share one set of names; constraints and complements another. */
type Kind = 'variable' | 'parameter' | 'expression' | 'term';

interface Declaration {
  readonly kind: Kind;
  readonly expr: Expr;
  /** Its place in the list of its kind. */
  readonly index: number;
}

interface Names {
  readonly values: Map<string, Declaration>;
  readonly constraints: Set<string>;
  readonly disjunctions: Set<string>;
}

/** The lists of one model and the index of their names, which the model and its submodels add to. */
export class ModelStore implements types.ModelData {
  name: string;
  description?: string;
  objective?: types.Objective;
  readonly parameters: types.Parameter[];
  readonly variables: types.Variable[];
  readonly expressions: types.NamedExpression[];
  readonly constraints: types.Constraint[];
  readonly complements: types.Complement[];
  readonly disjunctions: types.Disjunction[];
  readonly rules: types.LogicRule[];
  readonly pins: Map<string, string>;
  /** Indicators that were asked for before their disjunction was declared. */
  private readonly earlyIndicators = new Map<string, Sym>();
  private index?: Names;

  constructor(data: Partial<types.ModelData>) {
    this.name = data.name ?? 'model';
    this.description = data.description;
    this.objective = data.objective;
    this.parameters = [...(data.parameters ?? [])];
    this.variables = [...(data.variables ?? [])];
    this.expressions = [...(data.expressions ?? [])];
    this.constraints = [...(data.constraints ?? [])];
    this.complements = [...(data.complements ?? [])];
    this.disjunctions = [...(data.disjunctions ?? [])];
    this.rules = [...(data.rules ?? [])];
    this.pins = new Map(data.pins);
  }

  /** Built on first use, so that a copy costs little. */
  get names(): Names {
    if (this.index) return this.index;
    const values = new Map<string, Declaration>();
    const disjunctions = allDisjunctions(this);
    for (const { indicator } of disjunctions.flatMap(({ terms }) => terms)) {
      values.set(indicator.name, { kind: 'term', expr: indicator, index: -1 });
    }
    this.expressions.forEach(({ name, expr }, index) => values.set(name, { kind: 'expression', expr, index }));
    this.parameters.forEach(({ name, symbol: expr }, index) => values.set(name, { kind: 'parameter', expr, index }));
    this.variables.forEach(({ name, symbol: expr }, index) => values.set(name, { kind: 'variable', expr, index }));
    const constraints = new Set([...this.constraints, ...this.complements].map(({ name }) => name));
    return (this.index = { values, constraints, disjunctions: new Set(disjunctions.map(({ name }) => name)) });
  }

  declare(name: string, declaration: Declaration, origin?: Origin): void {
    const { values } = this.names;
    const earlier = values.get(name);
    if (earlier)
      throw new InputError(
        `"${name}" is already the name of a${earlier.kind === 'expression' ? 'n' : ''} ${earlier.kind}`,
        'Rename one of them',
        origin,
      );
    values.set(name, declaration);
  }

  reserve(kind: 'constraint' | 'disjunction', name: string, origin?: Origin): void {
    const taken = this.names[`${kind}s`];
    if (taken.has(name))
      throw new InputError(`there is already a ${kind} named "${name}"`, 'Rename one of them', origin);
    taken.add(name);
  }

  indicator(name: string): Sym {
    const declared = this.names.values.get(name);
    if (declared?.kind === 'term' && declared.expr.kind === 'symbol') return declared.expr;
    const indicator = this.earlyIndicators.get(name) ?? symbol(name);
    this.earlyIndicators.set(name, indicator);
    return indicator;
  }

  /** The place of a variable or a parameter in its list. */
  indexOf(kind: 'variable' | 'parameter', item: Sym | string): number {
    const name = String(item).normalize();
    const found = this.names.values.get(name);
    if (found?.kind === kind && (typeof item === 'string' || found.expr === item)) return found.index;
    if (found?.kind === kind) throw new InputError(`this "${name}" belongs to another model`, 'Pass its name instead');
    const candidates = this[`${kind}s`].map((each) => each.name);
    throw new InputError(
      `the model has no ${kind} "${name}"${found ? `, only a ${found.kind} of that name` : ''}`,
      suggest(name, candidates),
    );
  }
}
