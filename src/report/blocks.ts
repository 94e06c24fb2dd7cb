/** The parts of a result as a command shows it. The terminal and the HTML report lay out the same blocks. */
import { formatFacts, formatTable, type Cell } from './format.js';

export interface Table {
  readonly title?: string;
  readonly header: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
  /** How many rows the terminal shows; all by default. */
  readonly mostRows?: number;
}

export interface Facts {
  readonly facts: Readonly<Record<string, Cell>>;
}

/** Empty text, a table without rows, false and undefined show nothing. */
export type Block = string | Table | Facts | false | undefined;

export function formatBlock(block: Block): string {
  if (!block || typeof block === 'string') return block || '';
  if ('facts' in block) return formatFacts(block.facts);
  const { title, header, rows, mostRows = Infinity } = block;
  if (rows.length === 0) return '';
  const rest = rows.length > mostRows && `... and ${rows.length - mostRows} more; --json lists them all`;
  return [title, formatTable(header, rows.slice(0, mostRows)), rest].filter(Boolean).join('\n');
}

export function withoutEmptyColumns(table: Table): Table {
  const isFilled = table.header.map((_, j) => table.rows.some((row) => (row[j] ?? '') !== ''));
  const filled = <T>(cells: readonly T[]): T[] => cells.filter((_, j) => isFilled[j]);
  return { ...table, header: filled(table.header), rows: table.rows.map(filled) };
}
