/** Standard output carries only the result. Warnings and errors go to standard error. */
import picocolors from 'picocolors';
import type { Block } from '../report/blocks.js';
import { blocksText, printable, type Paint } from '../report/text.js';
import type { SharedFlags } from './flags.js';

const COLOURS = { proved: 'green', answer: 'green', none: 'yellow', failed: 'red' } as const;

/** Whether it is a terminal that understands escape codes. */
export function isScreen(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && process.env.TERM !== 'dumb';
}

const paint: Paint = (status, tone) =>
  picocolors.createColors(isScreen(process.stdout) && !process.env.NO_COLOR)[COLOURS[tone]](status);

/** JSON has no infinities, so they become the strings that JavaScript and Python read back. NaN becomes null. */
export function toJson(data: unknown): string {
  const withInfinities = (_: string, value: unknown): unknown =>
    value === Infinity || value === -Infinity ? String(value) : value;
  // JSON.stringify leaves these control characters as they are.
  return JSON.stringify(data, withInfinities, 2).replace(
    /[\x7f-\x9f]/g,
    (control) => `\\u00${control.charCodeAt(0).toString(16)}`,
  );
}

/** Prints `data` for `--json`, and otherwise the blocks. */
export function printResult(flags: SharedFlags, data: unknown, blocks: readonly Block[]): void {
  process.stdout.write(`${flags.json ? toJson(data) : blocksText(blocks, paint)}\n`);
}

export function warn(flags: SharedFlags, warnings: readonly string[]): void {
  if (!flags.quiet) for (const warning of warnings) process.stderr.write(`warning: ${printable(warning)}\n`);
}

/** The exit code: 0 when there is an answer, 1 when there is none. */
export function exitWith(hasAnswer: boolean): void {
  process.exitCode = hasAnswer ? 0 : 1;
}
