/** Each way that `derive` shows its result: as data for `--json`, and as text. */
import { derivativeSystem, type Order } from '../../../ad/derivative-system.js';
import { derivativesAt, type PointDerivatives } from '../../../ad/derivatives-at.js';
import { symbolsOf } from '../../../ad/traverse.js';
import { labelLatex, labelText } from '../../analysis/derive/labels.js';
import type { Formula, Listing } from '../../analysis/derive/listing.js';
import { patternPicture } from '../../analysis/derive/pattern-picture.js';
import { inputsOf, type DerivativeTable } from '../../analysis/derive/points.js';
import type { Subject } from '../../analysis/derive/subject.js';
import { formatCsv } from '../csv.js';
import { formatNumber } from '../format.js';

const POINTS_PER_PIECE = 1000;

export interface Output {
  readonly data: () => unknown;
  /** One text without its last line end, or printable pieces of whole lines. */
  readonly text: () => string | Iterable<string>;
  readonly warnings?: readonly string[];
  readonly hasNoAnswer?: boolean;
}

const byName = <T>(names: readonly string[], items: readonly T[]): Record<string, T> =>
  Object.fromEntries(names.map((name, i) => [name, items[i]]));

/** The keys of one expression stand at the top; those of a model's functions under each one's name. */
function perFunction(subject: Subject, isModel: boolean, items: readonly object[]): object {
  return isModel ? { variables: subject.variables.map(String), functions: byName(subject.names, items) } : items[0];
}

function nested(formulas: readonly Formula[]): object {
  const hessian = new Map<string, Map<string, string>>();
  const put = (a: string, b: string, text: string): unknown =>
    hessian.set(a, (hessian.get(a) ?? new Map()).set(b, text));
  for (const { by, text } of formulas.filter(({ by }) => by.length === 2)) {
    put(by[0], by[1], text);
    put(by[1], by[0], text);
  }
  return {
    value: formulas[0].text,
    gradient: Object.fromEntries(formulas.filter(({ by }) => by.length === 1).map(({ by, text }) => [by[0], text])),
    hessian: Object.fromEntries(Array.from(hessian, ([name, row]) => [name, Object.fromEntries(row)])),
  };
}

export function formulaOutput(subject: Subject, isModel: boolean, listing: Listing, isLatex: boolean): Output {
  const { definitions, formulas, keptAsTheyWere } = listing;
  const groups = new Map(subject.names.map((name) => [name, [] as Formula[]]));
  for (const formula of formulas) groups.get(formula.name)?.push(formula);
  const blocks = [definitions, ...groups.values()].filter((block) => block.length > 0);
  const latexLines = (): string =>
    blocks
      .flat()
      .map((formula) => `  ${labelLatex(formula)} &= ${formula.text}`)
      .join(' \\\\\n');
  return {
    data: () => ({
      ...perFunction(subject, isModel, Array.from(groups.values(), nested)),
      definitions: Object.fromEntries(definitions.map(({ name, text }) => [name, text])),
    }),
    text: () =>
      isLatex
        ? `\\begin{align*}\n${latexLines()}\n\\end{align*}`
        : blocks
            .map((block) => block.map((formula) => `${labelText(formula)} = ${formula.text}`).join('\n'))
            .join('\n\n'),
    warnings:
      keptAsTheyWere === 0
        ? []
        : [
            `${keptAsTheyWere} of ${formulas.length} formulas are not rewritten: nerdamer gave no result that passed the check`,
          ],
  };
}

export function patternOutput({ rows, names, variables }: Subject, order: Order): Output {
  const system = derivativeSystem(rows, variables, order);
  const columns = variables.map(String);
  const second = [
    ...new Map(system.hessians.flat().map((entry) => [entry.row * columns.length + entry.column, entry])).values(),
  ];
  const mirrored = second.map(({ row, column }) => ({ row: column, column: row }));
  const pairs = (entries: typeof mirrored): number[][] =>
    entries.map(({ row, column }) => [row, column]).sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  return {
    data: () => ({
      variables: columns,
      functions: names,
      jacobian: pairs([...system.jacobian]),
      hessian: pairs(second),
    }),
    text: () =>
      [
        `Columns: ${columns.join(' ')}`,
        `Jacobian, ${system.jacobian.length} entries\n${patternPicture(names, columns.length, system.jacobian)}`,
        ...(order < 2
          ? []
          : [
              `Hessian of the Lagrangian, ${second.length} entries on and below the diagonal\n${patternPicture(columns, columns.length, [...second, ...mirrored])}`,
            ]),
      ].join('\n\n'),
  };
}

function pointLines(name: string, { value, gradient, hessian }: PointDerivatives, order: Order): string {
  const variables = Object.keys(gradient);
  const line = (by: string[], number: number): string =>
    `${labelText({ name, by })} = ${Number.isNaN(number) ? 'undefined' : formatNumber(number, 15)}`;
  return [
    line([], value),
    ...(order >= 1 ? variables.map((a) => line([a], gradient[a])) : []),
    ...(order >= 2 ? variables.flatMap((a, i) => variables.slice(i).map((b) => line([a, b], hessian[a][b]))) : []),
  ].join('\n');
}

/** A model's functions list only the variables that they hold. */
export function pointOutput(subject: Subject, isModel: boolean, order: Order): Output {
  const values = inputsOf<number>(subject);
  const point = new Map(subject.symbols.map((each, j) => [each, values[j]]));
  const variables = new Set(subject.variables);
  const results = subject.rows.map((row) =>
    derivativesAt(row, point, isModel ? symbolsOf(row).filter((each) => variables.has(each)) : subject.variables),
  );
  const shown = results.map(({ gradient, hessian, ...rest }) => ({
    ...rest,
    ...(order >= 1 && { gradient }),
    ...(order >= 2 && { hessian }),
  }));
  return {
    data: () => perFunction(subject, isModel, shown),
    text: () => results.map((result, i) => pointLines(subject.names[i], result, order)).join('\n\n'),
    warnings: results.flatMap(({ warnings }, i) =>
      warnings.map((warning) => (isModel ? `${subject.names[i]}: ${warning}` : warning)),
    ),
    hasNoAnswer: results.every(({ value }) => !Number.isFinite(value)),
  };
}

export function tableOutput({ header, columns, warnings }: DerivativeTable): Output {
  const { length } = columns[0];
  const rows = (from: number, to: number): number[][] =>
    Array.from({ length: Math.min(to, length) - from }, (_, k) => columns.map((column) => column[from + k]));
  return {
    data: () => ({ columns: header, rows: rows(0, length), warnings }),
    *text() {
      yield formatCsv([header]);
      for (let from = 0; from < length; from += POINTS_PER_PIECE) yield formatCsv(rows(from, from + POINTS_PER_PIECE));
    },
    warnings,
  };
}
