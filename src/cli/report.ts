/** The flag --report. The pages and their libraries load only when it is given. */
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../ad/errors.js';
import { checkOutputPath, writeWhole } from '../io/files.js';
import type { Page } from '../report/html/page.js';

export interface ReportFlags {
  readonly report?: string;
}

export type Pages = typeof import('../report/html/pages.js');

/** The flags of any command that name another output. */
const OTHER_OUTPUTS = ['output', 'csv', 'certificate'];

/** Runs before the work, so that a long solve never ends at a path that cannot be used. */
function checkReportPath(command: Command): void {
  const { report, to, ...flags } = command.opts<Record<string, string | undefined>>();
  if (report === undefined) return;
  if (report === '-' || report === '') throw new InputError('--report needs a file', 'Name one, such as report.html');
  const clash = OTHER_OUTPUTS.find((key) => flags[key] !== undefined && resolve(flags[key]) === resolve(report));
  if (clash)
    throw new InputError(`--report and --${clash} name the same file`, 'Choose another name', { file: report });
  checkOutputPath(report, ...command.args, ...(to === undefined ? [] : [to]));
}

export function addReportFlag(command: Command): Command {
  return command
    .option('--report <out.html>', 'also write a page with the tables, pictures and model')
    .hook('preAction', checkReportPath);
}

/** Call it after all other output, which a page that cannot be drawn then leaves whole. */
export async function writeReport(
  { report }: ReportFlags,
  pageOf: (pages: Pages) => Page | Promise<Page>,
  warnings: readonly string[] = [],
): Promise<void> {
  if (report === undefined) return;
  const [pages, { mathStyle }] = await Promise.all([import('../report/html/pages.js'), import('./report-fonts.js')]);
  writeWhole(report, pages.renderPage({ ...(await pageOf(pages)), warnings }, mathStyle()));
}
