import type { Command } from 'commander';
import { resultData } from '../../analysis/result.js';
import { solve, type SolveOptions, type SolveResult } from '../../analysis/solve.js';
import { loadModel } from '../../io/load-model.js';
import { claimsSolution } from '../../solvers/status.js';
import {
  addModelFlags,
  addRouteFlags,
  addSharedFlags,
  applyModelFlags,
  routeOptionsOf,
  type ModelFlags,
} from '../flags.js';
import { exitWith, printResult, warn } from '../output.js';
import { addReportFlag, writeReport, type ReportFlags } from '../report.js';
import { runInTerminal } from '../run.js';
import { solutionBlocks } from '../solution-text.js';

function fallbackNote({ attempts }: SolveResult): string[] {
  const tried = attempts.map(
    ({ formulation, solver, status, isRestart }) =>
      `${formulation} / ${solver}${isRestart ? ' from a random start' : ''} (${status})`,
  );
  return attempts.length > 1 ? [`the first route gave no answer; tried ${[...new Set(tried)].join(', ')}`] : [];
}

export function configure(command: Command): void {
  command
    .argument('<model>', 'a model file, an .nl file, a .ts or .js module, or - for standard input')
    .option('--formulation <name>', 'big-m, hull, complementarity, mcp or native')
    .option('--solver <name>', 'a solver, as "symopt compare" names them');
  addSharedFlags(addRouteFlags(addModelFlags(addReportFlag(command)))).action(
    async (path: string, flags: ModelFlags & ReportFlags & SolveOptions) => {
      const model = applyModelFlags(await loadModel(path, flags), flags);
      const { formulation, solver } = flags;
      const result = await runInTerminal(flags, (run) =>
        solve(model, { ...run, ...routeOptionsOf(flags), formulation, solver }),
      );
      const warnings = [...fallbackNote(result), ...result.warnings];
      warn(flags, ...warnings);
      printResult(flags, resultData(result), () => solutionBlocks(result));
      exitWith(claimsSolution(result.status));
      await writeReport(flags, (pages) => pages.solvePage(model, result, solutionBlocks(result)), warnings);
    },
  );
}
