/** Checks a point against a model as it was written. It uses the plain evaluator, not the solvers' kernels. */
import { evaluate, nodeValue } from '../../ad/evaluate.js';
import type { Sym } from '../../ad/graph.js';
import type { OrderedGraph } from '../../ad/traverse.js';
import { isTrue } from './logic.js';
import { conditionsOf } from './parts.js';
import { statementGraph } from './statement-graph.js';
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

/** The value of each node, and the size of the largest term that it sums. */
interface Evaluation {
  readonly roots: readonly number[];
  readonly values: Float64Array;
  readonly magnitudes: Float64Array;
}

function evaluateGraph(graph: OrderedGraph, point: ReadonlyMap<Sym, number>): Evaluation {
  const { nodes, operandStart, operands, roots } = graph;
  const values = new Float64Array(nodes.length);
  const magnitudes = new Float64Array(nodes.length);
  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i];
    const first = operandStart[i];
    const inputs = new Array<number>(operandStart[i + 1] - first);
    for (let k = 0; k < inputs.length; k++) inputs[k] = values[operands[first + k]];
    values[i] = nodeValue(node, inputs, point);
    if (node.kind !== 'sum') magnitudes[i] = Math.abs(values[i]);
    else {
      for (let k = 0; k < inputs.length; k++) {
        magnitudes[i] = Math.max(magnitudes[i], magnitudes[operands[first + k]] * Math.abs(node.coefficients[k]));
      }
    }
  }
  return { roots, values, magnitudes };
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

  recordConstraints(constraints: readonly Constraint[], { roots, values, magnitudes }: Evaluation): void {
    let at = 0;
    for (const { name, relation } of constraints) {
      for (let pairs = relation.sense === 'between' ? 2 : 1; pairs > 0; pairs--) {
        const left = roots[at];
        const right = roots[++at];
        const excess = Number.isFinite(values[left] - values[right]) ? values[left] - values[right] : NaN;
        const amount = relation.sense === '=' ? Math.abs(excess) : relation.sense === '>=' ? -excess : excess;
        this.record(() => `the constraint ${name}`, amount, Math.max(magnitudes[left], magnitudes[right]));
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
      const conditions = choices.flatMap(([, term]) => conditionsOf(term));
      tally.recordConstraints(conditions, evaluateGraph(statementGraph(conditions), point));
      for (const [, term] of choices) point.set(term.indicator, 0);
      return tally.violation;
    });
    return candidates[violations.indexOf(Math.min(...violations))];
  });
}

/** Entries of x beyond the model's variables are ignored. Pins overrule `terms`. */
export function checkPoint(model: ModelData, x: ArrayLike<number>, terms: Selection = new Map()): Verdict {
  const given = new Map([...terms, ...model.pins]);
  const choices = model.disjunctions.length > 0 ? chooseTerms(model.disjunctions, pointOf(model, x, given), given) : [];
  const selection = new Map(choices.map(([disjunction, term]) => [disjunction.name, term.name]));
  const point = pointOf(model, x, selection);
  const tally = new Tally();

  const { lower, upper } = boundsOf(model);
  model.variables.forEach(({ name, type }, j) => {
    tally.record(() => `the bounds of ${name}`, Math.max(lower[j] - x[j], x[j] - upper[j]), Math.abs(x[j]));
    if (type !== 'continuous') tally.record(() => `the integrality of ${name}`, Math.abs(x[j] - Math.round(x[j])));
  });
  const constraints = [...model.constraints, ...choices.flatMap(([, term]) => conditionsOf(term))];
  const evaluation = evaluateGraph(statementGraph(constraints, model.objective), point);
  tally.recordConstraints(constraints, evaluation);
  for (const { name, a, b } of model.complements) {
    tally.record(() => `the complement ${name}`, Math.abs(Math.min(evaluate(a, point), evaluate(b, point))));
  }
  for (const { name, proposition } of model.rules) {
    tally.record(() => `the rule ${name}`, isTrue(proposition, (atom) => (point.get(atom) ?? 0) > 0.5) ? 0 : 1);
  }
  const objective = model.objective && evaluation.values[evaluation.roots[evaluation.roots.length - 1]];
  if (objective !== undefined && !Number.isFinite(objective)) tally.record(() => 'the domain of the objective', NaN);
  return { isFeasible: tally.isFeasible, violation: tally.violation, worst: tally.worst, objective, terms: selection };
}
