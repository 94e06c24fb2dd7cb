import type { Command } from 'commander';
import type { FormulationName } from '../../../formulations/formulation.js';
import type { Model } from '../../../formulations/model/model.js';
import { DEFAULT_ROW_SECONDS, compare, type CompareOptions } from '../../analysis/compare.js';
import { resultData } from '../../analysis/result.js';
import { loadInput } from '../../io/load-model.js';
import { comparisonBlocks } from '../../report/results/comparison.js';
import { claimsSolution } from '../../solvers/status.js';
import { countFlag, listFlag } from '../flag-values.js';
import { addFlags, refuseForMixture, routeOptionsOf, type ModelFlags } from '../flags.js';
import { applyChanges } from '../../../formulations/model/changes.js';
import { MODEL_FLAGS, MODEL_OR_MIXTURE_ARGUMENT, ROUTE_FLAGS } from '../flags.js';
import { exitWith, printResult } from '../output.js';
import { writeReport } from '../report.js';
import { runInTerminal } from '../run.js';

interface Flags extends ModelFlags, CompareOptions {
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
  printResult(flags, { rows: rows.map(resultData) }, blocks);
  exitWith(rows.some((row) => claimsSolution(row.status)));
  await writeReport(flags, (pages) => pages.comparePage(model, rows, blocks));
}

async function runCompare(path: string, flags: Flags, command: Command): Promise<void> {
  const input = await loadInput(path, flags);
  if (input.kind === 'model') return compareModel(applyChanges(input.model, flags), flags);
  refuseForMixture(command);
  return (await import('../compare-mixture.js')).runMixtureComparison(input.document, flags);
}

export function configure(command: Command): void {
  command
    .argument('<file>', MODEL_OR_MIXTURE_ARGUMENT)
    .option('--formulation <names>', 'only these formulations, with commas between', listFlag)
    .option('--solver <names>', 'only these solvers', listFlag)
    .option('--starts <count>', "add each route's success rate from this many random starts", countFlag)
    .option('--seed <seed>', 'the seed of the random starts; 1 by default', countFlag);
  addFlags(command, [...MODEL_FLAGS, ...ROUTE_FLAGS, 'timeLimit', 'report'], {
    timeLimit: `the limit for each row; ${DEFAULT_ROW_SECONDS} by default`,
  }).action(runCompare);
}
