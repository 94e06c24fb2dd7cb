import type { Command } from 'commander';
import { resultData } from '../../analysis/result.js';
import { solve, type SolveOptions, type SolveResult } from '../../analysis/solve.js';
import { loadModelInput } from '../../io/load-model.js';
import { solutionBlocks } from '../../report/results/solution.js';
import { claimsSolution } from '../../solvers/status.js';
import { addFlags, MODEL_ARGUMENT, routeOptionsOf, SOLVE_FLAGS, type ModelFlags } from '../flags.js';
import { applyChanges } from '../../../formulations/model/changes.js';
import { exitWith, printResult, warn } from '../output.js';
import { writeReport } from '../report.js';
import { runInTerminal } from '../run.js';

function fallbackNote({ attempts }: SolveResult): string[] {
  const tried = attempts.map(
    ({ formulation, solver, status, isRestart }) =>
      `${formulation} / ${solver}${isRestart ? ' from a random start' : ''} (${status})`,
  );
  return attempts.length > 1 ? [`the first route gave no answer; tried ${[...new Set(tried)].join(', ')}`] : [];
}

async function runSolve(path: string, flags: ModelFlags & SolveOptions): Promise<void> {
  const model = applyChanges(await loadModelInput(path, flags), flags);
  const options = { ...routeOptionsOf(flags), formulation: flags.formulation, solver: flags.solver };
  const result = await runInTerminal(flags, (run) => solve(model, { ...run, ...options }));
  const [warnings, blocks] = [[...fallbackNote(result), ...result.warnings], solutionBlocks(result)];
  warn(flags, warnings);
  printResult(flags, resultData(result), blocks);
  exitWith(claimsSolution(result.status));
  await writeReport(flags, (pages) => pages.solvePage(model, result, blocks), warnings);
}

export function configure(command: Command): void {
  addFlags(command.argument('<model>', MODEL_ARGUMENT), SOLVE_FLAGS).action(runSolve);
}
