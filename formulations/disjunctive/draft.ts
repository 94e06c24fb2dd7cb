/** A model under construction by a formulation, with names that never clash with the user's. */
import type { Origin } from '../../ad/errors.js';
import { symbol, type Expr, type Sym } from '../../ad/graph.js';
import type { Interval } from '../../ad/interval/arithmetic.js';
import type { Relation } from '../../ad/relation.js';
import { withOptions, type VariableOptions } from '../model/builder.js';
import type { Model } from '../model/model.js';
import { allTerms, conditionsOf } from '../model/parts.js';
import type { Constraint, ModelData, Variable } from '../model/types.js';

export class Draft {
  readonly variables: Variable[];
  constraints: Constraint[];
  /** The user's expression that each added variable stands for. */
  readonly meanings = new Map<Sym, Expr>();
  readonly parameters: ReadonlySet<Sym>;
  private readonly taken: Set<string>;
  private readonly lastNumber = new Map<string, number>();

  constructor(private readonly source: Model) {
    this.variables = [...source.variables];
    this.constraints = [...source.constraints];
    this.parameters = new Set(source.parameters.map((parameter) => parameter.symbol));
    const terms = allTerms(source);
    const { variables, parameters, expressions, constraints, complements } = source;
    const named = [variables, parameters, expressions, constraints, complements, terms.flatMap(conditionsOf)].flat();
    this.taken = new Set([...named, ...terms.map((term) => term.indicator)].map(({ name }) => name));
  }

  unusedName(stem: string): string {
    let name = stem;
    let number = this.lastNumber.get(stem) ?? 1;
    while (this.taken.has(name)) name = `${stem}_${++number}`;
    this.lastNumber.set(stem, number);
    this.taken.add(name);
    return name;
  }

  /** Declares an existing symbol as a variable. */
  adopt(existing: Sym, options: VariableOptions): Sym {
    const blank = { name: existing.name, symbol: existing } as Variable;
    this.variables.push(withOptions(blank, options));
    return existing;
  }

  variable(stem: string, options: VariableOptions): Sym {
    return this.adopt(symbol(this.unusedName(stem)), options);
  }

  /** A variable that takes the place of an expression. */
  standIn(stem: string, meaning: Expr, { lower, upper }: Interval, start?: number): Sym {
    const added = this.variable(stem, { lower, upper, start });
    this.meanings.set(added, meaning);
    return added;
  }

  /** Returns the name that the constraint got. */
  constraint(stem: string, relation: Relation, origin?: Origin): string {
    const name = this.unusedName(stem);
    this.constraints.push({ name, relation, origin });
    return name;
  }

  /** The source with the draft's variables and constraints. */
  build(changes: Partial<ModelData> = {}): Model {
    return this.source.copy({ variables: this.variables, constraints: this.constraints, ...changes });
  }
}
