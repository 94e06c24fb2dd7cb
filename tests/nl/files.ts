import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const SHARED = fileURLToPath(new URL('../../../shared/cases/nl/', import.meta.url));
export const HAS_SHARED = existsSync(`${SHARED}expected.json`);

export const bytesOf = (text: string) => new TextEncoder().encode(text);

/** Ten header lines. `changes` replaces some, by their number from 1. */
export function header(sizes: string, changes: Record<number, string> = {}) {
  const lines = ['g3 1 1 0', sizes, '0 0', '0 0', '0 0 0', '0 0 0 1', '0 0 0 0 0', '0 0', '0 0', '0 0 0 0 0'];
  return lines.map((line, i) => `${changes[i + 1] ?? line}\n`).join('');
}

/** Lines from a text in which commas end them. */
export const body = (text: string) => `${text.replaceAll(', ', '\n')}\n`;

/** Minimizes one expression of two free variables. */
export const objectiveFile = (expression: string) => header('2 0 1 0 0') + body(`O0 0, ${expression}, b, 3, 3`);
