/** `symopt compare` for a mixture file. It is apart so that comparing a model loads none of it. */
import { compareMixture, type MixtureCompareOptions } from '../analysis/certify/compare-mixture.js';
import type { SourceDocument } from '../io/yaml/document.js';
import { mixtureComparisonBlocks } from '../report/results/mixture-comparison.js';
import { claimsSolution } from '../solvers/status.js';
import type { SharedFlags } from './flags.js';
import { mixtureOf } from './mixture-input.js';
import { exitWith, printResult } from './output.js';
import { writeReport } from './report.js';
import { runInTerminal } from './run.js';

interface Flags extends SharedFlags, Pick<MixtureCompareOptions, 'gap' | 'lp' | 'starts' | 'seed'> {
  readonly formulation?: readonly string[];
  readonly solver?: readonly string[];
}

export async function runMixtureComparison(document: SourceDocument, flags: Flags): Promise<void> {
  const { mixture, warnings } = mixtureOf(document, flags);
  const { formulation: formulations, solver: solvers, gap, lp, starts, seed } = flags;
  const options = { formulations, solvers, gap, lp, starts, seed };
  const { rows } = await runInTerminal(flags, (run, showCount) =>
    compareMixture(mixture, { ...run, ...options, onRun: (name, done, total) => showCount(done, total, name) }),
  );
  const blocks = mixtureComparisonBlocks(mixture, rows);
  printResult(flags, { rows: rows.map(({ history, ...data }) => data), components: mixture.components }, blocks);
  exitWith(rows.some(({ status }) => claimsSolution(status)));
  await writeReport(flags, (pages) => pages.comparePage(mixture, rows, blocks), warnings);
}
