/** What the commands `flash` and `column` share. */
import type { Command } from 'commander';
import type { Model } from '../../formulations/model/model.js';
import type { ProcessOptions, ProcessResult } from '../analysis/process/result.js';
import { writeWhole } from '../io/files.js';
import { loadDocument } from '../io/load-document.js';
import type { ProcessInput } from '../io/process-file/cases.js';
import { processModel } from '../io/process-file/model.js';
import type { Block, Table } from '../report/blocks.js';
import { formatCsv } from '../report/csv.js';
import type { Page } from '../report/html/page.js';
import { FileOption } from './file-flags.js';
import { addFlags, type SharedFlags } from './flags.js';
import { exitWith, printResult, warn } from './output.js';
import { writeReport, type Pages } from './report.js';
import { runInTerminal } from './run.js';

interface ProcessCommand<Result> {
  readonly kind: 'flash' | 'column';
  readonly solve: (input: ProcessInput, options: ProcessOptions) => Promise<Result>;
  readonly blocksOf: (result: Result) => Block[];
  readonly csvOf: (result: Result) => Table;
  readonly page: (pages: Pages) => (model: Model, result: Result, blocks: Block[]) => Page;
}

interface Flags extends SharedFlags, Pick<ProcessOptions, 'lp'> {
  readonly csv?: string;
}

async function runProcess<Result extends ProcessResult<unknown>>(
  { solve, blocksOf, csvOf, page }: ProcessCommand<Result>,
  path: string,
  flags: Flags,
): Promise<void> {
  const document = await loadDocument(path);
  const set = Object.fromEntries(flags.set ?? []);
  const result = await runInTerminal(flags, (run, showCount) =>
    solve(document, { ...run, set, lp: flags.lp, onPoint: (done, total) => showCount(done, total, 'points') }),
  );
  const blocks = blocksOf(result);
  warn(flags, result.warnings);
  if (flags.csv !== '-') printResult(flags, result, [result.name, ...blocks]);
  exitWith(result.status === 'solved');
  if (flags.csv !== undefined) {
    const { header, rows } = csvOf(result);
    writeWhole(flags.csv, formatCsv([header, ...rows]));
  }
  const model = (): Model => processModel(document, { form: 'pseudo-pressure', set });
  await writeReport(flags, (pages) => page(pages)(model(), result, blocks), result.warnings);
}

export function configureProcess<Result extends ProcessResult<unknown>>(
  command: Command,
  process: ProcessCommand<Result>,
): void {
  const row = process.kind === 'flash' ? 'point' : 'stage';
  command.argument('<file>', `a ${process.kind} file, or - for standard input`);
  addFlags(command, ['set', 'lp', 'timeLimit', 'report'], {
    set: "change one of the file's numbers, in the file's unit; may be repeated",
    lp: 'the LP back-end; GLPK by default',
  })
    .addOption(new FileOption('extra', '--csv <file>', `write a row for each ${row}; - is standard output`))
    .action((path: string, flags: Flags) => runProcess(process, path, flags));
}
