import Papa from 'papaparse';
import type { Cell } from './format.js';
import { printable } from './text.js';

/** Papa Parse's own pattern misses text of several lines. */
const FORMULA = /^[-+=@\t\r]/;

/** CSV lines, each with its line end. Numbers keep every digit, and text that a spreadsheet or a terminal would run is defused. */
export function formatCsv(rows: readonly (readonly Cell[])[]): string {
  return rows.length === 0
    ? ''
    : `${printable(Papa.unparse(rows as Cell[][], { newline: '\n', escapeFormulae: FORMULA }))}\n`;
}
