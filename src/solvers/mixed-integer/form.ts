/** The form in which a search takes a problem. */
import { NotApplicableError } from '../../../ad/errors.js';
import { smoothed } from '../../../formulations/disjunctive/smoothed.js';
import { switched, type SwitchedForm } from '../../../formulations/disjunctive/switched.js';
import type { Reformulation } from '../../../formulations/formulation.js';
import type { ModelProgram } from '../model-program.js';

/** A disjunction whose terms' rows apply only while their binaries are 1, by column and row. */
export interface Choice {
  readonly parent?: number;
  readonly terms: readonly { readonly column: number; readonly rows: readonly number[] }[];
}

/** A rewritten model is searched as it is. The user's own is smoothed, and its disjunctions become switches. */
export function formOf(problem: Reformulation): SwitchedForm {
  const { model } = problem;
  if (model !== problem.original) return problem;
  const isPlain = model.disjunctions.length + model.complements.length + model.rules.length === 0;
  return isPlain ? { ...problem, model: smoothed(model) } : switched(model);
}

/** For the solvers that cannot branch on terms. */
export function refuseDisjunctions({ model }: Reformulation): void {
  const part = (['disjunctions', 'complements'] as const).find((each) => model[each].length > 0);
  if (part) throw new NotApplicableError(`the solver takes no ${part}`, 'Choose the big-m or hull formulation');
}

export function choicesOf({ model, switches = [] }: SwitchedForm, { rows }: ModelProgram): Choice[] {
  const places = new Map(rows.map(({ upperName, lowerName }, i) => [upperName ?? lowerName, i]));
  return switches.map(({ parent, terms }) => ({
    parent: parent && model.indexOf(parent),
    terms: terms.map(({ indicator, constraints }) => ({
      column: model.indexOf(indicator),
      rows: constraints.flatMap((name) => places.get(name) ?? []),
    })),
  }));
}
