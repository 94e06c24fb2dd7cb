/** Derivatives as formulas and as patterns. */
import { tryRewrite, type Rewrite } from '../../../ad/algebra/algebra.js';
import { derivativeSystem, expressionsOf, type DerivativeSystem, type Order } from '../../../ad/derivative-system.js';
import type { Entry } from '../../../ad/differentiate.js';
import { NotApplicableError } from '../../../ad/errors.js';
import type { Expr } from '../../../ad/graph.js';
import { latexName, partsWorthNaming, toLatex, toText } from '../../../ad/print.js';
import { tidy } from '../../../ad/tidy.js';
import type { Subject } from './subject.js';

/** A function, or one of its derivatives by one or two variables. */
export interface Label {
  readonly name: string;
  readonly by: readonly string[];
}

export interface Formula extends Label {
  readonly text: string;
}

/** One for each of `expressionsOf(system)`. */
export function labelsOf({ variables, jacobian, hessians }: DerivativeSystem, names: readonly string[]): Label[] {
  return [
    ...names.map((name) => ({ name, by: [] })),
    ...jacobian.map(({ row, column }) => ({ name: names[row], by: [variables[column].name] })),
    ...hessians.flatMap((entries, i) =>
      entries.map(({ row, column }) => ({ name: names[i], by: [variables[column].name, variables[row].name] })),
    ),
  ];
}

export function labelText({ name, by }: Label): string {
  if (by.length === 0) return name;
  const of = name.length === 1 ? name : `(${name})`;
  return by.length === 1 ? `d${of}/d${by[0]}` : `d2${of}/${by[0] === by[1] ? `d${by[0]}^2` : `d${by[0]} d${by[1]}`}`;
}

export function labelLatex({ name, by }: Label): string {
  if (by.length === 0) return latexName(name);
  const [a, b] = by.map((each) => `\\partial ${latexName(each)}`);
  if (b === undefined) return `\\frac{\\partial ${latexName(name)}}{${a}}`;
  return `\\frac{\\partial^2 ${latexName(name)}}{${a === b ? `{${a}}^2` : `${a} \\, ${b}`}}`;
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

const LARGEST_PICTURE = 4_000_000;

/** A matrix as lines of x for an entry and . for a zero. */
export function patternPicture(
  rowNames: readonly string[],
  width: number,
  entries: readonly Omit<Entry, 'value'>[],
): string {
  if (rowNames.length * width > LARGEST_PICTURE)
    throw new NotApplicableError('the pattern is too large to draw', 'Add --json for a list of its entries');
  const lines = rowNames.map(() => new Array<string>(width).fill('.'));
  for (const { row, column } of entries) lines[row][column] = 'x';
  const margin = rowNames.reduce((most, name) => Math.max(most, name.length), 0);
  return lines.map((line, i) => `${rowNames[i].padEnd(margin)}  ${line.join(width > 60 ? '' : ' ')}`).join('\n');
}
