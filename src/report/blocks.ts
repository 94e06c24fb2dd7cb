/** The parts of a result as a command shows it. The terminal and the HTML report lay out the same blocks. */
import type { Cell } from './format.js';

export interface Table {
  readonly title?: string;
  readonly header: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
  /** How many rows the terminal shows; all by default. */
  readonly mostRows?: number;
}

/** Labels with their values. Those without a value are left out. */
export interface Facts {
  readonly facts: Readonly<Record<string, Cell>>;
}

/**
 * Empty text, a table without rows, false and undefined show nothing. A fact or a column that is called `status` gets
 * the colour of its status.
 */
export type Block = string | Table | Facts | false | undefined;

/** A column of a table, and how to fill it. */
export type Field<Item> = readonly [title: string, cell: (item: Item) => Cell];

export function tableOf<Item>(fields: readonly Field<Item>[], items: readonly Item[]): Table {
  return { header: fields.map(([title]) => title), rows: items.map((item) => fields.map(([, cell]) => cell(item))) };
}

export function withoutEmptyColumns(table: Table): Table {
  const isFilled = table.header.map((_, j) => table.rows.some((row) => (row[j] ?? '') !== ''));
  const filled = <T>(cells: readonly T[]): T[] => cells.filter((_, j) => isFilled[j]);
  return { ...table, header: filled(table.header), rows: table.rows.map(filled) };
}
