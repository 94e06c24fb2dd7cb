import type { Command } from 'commander';
import type { FormulationName } from '../../../formulations/formulation.js';
import type { Model } from '../../../formulations/model/model.js';
import { DEFAULT_ROW_SECONDS, compare, type CompareOptions } from '../../analysis/compare.js';
import { resultData } from '../../analysis/result.js';
import { loadInput } from '../../io/load-model.js';
import { claimsSolution } from '../../solvers/status.js';
import { comparisonBlocks } from '../comparison-text.js';
import { addModelFlags, addRouteFlags, addSharedFlags, applyModelFlags, routeOptionsOf } from '../flags.js';
import { countFlag, listFlag, numberFlag, type ModelFlags } from '../flags.js';
import { exitWith, printResult } from '../output.js';
import { addReportFlag, writeReport, type ReportFlags } from '../report.js';
import { runInTerminal } from '../run.js';

interface Flags extends ModelFlags, ReportFlags, CompareOptions {
  readonly formulation?: FormulationName[];
  readonly solver?: string[];
}

async function compareModel(model: Model, flags: Flags): Promise<void> {
  const { formulation: formulations, solver: solvers, starts, seed } = flags;
  const options = { ...routeOptionsOf(flags), formulations, solvers, starts, seed };
  const { rows } = await runInTerminal(flags, (run, showCount) =>
    compare(model, { ...run, ...options, onRun: (name, done, total) => showCount(done, total, name) }),
  );
  const blocks = comparisonBlocks(model, rows);
  printResult(flags, { rows: rows.map(resultData) }, () => blocks);
  exitWith(rows.some((row) => claimsSolution(row.status)));
  await writeReport(flags, (pages) => pages.comparePage(model, rows, blocks));
}

async function compareFile(path: string, flags: Flags): Promise<void> {
  const input = await loadInput(path, flags);
  if (input.kind === 'model') return compareModel(applyModelFlags(input.model, flags), flags);
  const [{ printMixtureComparison }, { mixtureOfDocument }] = await Promise.all([
    import('../compare-mixture.js'),
    import('../../io/mixture-file.js'),
  ]);
  return printMixtureComparison(mixtureOfDocument(input.document, flags.set), flags);
}

export function configure(command: Command): void {
  command
    .argument('<file>', 'a model or a mixture, or - for standard input')
    .option('--formulation <names>', 'only these formulations, with commas between', listFlag)
    .option('--solver <names>', 'only these solvers', listFlag)
    .option('--starts <count>', "add each route's success rate from this many random starts", countFlag)
    .option('--seed <seed>', 'the seed of the random starts; 1 by default', countFlag)
    .option('--time-limit <seconds>', `the limit for each row; ${DEFAULT_ROW_SECONDS} by default`, numberFlag);
  addSharedFlags(addRouteFlags(addModelFlags(addReportFlag(command))), 'timeLimit').action(compareFile);
}
