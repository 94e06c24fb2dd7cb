import { Option, type Command } from 'commander';
import type { Model } from '../../../formulations/model/model.js';
import { resultData } from '../../analysis/result.js';
import type { SensitivityOptions } from '../../analysis/sensitivity/result.js';
import { loadInput, loadModelInput } from '../../io/load-model.js';
import type { SourceDocument } from '../../io/yaml/document.js';
import { equilibriumBlocks } from '../../report/results/equilibrium.js';
import { derivativeBlocks, modelBlocks, predictionBlocks } from '../../report/results/sensitivity.js';
import { solutionBlocks } from '../../report/results/solution.js';
import { claimsSolution } from '../../solvers/status.js';
import { FileOption } from '../file-flags.js';
import { assignmentsFlag, listFlag } from '../flag-values.js';
import { addFlags, refuseForMixture, routeOptionsOf, type ModelFlags } from '../flags.js';
import { applyChanges } from '../../../formulations/model/changes.js';
import { MODEL_OR_MIXTURE_ARGUMENT, SOLVE_FLAGS } from '../flags.js';
import { mixtureOf } from '../mixture-input.js';
import { exitWith, printResult, warn } from '../output.js';
import { writeReport } from '../report.js';
import { runInTerminal } from '../run.js';

interface Flags extends ModelFlags, Omit<SensitivityOptions, 'predict' | 'to'> {
  readonly predict?: ReadonlyMap<string, number>;
  readonly to?: string;
}

function requestOf({
  parameters,
  predict,
  check,
}: Flags): Pick<SensitivityOptions, 'parameters' | 'predict' | 'check'> {
  return { parameters, predict: predict && Object.fromEntries(predict), check };
}

/** The model flags apply to both models of `--to`. A name of `--set` need be in only one of them. */
function applyFlags(model: Model, other: Model | undefined, flags: Flags): void {
  const set = [...(flags.set ?? [])].filter(([name]) => model.has(name) || !other?.has(name));
  applyChanges(model, { ...flags, set: new Map(set) });
}

async function analyseModel(model: Model, flags: Flags): Promise<void> {
  const { sensitivity } = await import('../../analysis/sensitivity/sensitivity.js');
  const { formulation, solver, decisions, selection } = flags;
  const to = flags.to === undefined ? undefined : await loadModelInput(flags.to, flags);
  applyFlags(model, to, flags);
  if (to) applyFlags(to, model, flags);
  const options = { ...routeOptionsOf(flags), ...requestOf(flags), formulation, solver, decisions, selection, to };
  const result = await runInTerminal(flags, (run) => sensitivity(model, { ...run, ...options }));
  warn(flags, result.warnings);
  const blocks = [
    ...solutionBlocks(result),
    ...derivativeBlocks(result),
    ...modelBlocks(result),
    ...predictionBlocks(result),
  ];
  printResult(flags, resultData(result), blocks);
  exitWith(claimsSolution(result.status) && hasAnswer(result, flags));
  await writeReport(flags, (pages) => pages.sensitivityPage(model, result, blocks), result.warnings);
}

async function analyseMixture(document: SourceDocument, flags: Flags): Promise<void> {
  const { mixture, warnings: earlier } = mixtureOf(document, flags);
  const { equilibriumSensitivity } = await import('../../analysis/sensitivity/equilibrium.js');
  const options = { ...requestOf(flags), gap: flags.gap, lp: flags.lp };
  const result = await runInTerminal(flags, (run) => equilibriumSensitivity(mixture, { ...run, ...options }));
  const { certificate, history, ...data } = result;
  const later = result.warnings.filter((warning) => !earlier.includes(warning));
  warn(flags, later);
  const blocks = [...equilibriumBlocks(mixture, result), ...derivativeBlocks(result), ...predictionBlocks(result)];
  printResult(flags, { ...data, components: mixture.components }, blocks);
  exitWith(claimsSolution(result.status) && hasAnswer(result, flags));
  await writeReport(flags, (pages) => pages.sensitivityPage(mixture, result, blocks), [...earlier, ...later]);
}

function hasAnswer({ prediction }: { prediction: object | null }, { predict, to }: Flags): boolean {
  return prediction !== null || (predict === undefined && to === undefined);
}

async function runSensitivity(path: string, flags: Flags, command: Command): Promise<void> {
  const input = await loadInput(path, flags);
  if (input.kind === 'model') return analyseModel(input.model, flags);
  refuseForMixture(command, 'formulation', 'solver', 'to', 'selection', 'decisions');
  return analyseMixture(input.document, flags);
}

export function configure(command: Command): void {
  command
    .argument('<file>', MODEL_OR_MIXTURE_ARGUMENT)
    .option('--parameters <names>', 'differentiate by these only; all by default', listFlag)
    .option('--predict <p=v...>', 'predict the solution at other values of parameters', assignmentsFlag)
    .addOption(new FileOption('input', '--to <model>', 'predict the solution of another model').conflicts('predict'))
    .addOption(
      new Option('--selection <rule>', 'how --to chooses the active set; qp by default').choices([
        'qp',
        'mixed-integer',
      ]),
    )
    .option('--check', 'solve again, and show the true solution beside the predicted one')
    .option('--decisions <names>', 'the independent variables of the reduced Hessian', listFlag);
  addFlags(command, SOLVE_FLAGS).action(runSensitivity);
}
