import { NotApplicableError } from '../../../ad/errors.js';
import { nodeValue } from '../../../ad/evaluate.js';
import { ZERO, type Expr, type Sym } from '../../../ad/graph.js';
import type { Relation } from '../../../ad/relation.js';
import { add, sub } from '../../../ad/sum.js';
import { foldNodes, orderGraph, substituteAll, symbolsOf, type OrderedGraph } from '../../../ad/traverse.js';
import type { Reformulation } from '../../formulation.js';
import { withOptions } from '../../model/builder.js';
import { atomsOf } from '../../model/logic.js';
import type { Model } from '../../model/model.js';
import { allTerms, statementsOf } from '../../model/parts.js';
import { startedAt } from '../../model/starts.js';
import type { Complement, Selection, Term } from '../../model/types.js';
import { boundsOf, parameterValues } from '../../model/values.js';
import { Draft } from '../draft.js';
import { writeRule } from '../logic-rows.js';

/** A rewrite whose added variables follow from the user's. */
export interface Lifted extends Reformulation {
  /**
   * Overwrites the added variables of x with values that go with the user's, and that are complementary.
   * Where the regions leave the choice open, `preferred` terms are taken.
   */
  complete(x: Float64Array, preferred?: Selection): void;
}

/** A variable of the new model, with its place in x. */
export interface Added {
  readonly symbol: Sym;
  readonly index: number;
}

/** Sets added variables in x, given the values of the watched expressions. */
type Completion = (watched: readonly number[], x: Float64Array, preferred?: Selection) => void;

/** The new model while it is being written, and the rules that complete a point of it. */
export class Lifting {
  /** The terms that the objective, a constraint, a pair or a rule refers to. */
  readonly usedIndicators: ReadonlySet<Sym>;
  /** The terms that a named expression refers to. Each must become a variable, or get a formula. */
  readonly reportedIndicators: ReadonlySet<Sym>;
  private readonly formulas = new Map<Expr, Expr>();
  private readonly draft: Draft;
  private readonly complements: Complement[];
  private readonly watched: Expr[] = [];
  private readonly completions: Completion[] = [];

  constructor(private readonly original: Model) {
    const used = [
      ...symbolsOf(statementsOf(original).flatMap(({ expressions }) => expressions)),
      ...original.rules.flatMap(({ proposition }) => atomsOf(proposition)),
    ];
    const reported = symbolsOf(original.expressions.map(({ expr }) => expr));
    const indicators = new Set(allTerms(original).map(({ indicator }) => indicator));
    this.usedIndicators = new Set(used.filter((each) => indicators.has(each)));
    this.reportedIndicators = new Set(reported.filter((each) => indicators.has(each)));
    // A term that the bounds rule out is never written, and stays 0.
    for (const indicator of this.reportedIndicators) this.formulas.set(indicator, ZERO);
    this.draft = new Draft(original);
    this.complements = [...original.complements];
    for (const rule of original.rules) writeRule(this.draft, rule);
    this.relaxBinaries();
  }

  /** A nonnegative variable. */
  variable(name: string, upper?: number): Added {
    return { symbol: this.draft.variable(name, { lower: 0, upper }), index: this.draft.variables.length - 1 };
  }

  /** A term's indicator as a variable from 0 to 1. */
  indicator(symbol: Sym): Added {
    this.formulas.delete(symbol);
    return { symbol: this.draft.adopt(symbol, { lower: 0, upper: 1 }), index: this.draft.variables.length - 1 };
  }

  /** Adds the 0/1 weight of an alternative to the formulas that stand for its terms in named expressions. */
  addWeight(terms: readonly Term[], weight: Expr): void {
    for (const { indicator } of terms) {
      const formula = this.formulas.get(indicator);
      if (formula) this.formulas.set(indicator, add(formula, weight));
    }
  }

  constraint(name: string, relation: Relation): void {
    this.draft.constraint(name, relation);
  }

  complement(name: string, a: Expr, b: Expr): void {
    this.complements.push({ name: this.draft.unusedName(name), a, b });
  }

  /** The place of the expression's value in what a completion is given. */
  watch(expr: Expr): number {
    return this.watched.push(expr) - 1;
  }

  onComplete(completion: Completion): void {
    this.completions.push(completion);
  }

  /** The model starts at the completion of the user's start. */
  finish(termsAt: (x: Float64Array) => Selection): Lifted {
    const { original, complements, formulas } = this;
    const rewritten = substituteAll(
      original.expressions.map(({ expr }) => expr),
      formulas,
    );
    const expressions = original.expressions.map((named, i) => ({ ...named, expr: rewritten[i] }));
    const model = this.draft.build({ disjunctions: [], rules: [], complements, expressions });
    const complete = completer(model, orderGraph(this.watched), this.completions);
    const { start } = boundsOf(model);
    complete(start);
    return { original, model: startedAt(model, start), termsAt, complete };
  }

  /** A variable with two values is complementary to its distance from the upper one. */
  private relaxBinaries(): void {
    const { variables } = this.draft;
    const { lower, upper } = boundsOf(this.draft.build());
    variables.forEach(({ name, symbol, type, origin }, j) => {
      if (type === 'continuous') return;
      if (upper[j] - lower[j] > 1) {
        const reason = `${name} is an integer with more than two values, which complements cannot express`;
        throw new NotApplicableError(reason, 'Choose the formulation big-m or hull', origin);
      }
      variables[j] = withOptions(variables[j], { type: 'continuous', lower: lower[j], upper: upper[j] });
      if (upper[j] > lower[j]) this.complement(`${name}.whole`, sub(symbol, lower[j]), sub(upper[j], symbol));
    });
  }
}

function completer(model: Model, graph: OrderedGraph, completions: readonly Completion[]): Lifted['complete'] {
  const parameters = parameterValues(model);
  const places = new Map(model.variables.map(({ symbol }, j) => [symbol, j]));
  return (x, preferred) => {
    const valueOf = (symbol: Sym): number => parameters.get(symbol) ?? x[places.get(symbol) ?? -1];
    const values = foldNodes<number>(graph, (node, operands) => nodeValue(node, operands, valueOf));
    const watched = graph.roots.map((position) => values[position]);
    for (const completion of completions) completion(watched, x, preferred);
  };
}
