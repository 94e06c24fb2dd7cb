/** Derivatives as formulas. */
import { tryRewrite, type Rewrite } from '../../../ad/algebra/algebra.js';
import { derivativeSystem, expressionsOf, type Order } from '../../../ad/derivative-system.js';
import type { Expr } from '../../../ad/graph.js';
import { partsWorthNaming, toLatex, toText } from '../../../ad/print.js';
import { tidy } from '../../../ad/algebra/tidy.js';
import { labelsOf, type Label } from './labels.js';
import type { Subject } from './subject.js';

export interface Formula extends Label {
  readonly text: string;
}

export interface Listing {
  /** Long parts that several formulas share, each defined before its first use. */
  readonly definitions: readonly Formula[];
  readonly formulas: readonly Formula[];
  /** The number of formulas that a requested rewrite left as they were, because its result was not to be trusted. */
  readonly keptAsTheyWere: number;
}

export interface ListingOptions {
  readonly order?: Order;
  readonly isLatex?: boolean;
  readonly rewrite?: Rewrite;
  /** Once this returns true, the remaining formulas are not rewritten. */
  readonly shouldStop?: () => Promise<boolean>;
}

const SHORTEST_NAMED_PART = 30;

export async function listDerivatives(
  subject: Subject,
  { order, isLatex, rewrite, shouldStop }: ListingOptions,
): Promise<Listing> {
  const system = derivativeSystem(subject.rows, subject.variables, order);
  const expressions: Expr[] = [];
  let keptAsTheyWere = 0;
  for (const expr of tidy(expressionsOf(system))) {
    const rewritten = rewrite && !(await shouldStop?.()) ? await tryRewrite(expr, rewrite) : undefined;
    if (rewrite && !rewritten) keptAsTheyWere++;
    expressions.push(rewritten ?? expr);
  }
  let stem = 't';
  while ([...subject.symbols.map(String), ...subject.names].some((name) => new RegExp(`^${stem}_?\\d+$`).test(name)))
    stem += 't';
  const names = new Map(partsWorthNaming(expressions, SHORTEST_NAMED_PART).map((part, i) => [part, `${stem}${i + 1}`]));
  const print = isLatex ? toLatex : toText;
  return {
    definitions: Array.from(names, ([part, name]) => ({
      name,
      by: [],
      text: print(part, { names, expandRoot: true }),
    })),
    formulas: labelsOf(system, subject.names).map((label, k) => ({ ...label, text: print(expressions[k], { names }) })),
    keptAsTheyWere,
  };
}
