/** Checks a point against a model as it was written. It uses the plain evaluator, not the solvers' kernels. */
import { evaluate, nodeValue } from '../../ad/evaluate.js';
import type { Sym } from '../../ad/graph.js';
import { partsOf } from '../../ad/relation.js';
import { fold } from '../../ad/traverse.js';
import { isTrue } from './logic.js';
import { conditionsOf } from './parts.js';
import type { Constraint, Disjunction, ModelData, Selection, Term } from './types.js';
import { boundsOf, pointOf } from './values.js';

/** A constraint holds if it is off by no more than this, plus the rounding error of its own terms. */
export const FEASIBILITY_TOLERANCE = 1e-6;
const ROUNDING_ALLOWANCE = 1e-12;

export interface Verdict {
  readonly isFeasible: boolean;
  /** The largest violation; Infinity where something is undefined. */
  readonly violation: number;
  /** What is violated most, for messages. */
  readonly worst?: string;
  /** As written, so not negated for a maximum. */
  readonly objective?: number;
  /** The term of every disjunction that applies. */
  readonly terms: Selection;
}

class Tally {
  isFeasible = true;
  violation = 0;
  worst?: string;

  record(label: () => string, amount: number, magnitude = 0): void {
    const violation = Number.isNaN(amount) ? Infinity : amount;
    const allowed = FEASIBILITY_TOLERANCE + ROUNDING_ALLOWANCE * magnitude;
    if (violation === Infinity || violation > allowed) this.isFeasible = false;
    if (violation > this.violation) [this.violation, this.worst] = [violation, label()];
  }

  recordConstraints(constraints: readonly Constraint[], point: ReadonlyMap<Sym, number>): void {
    const parts = fold<{ value: number; magnitude: number }>(
      constraints.flatMap(({ relation }) => partsOf(relation)),
      (node, operands) => {
        const value = nodeValue(
          node,
          operands.map((operand) => operand.value),
          point,
        );
        if (node.kind !== 'sum') return { value, magnitude: Math.abs(value) };
        return {
          value,
          magnitude: operands.reduce(
            (most, { magnitude }, i) => Math.max(most, magnitude * Math.abs(node.coefficients[i])),
            0,
          ),
        };
      },
    );
    let at = 0;
    for (const { name, relation } of constraints) {
      for (let pairs = relation.sense === 'between' ? 2 : 1; pairs > 0; pairs--) {
        const [left, right] = [parts[at], parts[++at]];
        const excess = Number.isFinite(left.value - right.value) ? left.value - right.value : NaN;
        const amount = relation.sense === '=' ? Math.abs(excess) : relation.sense === '>=' ? -excess : excess;
        this.record(() => `the constraint ${name}`, amount, Math.max(left.magnitude, right.magnitude));
      }
      at++;
    }
  }
}

/** The terms that hold, or come nearest to holding, where `given` leaves the choice open. */
function chooseTerms(
  disjunctions: readonly Disjunction[],
  point: Map<Sym, number>,
  given: Selection,
): [Disjunction, Term][] {
  return disjunctions.flatMap((disjunction) => {
    const named = disjunction.terms.filter((term) => term.name === given.get(disjunction.name));
    const candidates = (named.length > 0 ? named : disjunction.terms).map((term): [Disjunction, Term][] => [
      [disjunction, term],
      ...chooseTerms(term.disjunctions, point, given),
    ]);
    if (candidates.length === 1) return candidates[0];
    const violations = candidates.map((choices) => {
      const tally = new Tally();
      for (const [, term] of choices) point.set(term.indicator, 1);
      tally.recordConstraints(
        choices.flatMap(([, term]) => conditionsOf(term)),
        point,
      );
      for (const [, term] of choices) point.set(term.indicator, 0);
      return tally.violation;
    });
    return candidates[violations.indexOf(Math.min(...violations))];
  });
}

/** Entries of x beyond the model's variables are ignored. Pins overrule `terms`. */
export function checkPoint(model: ModelData, x: ArrayLike<number>, terms: Selection = new Map()): Verdict {
  const given = new Map([...terms, ...model.pins]);
  const choices = chooseTerms(model.disjunctions, pointOf(model, x, given), given);
  const selection = new Map(choices.map(([disjunction, term]) => [disjunction.name, term.name]));
  const point = pointOf(model, x, selection);
  const tally = new Tally();

  const { lower, upper } = boundsOf(model);
  model.variables.forEach(({ name, type }, j) => {
    tally.record(() => `the bounds of ${name}`, Math.max(lower[j] - x[j], x[j] - upper[j]), Math.abs(x[j]));
    if (type !== 'continuous') tally.record(() => `the integrality of ${name}`, Math.abs(x[j] - Math.round(x[j])));
  });
  tally.recordConstraints([...model.constraints, ...choices.flatMap(([, term]) => conditionsOf(term))], point);
  for (const { name, a, b } of model.complements) {
    tally.record(() => `the complement ${name}`, Math.abs(Math.min(evaluate(a, point), evaluate(b, point))));
  }
  for (const { name, proposition } of model.rules) {
    tally.record(() => `the rule ${name}`, isTrue(proposition, (atom) => (point.get(atom) ?? 0) > 0.5) ? 0 : 1);
  }
  const objective = model.objective && evaluate(model.objective.expr, point);
  if (objective !== undefined && !Number.isFinite(objective)) tally.record(() => 'the domain of the objective', NaN);
  return { isFeasible: tally.isFeasible, violation: tally.violation, worst: tally.worst, objective, terms: selection };
}
