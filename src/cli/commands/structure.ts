import type { Command } from 'commander';
import { analyzeStructure } from '../../analysis/structure/analyze.js';
import { structureData } from '../../analysis/structure/result.js';
import { loadModel } from '../../io/load-model.js';
import { addModelFlags, addSharedFlags, applyModelFlags, type ModelFlags } from '../flags.js';
import { exitWith, printResult } from '../output.js';
import { runInTerminal } from '../run.js';
import { structureSections } from '../structure-text.js';

export function configure(command: Command): void {
  command.argument('<model>', 'a model file, an .nl file, a .ts or .js module, or - for standard input');
  addSharedFlags(addModelFlags(command)).action(async (path: string, flags: ModelFlags) => {
    const model = applyModelFlags(await loadModel(path, flags), flags);
    const result = await runInTerminal(flags, (run) => analyzeStructure(model, run));
    printResult(flags, structureData(result), () => structureSections(result));
    exitWith(result.status !== 'limit');
  });
}
