import type { Command } from 'commander';
import { analyzeStructure } from '../../analysis/structure/analyze.js';
import { structureData } from '../../analysis/structure/result.js';
import { loadModel } from '../../io/load-model.js';
import { addModelFlags, addSharedFlags, applyModelFlags, type ModelFlags } from '../flags.js';
import { exitWith, printResult } from '../output.js';
import { addReportFlag, writeReport, type ReportFlags } from '../report.js';
import { runInTerminal } from '../run.js';
import { structureBlocks, structureSections } from '../structure-text.js';

export function configure(command: Command): void {
  command.argument('<model>', 'a model file, an .nl file, a .ts or .js module, or - for standard input');
  addSharedFlags(addModelFlags(addReportFlag(command))).action(
    async (path: string, flags: ModelFlags & ReportFlags) => {
      const model = applyModelFlags(await loadModel(path, flags), flags);
      const result = await runInTerminal(flags, (run) => analyzeStructure(model, run));
      printResult(flags, structureData(result), () => structureSections(result));
      exitWith(result.status !== 'limit');
      await writeReport(flags, (pages) => pages.structurePage(model, result, structureBlocks(result)));
    },
  );
}
