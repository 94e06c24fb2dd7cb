/** From a model without disjunctions or logic to a text .nl file. Parameters are written as their values. */
import type { Sym } from '../../../ad/graph.js';
import type { ModelData } from '../../../formulations/model/types.js';
import { arrange, type Arrangement, type Column, GROUPS, isNonlinear, type Row } from './arrange.js';
import { BOUND } from './segments.js';
import { ExpressionWriter } from './write-expression.js';

/** The format reorders variables and rows, so only the .col and .row files tell which is which. */
export interface NlFiles {
  readonly nl: string;
  readonly row: string;
  readonly col: string;
}

/** In a complementarity row: its variable has a finite lower bound. */
const AT_LOWER_BOUND = 1;

export function writeNl(model: ModelData): string {
  return writeNlFiles(model).nl;
}

export function writeNlFiles(model: ModelData): NlFiles {
  const arrangement = arrange(model);
  const { groups, rows, objectives } = arrangement;
  const columns = GROUPS.flatMap((group) => groups[group]);
  const symbols = columns.map((column) => column.symbol);
  const [rowParts, objectiveParts] = [rows, objectives].map((list) => list.map((row) => row.nonlinear));
  const expressions = new ExpressionWriter(symbols, rowParts, objectiveParts);

  const lines = headerLines(model.name, arrangement, columns, expressions.definedCounts);
  expressions.writeDefinitions(lines);
  rowParts.forEach((part, i) => expressions.writeForm([`C${i}`, part], lines));
  const sense = Number(model.objective?.sense === 'maximize');
  objectiveParts.forEach((part) => expressions.writeForm([`O0 ${sense}`, part], lines));

  const text = (list: readonly string[]): string => list.map((line) => `${line}\n`).join('');
  const names = (list: readonly { name: string }[]): string => text(list.map(({ name }) => oneLine(name)));
  const nl = text(lines) + text(numberSegments(arrangement, columns));
  return { nl, row: names([...rows, ...objectives]), col: names(symbols) };
}

/** The segments that hold no expression: starts, bounds and linear parts. */
function numberSegments({ rows, objectives }: Arrangement, columns: readonly Column[]): string[] {
  const symbols = columns.map((column) => column.symbol);
  const indices = new Map(symbols.map((each, j) => [each, j]));
  const indexOf = (variable: Sym): number => indices.get(variable) ?? -1;
  const segment = (opening: string, entries: readonly string[]): string[] =>
    entries.length > 0 ? [opening, ...entries] : [];
  const linearSegment = (opening: string, { linear }: Row): string[] => {
    const terms = Array.from(linear, ([variable, coefficient]) => [indexOf(variable), coefficient]);
    const entries = terms.sort(([a], [b]) => a - b).map((term) => term.join(' '));
    return segment(`${opening} ${entries.length}`, entries);
  };
  const rowBoundLine = (row: Row): string =>
    row.partner ? `${BOUND.complement} ${AT_LOWER_BOUND} ${indexOf(row.partner) + 1}` : boundLine(row);
  const starts = columns.flatMap(({ start }, j) => (start === 0 ? [] : [`${j} ${start}`]));
  const hasJacobian = rows.length > 0 && columns.length > 0;
  return [
    ...segment(`x${starts.length}`, starts),
    ...segment('r', rows.map(rowBoundLine)),
    ...segment('b', columns.map(boundLine)),
    ...(hasJacobian ? [`k${columns.length - 1}`, ...runningTotals(rows, symbols).map(String)] : []),
    ...rows.flatMap((row, i) => linearSegment(`J${i}`, row)),
    ...objectives.flatMap((objective) => linearSegment('G0', objective)),
  ];
}

function oneLine(name: string): string {
  return name.replace(/\s+/g, ' ');
}

function boundLine({ lower, upper }: Column | Row): string {
  if (lower === upper) return `${BOUND.equal} ${lower}`;
  if (lower === -Infinity) return upper === Infinity ? BOUND.free : `${BOUND.upper} ${upper}`;
  return upper === Infinity ? `${BOUND.lower} ${lower}` : `${BOUND.range} ${lower} ${upper}`;
}

/** The number of Jacobian entries up to each column but the last. */
function runningTotals(rows: readonly Row[], symbols: readonly Sym[]): number[] {
  const counts = new Map<Sym, number>();
  for (const row of rows)
    for (const variable of row.linear.keys()) counts.set(variable, (counts.get(variable) ?? 0) + 1);
  let total = 0;
  return symbols.slice(0, -1).map((variable) => (total += counts.get(variable) ?? 0));
}

function headerLines(
  name: string,
  { groups, rows, objectives }: Arrangement,
  columns: readonly Column[],
  definedCounts: readonly number[],
): string[] {
  const count = <T>(list: readonly T[], test: (item: T) => boolean): number => list.filter(test).length;
  const entries = (list: readonly Row[]): number => list.reduce((total, row) => total + row.linear.size, 0);
  const longest = (list: readonly { name: string }[]): number =>
    list.reduce((most, item) => Math.max(most, new TextEncoder().encode(item.name).length), 0);
  const ranges = count(rows, ({ lower, upper }) => lower !== upper && Number.isFinite(upper - lower));
  const equalities = count(rows, ({ lower, upper }) => lower === upper);
  const pairs = rows.filter((row) => row.partner);
  const nonlinearPairs = count(pairs, isNonlinear);
  const partners = new Set(pairs.map((row) => row.partner));
  const shifted = count(columns, ({ symbol, lower }) => partners.has(symbol) && lower !== 0);
  const rowsEnd = groups.both.length + groups.rows.length;
  const objectiveEnd = groups.objective.length > 0 ? rowsEnd + groups.objective.length : groups.both.length;
  const discrete = (['binary', 'integer', 'both', 'rows', 'objective'] as const).map((group) =>
    count(groups[group], (column) => column.isInteger),
  );
  const fields: [readonly (number | string)[], string][] = [
    [['g3', 1, 1, 0], `problem ${oneLine(name).slice(0, 60)}`],
    [
      [columns.length, rows.length, objectives.length, ranges, equalities],
      'variables, rows, objectives, ranges, equations',
    ],
    [
      [
        count(rows, isNonlinear),
        count(objectives, isNonlinear),
        pairs.length - nonlinearPairs,
        nonlinearPairs,
        0,
        shifted,
      ],
      'nonlinear rows, objectives; complementarities',
    ],
    [[0, 0], 'network rows'],
    [[rowsEnd, objectiveEnd, groups.both.length], 'nonlinear variables: in rows, objectives, both'],
    [[0, 0, 0, 1], 'arcs, imported functions, byte order, flags'],
    [discrete, 'discrete variables: binary, integer, nonlinear (both, rows, objectives)'],
    [[entries(rows), entries(objectives)], 'entries: Jacobian, gradient'],
    [
      [longest([...rows, ...objectives]), longest(columns.map((column) => column.symbol))],
      'longest names: row, variable',
    ],
    [[...definedCounts, 0, 0], 'defined variables: both, rows, objectives, one row, one objective'],
  ];
  return fields.map(([numbers, comment], i) => `${i > 0 ? ' ' : ''}${numbers.join(' ')}\t# ${comment}`);
}
