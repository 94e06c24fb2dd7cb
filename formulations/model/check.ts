/** Checks a point against a model as it was written. It uses the plain evaluator, not the solvers' kernels. */
import type { Sym } from '../../ad/graph.js';
import { isTrue } from './logic.js';
import { conditionsOf } from './parts.js';
import { Slopes } from './small-scale.js';
import { statementGraph } from './statement-graph.js';
import { evaluateRoots } from './statement-values.js';
import { Tally, type Violations } from './tally.js';
import type { Disjunction, ModelData, Selection, Term } from './types.js';
import { boundsOf, pointOf, setTerms } from './values.js';

export interface Verdict extends Violations {
  /** As written, so not negated for a maximum. */
  readonly objective?: number;
  /** The term of every disjunction that applies. */
  readonly terms: Selection;
  /** The value of every symbol, those of these terms included. */
  readonly point: ReadonlyMap<Sym, number>;
}

type Choice = readonly [Disjunction, Term];

function violationsOf(choices: readonly Choice[], point: Map<Sym, number>, slopes: Slopes): Violations {
  const conditions = choices.flatMap(([, term]) => conditionsOf(term));
  const tally = new Tally(slopes);
  for (const [, term] of choices) point.set(term.indicator, 1);
  const next = evaluateRoots(statementGraph(conditions), point);
  for (const condition of conditions) tally.recordConstraint(condition, next);
  const violations = tally.finish();
  for (const [, term] of choices) point.set(term.indicator, 0);
  return violations;
}

function fitsBetter(a: Violations, b: Violations): boolean {
  return a.isFeasible === b.isFeasible ? a.violation < b.violation : a.isFeasible;
}

/** The terms that hold, or come nearest to holding, where `given` leaves the choice open. */
function chooseTerms(
  disjunctions: readonly Disjunction[],
  given: Selection,
  judge: (choices: readonly Choice[]) => Violations,
): Choice[] {
  return disjunctions.flatMap((disjunction) => {
    const named = disjunction.terms.filter((term) => term.name === given.get(disjunction.name));
    const candidates = (named.length > 0 ? named : disjunction.terms).map((term): Choice[] => [
      [disjunction, term],
      ...chooseTerms(term.disjunctions, given, judge),
    ]);
    if (candidates.length === 1) return candidates[0];
    const fits = candidates.map(judge);
    return candidates[fits.reduce((best, fit, i) => (fitsBetter(fit, fits[best]) ? i : best), 0)];
  });
}

/** Entries of x beyond the model's variables are ignored. Pins overrule `terms`. */
export function checkPoint(model: ModelData, x: ArrayLike<number>, terms: Selection = new Map()): Verdict {
  const { variables, complements } = model;
  const given = new Map([...terms, ...model.pins]);
  const bounds = boundsOf(model);
  const point = pointOf(model, x, given);
  const slopes = new Slopes(variables, bounds, point);
  const choices = chooseTerms(model.disjunctions, given, (candidate) => violationsOf(candidate, point, slopes));
  const selection = new Map(choices.map(([disjunction, term]) => [disjunction.name, term.name]));
  setTerms(point, model, selection);

  const tally = new Tally(slopes);
  const constraints = [...model.constraints, ...choices.flatMap(([, term]) => conditionsOf(term))];
  const next = evaluateRoots(statementGraph(constraints, model.objective, complements), point);
  variables.forEach((variable, j) => tally.recordVariable(variable, x[j], bounds.lower[j], bounds.upper[j]));
  for (const constraint of constraints) tally.recordConstraint(constraint, next);
  for (const complement of complements) tally.recordComplement(complement, next);
  const objective = model.objective && next().value;
  for (const { name, proposition } of model.rules) {
    tally.record('the rule', name, isTrue(proposition, (atom) => (point.get(atom) ?? 0) > 0.5) ? 0 : 1);
  }
  if (objective !== undefined && !Number.isFinite(objective)) tally.record('the domain of', 'the objective', NaN);
  return { ...tally.finish(), objective, terms: selection, point };
}
