/** What the commands `flash` and `column` share. */
import type { Command } from 'commander';
import type { Model } from '../../formulations/model/model.js';
import type { ProcessOptions, ProcessResult } from '../analysis/process/result.js';
import { checkOutputPath, writeWhole } from '../io/files.js';
import { loadDocument } from '../io/load-model.js';
import type { ProcessInput } from '../io/process-file/cases.js';
import { processModelOf } from '../io/process-file.js';
import type { Block, Table } from '../report/blocks.js';
import { formatCsv } from '../report/csv.js';
import type { Page } from '../report/html/page.js';
import { addBackendFlag, addSharedFlags, type SharedFlags } from './flags.js';
import { exitWith, printResult, warn } from './output.js';
import { addReportFlag, writeReport, type Pages, type ReportFlags } from './report.js';
import { runInTerminal } from './run.js';

interface ProcessCommand<Result> {
  readonly kind: 'flash' | 'column';
  readonly solve: (input: ProcessInput, options: ProcessOptions) => Promise<Result>;
  readonly blocks: (result: Result) => Block[];
  readonly page: (pages: Pages) => (model: Model, result: Result, blocks: Block[]) => Page;
  readonly table: (result: Result) => Table;
}

export function configureProcess<Result extends ProcessResult<unknown>>(
  command: Command,
  { kind, solve, blocks, page, table }: ProcessCommand<Result>,
): void {
  command
    .argument('<file>', `a ${kind} file, or - for standard input`)
    .option('--csv <file>', `also write a row for each ${kind === 'flash' ? 'point' : 'stage'}`);
  addSharedFlags(addBackendFlag(addReportFlag(command))).action(
    async (path: string, flags: SharedFlags & ReportFlags & Pick<ProcessOptions, 'lp'> & { csv?: string }) => {
      checkOutputPath(flags.csv, path);
      const document = await loadDocument(path);
      const set = Object.fromEntries(flags.set ?? []);
      const result = await runInTerminal(flags, (run, showCount) =>
        solve(document, { ...run, set, lp: flags.lp, onPoint: (done, total) => showCount(done, total, 'points') }),
      );
      warn(flags, ...result.warnings);
      printResult(flags, result, () => [result.name, ...blocks(result)]);
      if (flags.csv !== undefined) {
        const { header, rows } = table(result);
        writeWhole(flags.csv, formatCsv([header, ...rows]));
      }
      exitWith(result.status === 'solved');
      const model = (): Model => processModelOf(document, 'pseudo-pressure', set);
      await writeReport(flags, (pages) => page(pages)(model(), result, blocks(result)), result.warnings);
    },
  );
}
