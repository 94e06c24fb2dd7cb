/** The choices and the logic of a system as discrete nodes under local constraints, to which more can be added. */
import type { Proposition } from '../../../formulations/model/logic.js';
import { trueCountsOf } from './alternatives.js';
import { Elimination, type Literal, type LocalConstraint } from './elimination.js';
import type { Alternative, Choice, Equation, Scope, System } from './system.js';

function negated({ node, holds }: Literal): Literal {
  return { node, holds: holds.map((isTrue) => !isTrue) };
}

export class ChoiceNetwork {
  /** Every equation, with the literal of the option that it is in. */
  readonly equations: { readonly equation: Equation; readonly condition?: Literal }[] = [];
  private readonly sizes: number[] = [];
  private readonly constraints: LocalConstraint[] = [];
  /** A node's value is the place of its option, or one past the last while its parent is off. */
  private readonly choices = new Map<string, { readonly choice: Choice; readonly node: number }>();

  constructor(private readonly system: System) {
    this.addScope(system);
    for (const rule of system.rules) {
      const { node, holds } = this.literalOf(rule);
      this.constraints.push({ scope: [node], allows: (value) => holds[value] });
    }
  }

  plan(mostCells: number): Elimination | undefined {
    return Elimination.plan(this.sizes, this.constraints, mostCells);
  }

  alternativeAt(values: Int32Array): Alternative {
    const chosen = [...this.choices.values()].filter(({ choice, node }) => values[node] < choice.options.length);
    return new Map(chosen.map(({ choice, node }) => [choice.name, choice.options[values[node]].name]));
  }

  addFlag(): Literal {
    return { node: this.addNode(2), holds: [false, true] };
  }

  requireImplication(premise: Literal, conclusion: Literal): void {
    this.constraints.push({
      scope: [premise.node, conclusion.node],
      allows: (a, b) => !premise.holds[a] || conclusion.holds[b],
    });
  }

  /** True when from `fewest` to `most` of the literals are. A chain of running counts keeps the constraints local. */
  countWithin(literals: readonly Literal[], fewest: number, most: number): Literal {
    const all = literals.length;
    if (2 * fewest > all && fewest <= Math.min(most, all))
      return this.countWithin(literals.map(negated), Math.max(0, all - most), all - fewest);
    // Counts above the cap need not be told apart.
    const cap = most >= all ? fewest : most + 1;
    let count = this.addNode(1);
    for (const { node, holds } of literals) {
      const next = this.addNode(Math.min(cap, this.sizes[count]) + 1);
      this.constraints.push({
        scope: [count, node, next],
        allows: (before, value, after) => after === Math.min(cap, before + Number(holds[value])),
      });
      count = next;
    }
    return this.literalWhere(count, (value) => value >= fewest && value <= most);
  }

  private addNode(size: number): number {
    return this.sizes.push(size) - 1;
  }

  private literalWhere(node: number, holds: (value: number) => boolean): Literal {
    return { node, holds: Array.from({ length: this.sizes[node] }, (_, value) => holds(value)) };
  }

  private addScope({ equations, choices }: Scope, condition?: Literal): void {
    for (const equation of equations) this.equations.push({ equation, condition });
    for (const choice of choices) {
      const off = choice.options.length;
      const node = this.addNode(condition ? off + 1 : off);
      this.choices.set(choice.name, { choice, node });
      if (condition) {
        const allows = (outer: number, own: number): boolean => condition.holds[outer] === (own !== off);
        this.constraints.push({ scope: [condition.node, node], allows });
      }
      choice.options.forEach((option, i) =>
        this.addScope(
          option,
          this.literalWhere(node, (value) => value === i),
        ),
      );
    }
  }

  private literalOf(proposition: Proposition): Literal {
    if (proposition.kind === 'symbol') {
      const meaning = this.system.atoms.get(proposition);
      const found = meaning && this.choices.get(meaning.choice);
      if (!found) return this.literalWhere(this.addNode(1), () => false);
      return this.literalWhere(found.node, (value) => found.choice.options[value]?.name === meaning.option);
    }
    const args = proposition.args.map((arg) => this.literalOf(arg));
    if (proposition.kind === 'not') return negated(args[0]);
    if (proposition.kind === 'implies') args[0] = negated(args[0]);
    const isWithin = this.countWithin(args, ...trueCountsOf(proposition));
    return proposition.kind === 'iff' ? negated(isWithin) : isWithin;
  }
}
