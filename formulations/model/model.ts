import { InputError, suggest, type Origin } from '../../ad/errors.js';
import { toExpr, type Expr, type Operand, type Sym } from '../../ad/graph.js';
import { ModelBuilder, finiteValue, withOptions, type VariableOptions } from './builder.js';
import { allDisjunctions, findTerm } from './parts.js';
import { ModelStore } from './store.js';
import type * as types from './types.js';

/** A model: data that can be added to and changed between solves. Solvers and formulations never change it. */
export class Model extends ModelBuilder implements types.ModelData {
  constructor(nameOrData: string | Partial<types.ModelData> = {}) {
    super(new ModelStore(typeof nameOrData === 'string' ? { name: nameOrData } : nameOrData));
  }

  get name(): string {
    return this.store.name;
  }
  get description(): string | undefined {
    return this.store.description;
  }
  get parameters(): readonly types.Parameter[] {
    return this.store.parameters;
  }
  get variables(): readonly types.Variable[] {
    return this.store.variables;
  }
  get expressions(): readonly types.NamedExpression[] {
    return this.store.expressions;
  }
  get objective(): types.Objective | undefined {
    return this.store.objective;
  }
  get constraints(): readonly types.Constraint[] {
    return this.store.constraints;
  }
  get complements(): readonly types.Complement[] {
    return this.store.complements;
  }
  get disjunctions(): readonly types.Disjunction[] {
    return this.store.disjunctions;
  }
  get rules(): readonly types.LogicRule[] {
    return this.store.rules;
  }
  get pins(): types.Selection {
    return this.store.pins;
  }

  /** Replaces the objective. */
  minimize(objective: Operand, origin?: Origin): void {
    this.store.objective = { sense: 'minimize', expr: toExpr(objective), origin };
  }

  maximize(objective: Operand, origin?: Origin): void {
    this.store.objective = { sense: 'maximize', expr: toExpr(objective), origin };
  }

  /** The variable, parameter, named expression or term of that name. */
  get(name: string): Expr {
    const { values } = this.store.names;
    const found = values.get(name.normalize());
    if (!found) throw new InputError(`the model has nothing named "${name}"`, suggest(name, values.keys()));
    return found.expr;
  }

  has(name: string): boolean {
    return this.store.names.values.has(name.normalize());
  }

  /** The variable's place in `variables`, and so in every array of values. */
  indexOf(variable: Sym | string): number {
    return this.store.indexOf('variable', variable);
  }

  /** Changes the value of a parameter. */
  set(parameter: Sym | string, value: number): void {
    const { parameters } = this.store;
    const index = this.store.indexOf('parameter', parameter);
    parameters[index] = { ...parameters[index], value: finiteValue(String(parameter), value) };
  }

  /** Changes a variable's bounds, start, type or fixed value. */
  update(variable: Sym | string, options: VariableOptions): void {
    const index = this.indexOf(variable);
    this.store.variables[index] = withOptions(this.variables[index], options);
  }

  /** Holds a variable at a value, by default its start. */
  fix(variable: Sym | string, value?: Operand): void {
    const { fixed, start } = this.variables[this.indexOf(variable)];
    const held = value ?? fixed ?? start;
    if (held === undefined) throw new InputError(`${variable} has no start to be fixed at`, 'Pass a value');
    this.update(variable, { fixed: held });
  }

  /** Lets a fixed variable move again, starting from the value that it had. */
  free(variable: Sym | string): void {
    const { fixed, start } = this.variables[this.indexOf(variable)];
    this.update(variable, { fixed: undefined, start: fixed ?? start });
  }

  /** Chooses a term, named `disjunction.term`, and with it the terms that it is nested in. */
  pin(term: Sym | string): void {
    const { pins } = this.store;
    for (const [disjunction, chosen] of findTerm(this, String(term).normalize())) {
      // Pins nested in the term that was chosen before no longer apply.
      if (pins.has(disjunction) && pins.get(disjunction) !== chosen) this.unpin(disjunction);
      pins.set(disjunction, chosen);
    }
  }

  /** Leaves the choice in a disjunction, and in those nested in it, to the solver again. Takes its name or a term. */
  unpin(disjunctionOrTerm: Sym | string): void {
    const name = String(disjunctionOrTerm).normalize();
    const all = allDisjunctions(this);
    const found = all.find((each) => each.name === name || each.terms.some((term) => term.indicator.name === name));
    if (!found)
      throw new InputError(
        `the model has no disjunction "${name}"`,
        suggest(
          name,
          all.map((each) => each.name),
        ),
      );
    for (const each of allDisjunctions({ disjunctions: [found] })) this.store.pins.delete(each.name);
  }

  /** An independent model over the same symbols, with some of its parts replaced. */
  copy(changes: Partial<types.ModelData> = {}): Model {
    return new Model({ ...this.store, ...changes });
  }
}
