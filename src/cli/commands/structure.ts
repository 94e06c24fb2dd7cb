import type { Command } from 'commander';
import { analyzeStructure } from '../../analysis/structure/analyze.js';
import { structureData } from '../../analysis/structure/result.js';
import { loadModelInput } from '../../io/load-model.js';
import { incidenceBlock, structureBlocks } from '../../report/results/structure.js';
import { addFlags, MODEL_ARGUMENT, MODEL_FLAGS, type ModelFlags } from '../flags.js';
import { applyChanges } from '../../../formulations/model/changes.js';
import { exitWith, printResult } from '../output.js';
import { writeReport } from '../report.js';
import { runInTerminal } from '../run.js';

async function runStructure(path: string, flags: ModelFlags): Promise<void> {
  const model = applyChanges(await loadModelInput(path, flags), flags);
  const result = await runInTerminal(flags, (run) => analyzeStructure(model, run));
  const blocks = structureBlocks(result);
  printResult(flags, structureData(result), [...blocks, incidenceBlock(result)]);
  exitWith(result.status !== 'limit');
  await writeReport(flags, (pages) => pages.structurePage(model, result, blocks));
}

export function configure(command: Command): void {
  addFlags(command.argument('<model>', MODEL_ARGUMENT), [...MODEL_FLAGS, 'timeLimit', 'report']).action(runStructure);
}
