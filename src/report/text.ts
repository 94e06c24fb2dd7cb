/** Blocks as text for a terminal. */
import type { Block, Facts, Table } from './blocks.js';
import { formatCell, formatTable, type Cell } from './format.js';
import { isStatus, STATUSES, type Tone } from './statuses.js';

export type Paint = (status: string, tone: Tone) => string;

/** Control characters in a user's names must not drive the terminal. Line ends and tabs pass. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}

function oneLine(text: string): string {
  return printable(text).replace(/[\n\t]/g, ' ');
}

function cellText(label: string, cell: Cell, paint: Paint, digits?: number): string {
  const text = oneLine(formatCell(cell, digits));
  return label === 'status' && isStatus(text) ? paint(text, STATUSES[text][0]) : text;
}

function factsText({ facts }: Facts, paint: Paint): string {
  const shown = Object.entries(facts).filter(([, value]) => value !== null && value !== undefined);
  const width = Math.max(...shown.map(([label]) => label.length));
  return shown.map(([label, value]) => `${label.padEnd(width)}  ${cellText(label, value, paint, 10)}`).join('\n');
}

function tableText({ title = '', header, rows, mostRows = Infinity }: Table, paint: Paint): string {
  if (rows.length === 0) return '';
  const body = rows.slice(0, mostRows).map((row) => header.map((label, j) => cellText(label, row[j], paint)));
  const rest = rows.length > mostRows && `... and ${rows.length - mostRows} more; --json lists them all`;
  return [oneLine(title), formatTable(header.map(oneLine), body), rest].filter(Boolean).join('\n');
}

function blockText(block: Block, paint: Paint): string {
  if (!block || typeof block === 'string') return printable(block || '');
  return 'facts' in block ? factsText(block, paint) : tableText(block, paint);
}

/** With an empty line between them. */
export function blocksText(blocks: readonly Block[], paint: Paint): string {
  return blocks
    .map((block) => blockText(block, paint))
    .filter(Boolean)
    .join('\n\n');
}
