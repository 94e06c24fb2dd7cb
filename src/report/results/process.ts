/** What the tables of `flash` and `column` share. They are in the units of the file. */
import { fromSi, type Unit } from '../../../formulations/process/cases.js';
import type { Point, ProcessResult, Stability } from '../../analysis/process/result.js';
import { tableOf, type Block, type Field, type Table } from '../blocks.js';
import { formatNumber, formatSeconds, type Cell, type Settings } from '../format.js';

const DIGITS = 6;

export function titleWithUnit(name: string, { symbol }: Unit): string {
  return symbol === '' ? name : `${name} (${symbol})`;
}

/** For a setting that has a range. */
export function settingTitle({ settingUnits }: ProcessResult<unknown>, name: string): string {
  return titleWithUnit(name, settingUnits[name]);
}

/** A point of the ranges: `temperature = 390 K, refluxRatio = 2`. */
export function placeOf({ settingUnits }: ProcessResult<unknown>, settings: Settings): string {
  return Object.entries(settings)
    .map(([name, value]) => `${name} = ${formatNumber(value)} ${settingUnits[name].symbol}`.trimEnd())
    .join(', ');
}

export function measure<Item>(name: string, unit: Unit, value: (item: Item) => number | null): Field<Item> {
  return [
    titleWithUnit(name, unit),
    (item) => {
      const given = value(item);
      return given === null ? null : fromSi(given, unit);
    },
  ];
}

export function fractions<Item>(
  prefix: string,
  components: readonly string[],
  of: (item: Item) => readonly number[] | null,
): Field<Item>[] {
  return components.map((name, i) => [`${prefix} ${name}`.trim(), (item) => of(item)?.[i]]);
}

/** The state, with a mark if it is not the equilibrium. */
export function markedState({ state, stability }: { state: string; stability: Stability }): string {
  return stability === 'unstable' ? `${state} (unstable)` : state;
}

export function rounded({ header, rows }: Table): Table {
  return {
    header,
    rows: rows.map((row) => row.map((cell) => (typeof cell === 'number' ? formatNumber(cell, DIGITS) : cell))),
  };
}

/** A row for each point: its settings, its status, and the fields of its solution. */
export function pointTable<Solution>(result: ProcessResult<Solution>, fields: readonly Field<Solution>[]): Table {
  const { points } = result;
  const settings = Object.keys(points[0].settings).map((name): Field<Point<Solution>> => [
    settingTitle(result, name),
    (point) => point.settings[name],
  ]);
  const ofSolution = fields.map(([title, cell]): Field<Point<Solution>> => [
    title,
    ({ solution }) => solution && cell(solution),
  ]);
  return tableOf(
    [...settings, ['status', ({ status }) => status], ...ofSolution, ['iterations', ({ iterations }) => iterations]],
    points,
  );
}

export function heading(result: ProcessResult<unknown>, facts: Readonly<Record<string, Cell>> = {}): Block {
  const { status, points, seconds } = result;
  const iterations = points.reduce((total, point) => total + point.iterations, 0);
  const reason = points.length === 1 ? points[0].reason : undefined;
  return { facts: { status, reason, ...facts, iterations, time: formatSeconds(seconds) } };
}

export function failures(result: ProcessResult<unknown>): string {
  const failed = result.points.filter(({ reason }) => reason !== undefined);
  return failed
    .filter(({ status }, k) => status !== 'limit' || failed[k - 1]?.status !== 'limit')
    .map((point) => `${placeOf(result, point.settings)}: ${point.reason}`)
    .join('\n');
}
