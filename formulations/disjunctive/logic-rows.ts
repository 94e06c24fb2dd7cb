/**
 * Logic as linear constraints on 0/1 values. A clause `a or not b` is a + (1 - b) >= 1. A proposition becomes its
 * clauses while they are few; a larger part, or a count inside it, gets a binary variable that equals its truth.
 */
import type { Expr } from '../../ad/graph.js';
import { eq, ge, le, type Relation } from '../../ad/relation.js';
import { add, scale, sub, sum } from '../../ad/sum.js';
import { and, atleast, atmost, not, or, type Count, type Proposition } from '../model/logic.js';
import type { LogicRule } from '../model/types.js';
import type { Draft } from './draft.js';

/** 0/1 values of which at least one is 1. */
type Clause = readonly Expr[];

const MOST_CLAUSES = 32;

function isCount(proposition: Proposition): proposition is Count {
  return 'count' in proposition;
}

class RuleWriter {
  private readonly values = new Map<Proposition, Expr>();
  private readonly clausesIf = { true: new Map<Proposition, Clause[]>(), false: new Map<Proposition, Clause[]>() };

  constructor(
    private readonly draft: Draft,
    private readonly rule: LogicRule,
  ) {}

  require(proposition: Proposition): void {
    if (proposition.kind === 'and') return proposition.args.forEach((arg) => this.require(arg));
    if (isCount(proposition)) {
      const relate = { atleast: ge, atmost: le, exactly: eq }[proposition.kind];
      return this.write(relate(this.countOf(proposition), proposition.count));
    }
    const isLiteral = (arg: Proposition): boolean =>
      arg.kind === 'symbol' || (arg.kind === 'not' && isLiteral(arg.args[0]));
    if ((proposition.kind === 'xor' || proposition.kind === 'iff') && proposition.args.every(isLiteral)) {
      const [a, b] = proposition.args.map((arg) => this.valueOf(arg));
      return this.write(eq(a, proposition.kind === 'iff' ? b : sub(1, b)));
    }
    for (const clause of this.clausesOf(proposition, true)) this.write(ge(sum(clause), 1));
  }

  private write(relation: Relation): void {
    this.draft.constraint(this.rule.name, relation, this.rule.origin);
  }

  private countOf({ args }: Count): Expr {
    return sum(args.map((arg) => this.valueOf(arg)));
  }

  /** An affine expression that is 1 where the proposition is true, and else 0. */
  private valueOf(proposition: Proposition): Expr {
    if (proposition.kind === 'symbol') return proposition;
    if (proposition.kind === 'not') return sub(1, this.valueOf(proposition.args[0]));
    const value = this.values.get(proposition) ?? this.define(proposition);
    this.values.set(proposition, value);
    return value;
  }

  private define(proposition: Proposition): Expr {
    if (proposition.kind === 'exactly') {
      return this.valueOf(
        and(atleast(proposition.count, proposition.args), atmost(proposition.count, proposition.args)),
      );
    }
    if (proposition.kind === 'atmost') return this.valueOf(not(atleast(proposition.count + 1, proposition.args)));
    const z = this.draft.variable(`${this.rule.name}.holds`, { type: 'binary' });
    if (isCount(proposition)) {
      const { count, args } = proposition;
      const trues = this.countOf(proposition);
      this.write(ge(trues, scale(count, z)));
      this.write(le(trues, add(count - 1, scale(args.length - count + 1, z))));
    } else {
      for (const clause of this.clausesOf(proposition, true)) this.write(ge(sum(clause), z));
      for (const clause of this.clausesOf(proposition, false)) this.write(ge(sum(clause), sub(1, z)));
    }
    return z;
  }

  /** Clauses that hold exactly where the proposition has this truth. */
  private clausesOf(proposition: Proposition, truth: boolean): Clause[] {
    const known = this.clausesIf[`${truth}`];
    const clauses = known.get(proposition) ?? this.expand(proposition, truth);
    known.set(proposition, clauses);
    return clauses;
  }

  private expand(proposition: Proposition, truth: boolean): Clause[] {
    if (proposition.kind === 'symbol' || isCount(proposition)) return [[this.literal(proposition, truth)]];
    const { kind, args } = proposition;
    const [a, b] = args;
    if (kind === 'not') return this.clausesOf(a, !truth);
    if (kind === 'implies') return this.expand(or(not(a), b), truth);
    if (kind === 'xor' || kind === 'iff') {
      const other = (kind === 'xor') === truth ? b : not(b);
      return [...this.anyOf([a, other], true), ...this.anyOf([a, other], false)];
    }
    return (kind === 'and') === truth ? args.flatMap((arg) => this.clausesOf(arg, truth)) : this.anyOf(args, truth);
  }

  private literal(proposition: Proposition, truth: boolean): Expr {
    return this.valueOf(truth ? proposition : not(proposition));
  }

  /** At least one of the propositions has this truth: `or` distributed over their clauses. */
  private anyOf(propositions: readonly Proposition[], truth: boolean): Clause[] {
    let product: Clause[] = [[]];
    for (const proposition of propositions) {
      const all = this.clausesOf(proposition, truth);
      const isSmall = all.length <= 1 || all.length * product.length <= MOST_CLAUSES;
      const factor = isSmall ? all : [[this.literal(proposition, truth)]];
      product = product.flatMap((left) => factor.map((right) => [...new Set([...left, ...right])]));
    }
    return product;
  }
}

export function writeRule(draft: Draft, rule: LogicRule): void {
  new RuleWriter(draft, rule).require(rule.proposition);
}
