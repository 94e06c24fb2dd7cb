/** A model's statements as numbered rows: each row is a residual that must be 0, at most 0, or one side of a pair. */
import { NotApplicableError } from '../../../ad/errors.js';
import type { Expr, Sym } from '../../../ad/graph.js';
import { symbolsOf } from '../../../ad/traverse.js';
import { conditionsOf, sidesOf, statementsOf } from '../../../formulations/model/parts.js';
import type { Constraint, Disjunction, ModelData } from '../../../formulations/model/types.js';

/** What the model, or one term, demands. */
export interface Block {
  readonly equations: readonly number[];
  readonly inequalities: readonly number[];
  readonly choices: readonly Choice[];
}

export interface TermBlock extends Block {
  readonly name: string;
  /** The place in x of the term's 0/1 value, if an expression uses it. */
  readonly indicator?: number;
}

/** A disjunction. */
export interface Choice {
  readonly name: string;
  /** Its place among all of them, nested ones too. */
  readonly index: number;
  readonly terms: readonly TermBlock[];
}

export interface Layout extends Block {
  readonly rows: readonly Expr[];
  /** The model's variables, then the indicators that are used. */
  readonly symbols: readonly Sym[];
  /** The rows of a and b in each complement. */
  readonly pairs: readonly (readonly [number, number])[];
  readonly allChoices: readonly Choice[];
}

/** Throws for a model that is more than a system of equations, inequalities and choices. */
export function requireEquations({ objective, variables, rules }: ModelData): void {
  if (objective) {
    const remedy = 'Choose an optimization solver, or remove the objective';
    throw new NotApplicableError('the model has an objective, and the solver only solves equations', remedy);
  }
  const discrete = variables.find(({ type, fixed }) => type !== 'continuous' && !fixed);
  const remedy = 'Choose the formulation complementarity, big-m or hull';
  if (discrete) throw new NotApplicableError(`the solver takes no discrete variable such as ${discrete.name}`, remedy);
  if (rules.length > 0) throw new NotApplicableError('the solver takes no logic', remedy);
}

export function layoutOf(model: ModelData): Layout {
  const rows: Expr[] = [];
  const allChoices: Choice[] = [];
  const addRow = (expr: Expr): number => rows.push(expr) - 1;
  const used = new Set(
    model.disjunctions.length > 0 ? symbolsOf(statementsOf(model).flatMap((each) => each.expressions)) : [],
  );
  const symbols = model.variables.map(({ symbol }) => symbol);

  const blockOf = (constraints: readonly Constraint[], disjunctions: readonly Disjunction[]): Block => {
    const [equations, inequalities]: number[][] = [[], []];
    for (const { residual, isEquality } of constraints.flatMap(sidesOf)) {
      (isEquality ? equations : inequalities).push(addRow(residual));
    }
    return { equations, inequalities, choices: disjunctions.map(choiceOf) };
  };
  const choiceOf = ({ name, terms }: Disjunction): Choice => {
    const blocks = terms.map((term) => ({
      name: term.name,
      indicator: used.has(term.indicator) ? symbols.push(term.indicator) - 1 : undefined,
      ...blockOf(conditionsOf(term), term.disjunctions),
    }));
    const choice = { name, index: allChoices.length, terms: blocks };
    allChoices.push(choice);
    return choice;
  };
  const top = blockOf(model.constraints, model.disjunctions);
  const pairs = model.complements.map(({ a, b }) => [addRow(a), addRow(b)] as const);
  return { ...top, rows, symbols, pairs, allChoices };
}
