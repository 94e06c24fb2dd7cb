/** What the commands `flash` and `column` share. */
import type { Command } from 'commander';
import type { ProcessOptions, ProcessResult } from '../analysis/process/result.js';
import { checkOutputPath, writeWhole } from '../io/files.js';
import { loadDocument } from '../io/load-model.js';
import type { ProcessInput } from '../io/process-cases.js';
import { formatCsv } from '../report/csv.js';
import { addSharedFlags, type SharedFlags } from './flags.js';
import { exitWith, printResult, warn } from './output.js';
import type { Table } from './process-text.js';
import { runInTerminal } from './run.js';

interface ProcessCommand<Result> {
  readonly kind: 'flash' | 'column';
  readonly solve: (input: ProcessInput, options: ProcessOptions) => Promise<Result>;
  readonly sections: (result: Result) => string[];
  readonly table: (result: Result) => Table;
}

export function configureProcess<Result extends ProcessResult<unknown>>(
  command: Command,
  { kind, solve, sections, table }: ProcessCommand<Result>,
): void {
  command
    .argument('<file>', `a ${kind} file, or - for standard input`)
    .option('--csv <file>', `also write a row for each ${kind === 'flash' ? 'point' : 'stage'}`);
  addSharedFlags(command).action(async (path: string, flags: SharedFlags & { csv?: string }) => {
    checkOutputPath(flags.csv, path);
    const document = await loadDocument(path);
    const set = Object.fromEntries(flags.set ?? []);
    const result = await runInTerminal(flags, (run, showCount) =>
      solve(document, { ...run, set, onPoint: (done, total) => showCount(done, total, 'points') }),
    );
    warn(flags, ...result.warnings);
    printResult(flags, result, () => sections(result));
    if (flags.csv !== undefined) {
      const { header, rows } = table(result);
      writeWhole(flags.csv, formatCsv([header, ...rows]));
    }
    exitWith(result.status === 'solved');
  });
}
