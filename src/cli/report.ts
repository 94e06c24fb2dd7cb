/** The flag --report. The pages and their libraries load only when it is given. */
import { writeWhole } from '../io/files.js';
import type { Page } from '../report/html/page.js';
import type { SharedFlags } from './flags.js';

export type Pages = typeof import('../report/html/pages.js');

/** Call it after all other output, which a page that cannot be drawn then leaves whole. */
export async function writeReport(
  { report }: SharedFlags,
  pageOf: (pages: Pages) => Page,
  warnings: readonly string[] = [],
): Promise<void> {
  if (report === undefined) return;
  const [pages, { mathStyle }] = await Promise.all([import('../report/html/pages.js'), import('./report-fonts.js')]);
  writeWhole(report, pages.renderPage({ ...pageOf(pages), warnings }, mathStyle()));
}
