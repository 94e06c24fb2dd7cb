import Papa from 'papaparse';
import type { Cell } from './format.js';

/** CSV lines, each with its line end. Numbers keep every digit, and text that a spreadsheet would run is defused. */
export function formatCsv(rows: readonly (readonly Cell[])[]): string {
  return rows.length === 0 ? '' : `${Papa.unparse(rows as Cell[][], { newline: '\n', escapeFormulae: true })}\n`;
}
