/** Standard output carries only the result. Warnings and errors go to standard error. */
import picocolors from 'picocolors';
import { formatBlock, type Block } from '../report/blocks.js';
import { claimsSolution, type Status } from '../solvers/status.js';
import type { SharedFlags } from './flags.js';

/** Control characters in a user's names must not drive the terminal. Line ends and the codes of `paintStatus` pass. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t](?!\[(?:3[1239]|22?)m)/gu, '\uFFFD');
}

/** JSON has no infinities, so they become the strings that JavaScript and Python read back. NaN becomes null. */
export function toJson(data: unknown): string {
  return JSON.stringify(
    data,
    (_, value: unknown) => (value === Infinity || value === -Infinity ? String(value) : value),
    2,
  );
}

/** Prints `data` for `--json`, and otherwise the blocks as text, with an empty line between them. */
export function printResult(flags: SharedFlags, data: unknown, blocks: () => string | readonly Block[]): void {
  const text = flags.json ? toJson(data) : [blocks()].flat().map(formatBlock).filter(Boolean).join('\n\n');
  process.stdout.write(`${printable(text)}\n`);
}

export function warn(flags: SharedFlags, ...warnings: string[]): void {
  if (!flags.quiet) for (const warning of warnings) process.stderr.write(`warning: ${printable(warning)}\n`);
}

/** The exit code: 0 when there is an answer, 1 when there is none. */
export function exitWith(hasAnswer: boolean): void {
  process.exitCode = hasAnswer ? 0 : 1;
}

/** The status for standard output, in color on a terminal unless NO_COLOR is set. */
export function paintStatus(status: Status): string {
  const colors = picocolors.createColors(
    process.stdout.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== 'dumb',
  );
  if (claimsSolution(status)) return colors.green(status);
  return status === 'not-applicable'
    ? colors.dim(status)
    : status === 'failed'
      ? colors.red(status)
      : colors.yellow(status);
}
