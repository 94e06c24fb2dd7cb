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
import { runInTerminal } from '../run.js';
import { solutionSections } from '../solution-text.js';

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
  addSharedFlags(addRouteFlags(addModelFlags(command))).action(
    async (path: string, flags: ModelFlags & SolveOptions) => {
      const model = applyModelFlags(await loadModel(path, flags), flags);
      const { formulation, solver } = flags;
      const result = await runInTerminal(flags, (run) =>
        solve(model, { ...run, ...routeOptionsOf(flags), formulation, solver }),
      );
      warn(flags, ...fallbackNote(result), ...result.warnings);
      printResult(flags, resultData(result), () => solutionSections(result));
      exitWith(claimsSolution(result.status));
    },
  );
}
