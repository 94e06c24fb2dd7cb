/**
 * The mixed complementarity formulation.
 *
 * Source: terms t with regions that do not overlap, each with equations r_tk = 0 for k = 1..n.
 * Target: for each boundary g, a switch s in [0, 1] that is 0 where g < 0 and 1 where g > 0,
 *
 *     s complementary to u - g,     1 - s complementary to u,
 *
 * and sum_t w_t r_tk = 0, where w_t is the product of s or 1 - s over the boundaries of t's region.
 * It is square and needs no signs. On a boundary it also allows a blend of terms, which is no solution of the source
 * where the equations jump: only the check against the source tells.
 */
import { NotApplicableError } from '../../ad/errors.js';
import { mul } from '../../ad/functions.js';
import type { Expr } from '../../ad/graph.js';
import { eq, ge } from '../../ad/relation.js';
import { sub, sum } from '../../ad/sum.js';
import type { Formulation } from '../formulation.js';
import { allDisjunctions } from '../model/parts.js';
import type { Disjunction, Term } from '../model/types.js';
import { alignEquations, separatingBoundary } from './complementarity/alignment.js';
import {
  MOST_NESTED_ALTERNATIVES,
  TermReader,
  isOnBoundary,
  type Alternative,
  type Condition,
} from './complementarity/conditions.js';
import { Lifting, type Added, type Lifted } from './complementarity/lifting.js';
import { proportion } from './complementarity/linear-form.js';
import { pathsOf, regionTree } from './complementarity/region-tree.js';
import { positivePart } from './complementarity/signed-parts.js';

/** s or 1 - s. */
interface Literal {
  readonly switch: Added;
  readonly isOn: boolean;
}

type TermsAt = (x: Float64Array) => readonly Term[];

function refuse(reason: string, { origin }: Disjunction): never {
  throw new NotApplicableError(reason, 'Choose the formulation complementarity, big-m or hull', origin);
}

const nameOf = ({ terms }: Alternative): string => terms.map(({ indicator }) => indicator.name).join(' with ');

/** The alternatives, aligned, and whether their regions are proved to tile the box. Those of a tree are its paths. */
function partitionOf(disjunction: Disjunction, reader: TermReader): { alternatives: Alternative[]; isTiling: boolean } {
  const written = reader.alternatives(disjunction);
  if (!written)
    refuse(`a term of ${disjunction.name} nests more than ${MOST_NESTED_ALTERNATIVES} alternatives`, disjunction);
  const odd = written.find(({ equations }) => equations.length !== written[0].equations.length);
  if (odd) refuse(`${nameOf(written[0])} and ${nameOf(odd)} differ in their number of equations`, disjunction);
  const alternatives = alignEquations(written, reader);
  const tree = regionTree(alternatives, reader.everywhere);
  if (tree) return { alternatives: pathsOf(tree).map(({ leaf, path }) => ({ ...leaf, region: path })), isTiling: true };
  alternatives.forEach((a, i) => {
    const b = alternatives.slice(0, i).find((each) => !separatingBoundary(a, each, false));
    if (b) refuse(`no boundary separates the regions of ${nameOf(b)} and ${nameOf(a)}`, disjunction);
  });
  return { alternatives, isTiling: false };
}

/** The switches of one disjunction. Regions that share a boundary share its switch. */
class Switches {
  private readonly known: { boundary: Condition; switch: Added }[] = [];

  constructor(
    private readonly name: string,
    private readonly lifting: Lifting,
  ) {}

  /** The literal that is 1 where the inequality holds strictly. */
  literal(inequality: Condition): Literal {
    for (const { boundary, switch: found } of this.known) {
      const ratio = proportion(inequality.form, boundary.form);
      if (ratio?.remainder === 0) return { switch: found, isOn: ratio.factor < 0 };
    }
    return { switch: this.add(inequality), isOn: false };
  }

  private add(boundary: Condition): Added {
    const { lifting } = this;
    const stem = `${this.name}.switch${this.known.length + 1}`;
    const [s, u] = [lifting.variable(stem, 1), lifting.variable(`${stem}.excess`)];
    lifting.complement(`${stem}.off`, s.symbol, sub(u.symbol, boundary.residual));
    lifting.complement(`${stem}.on`, u.symbol, sub(1, s.symbol));
    const place = lifting.watch(boundary.residual);
    lifting.onComplete((watched, x) => {
      x[s.index] = Number(isOnBoundary(boundary, watched[place]) ? x[s.index] > 0.5 : watched[place] > 0);
      x[u.index] = positivePart(watched[place]);
    });
    this.known.push({ boundary, switch: s });
    return s;
  }
}

function weightOf(literals: readonly Literal[]): Expr {
  return mul([...new Set(literals.map(({ switch: { symbol }, isOn }) => (isOn ? symbol : sub(1, symbol))))]);
}

function weightAt(literals: readonly Literal[], x: Float64Array): number {
  return literals.reduce((product, { switch: { index }, isOn }) => product * (isOn ? x[index] : 1 - x[index]), 1);
}

/** A term that is used as a 0/1 value becomes a variable: the sum of the weights of its alternatives. */
function writeIndicators(alternatives: readonly Alternative[], literals: readonly Literal[][], lifting: Lifting): void {
  for (const term of new Set(alternatives.flatMap(({ terms }) => terms))) {
    if (!lifting.usedIndicators.has(term.indicator)) continue;
    const own = literals.filter((_, i) => alternatives[i].terms.includes(term));
    const { symbol, index } = lifting.indicator(term.indicator);
    lifting.constraint(`${symbol.name}.weight`, eq(symbol, sum(own.map(weightOf))));
    lifting.onComplete((_, x) => {
      x[index] = Math.max(...own.map((each) => weightAt(each, x)));
    });
  }
}

function writeSwitchedForm(disjunction: Disjunction, reader: TermReader, lifting: Lifting): TermsAt {
  const { alternatives, isTiling } = partitionOf(disjunction, reader);
  const switches = new Switches(disjunction.name, lifting);
  const literals = alternatives.map(({ region }) => region.map((inequality) => switches.literal(inequality)));
  const weights = literals.map(weightOf);
  alternatives[0].equations.forEach((_, k) => {
    const blend = sum(alternatives.map(({ equations }, t) => mul(weights[t], equations[k].residual)));
    lifting.constraint(`${disjunction.name}.c${k + 1}`, eq(blend, 0));
  });
  // In a gap between the regions all weights would be 0.
  if (!isTiling) lifting.constraint(`${disjunction.name}.covered`, ge(sum(weights), 1));
  writeIndicators(alternatives, literals, lifting);
  alternatives.forEach(({ terms }, t) => lifting.addWeight(terms, weights[t]));
  // On a boundary the check may take either term, unless the choice shows in an expression.
  const isUsed = alternatives.some(({ terms }) => terms.some(({ indicator }) => lifting.usedIndicators.has(indicator)));
  if (!isUsed) return () => [];
  return (x) => {
    const values = literals.map((each) => weightAt(each, x));
    return alternatives[values.indexOf(Math.max(...values))].terms;
  };
}

export const mcp: Formulation<Lifted> = {
  name: 'mcp',
  apply(model) {
    const [reader, lifting] = [new TermReader(model), new Lifting(model)];
    const choosers = model.disjunctions.map((disjunction) => writeSwitchedForm(disjunction, reader, lifting));
    const owners = new Map(
      allDisjunctions(model).flatMap(({ name, terms }) => terms.map((term) => [term, name] as const)),
    );
    return lifting.finish(
      (x) => new Map(choosers.flatMap((termsAt) => termsAt(x)).map((term) => [owners.get(term) ?? '', term.name])),
    );
  },
};
