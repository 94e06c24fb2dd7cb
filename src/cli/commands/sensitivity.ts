import { Option, type Command } from 'commander';
import { InputError } from '../../../ad/errors.js';
import type { Model } from '../../../formulations/model/model.js';
import type { Mixture } from '../../../formulations/thermo/mixture.js';
import { settingWarnings } from '../../../formulations/thermo/mixture-settings.js';
import { resultData } from '../../analysis/result.js';
import type { SensitivityOptions } from '../../analysis/sensitivity/result.js';
import { loadInput, loadModel } from '../../io/load-model.js';
import { mixtureOfDocument } from '../../io/mixture-file.js';
import { claimsSolution } from '../../solvers/status.js';
import {
  addModelFlags,
  addRouteFlags,
  addSharedFlags,
  applyModelFlags,
  assignmentsFlag,
  routeOptionsOf,
  type ModelFlags,
} from '../flags.js';
import { equilibriumBlocks } from '../mixture-text.js';
import { exitWith, printResult, warn } from '../output.js';
import { addReportFlag, writeReport, type ReportFlags } from '../report.js';
import { runInTerminal } from '../run.js';
import { solutionBlocks } from '../solution-text.js';
import { derivativeBlocks, modelBlocks, predictionBlocks } from './sensitivity-text.js';

interface Flags extends ModelFlags, ReportFlags, Omit<SensitivityOptions, 'predict' | 'to'> {
  readonly predict?: ReadonlyMap<string, number>;
  readonly to?: string;
}

const MODEL_ONLY_FLAGS = [
  ...['to', 'selection', 'decisions', 'formulation', 'solver', 'pin', 'fix', 'free'],
  ...['tolerance', 'maxIterations', 'perConstraintM'],
];

/** As `listFlag`, but a comma inside brackets belongs to a name such as tau[0,1]. */
function namesFlag(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...text.split(/,(?![^[]*\])/).map((name) => name.trim().normalize())];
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
  applyModelFlags(model, { ...flags, set: new Map(set) });
}

async function analyseModel(model: Model, flags: Flags): Promise<void> {
  const { sensitivity } = await import('../../analysis/sensitivity/sensitivity.js');
  const { formulation, solver, decisions, selection } = flags;
  const to = flags.to === undefined ? undefined : await loadModel(flags.to, flags);
  applyFlags(model, to, flags);
  if (to) applyFlags(to, model, flags);
  const options = { ...routeOptionsOf(flags), ...requestOf(flags), formulation, solver, decisions, selection, to };
  const result = await runInTerminal(flags, (run) => sensitivity(model, { ...run, ...options }));
  warn(flags, ...result.warnings);
  const blocks = [
    ...solutionBlocks(result),
    ...derivativeBlocks(result),
    ...modelBlocks(result),
    ...predictionBlocks(result),
  ];
  printResult(flags, resultData(result), () => blocks);
  exitWith(claimsSolution(result.status) && hasAnswer(result, flags));
  await writeReport(flags, (pages) => pages.sensitivityPage(model, result, blocks), result.warnings);
}

async function analyseMixture(mixture: Mixture, flags: Flags): Promise<void> {
  const misplaced = MODEL_ONLY_FLAGS.find((key) => flags[key as keyof Flags] !== undefined);
  if (misplaced !== undefined) {
    const flag = misplaced.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    throw new InputError(`--${flag} applies to a model, not to a mixture`, 'Leave it out');
  }
  const { equilibriumSensitivity } = await import('../../analysis/sensitivity/equilibrium.js');
  const options = { ...requestOf(flags), gap: flags.gap, lp: flags.lp };
  const result = await runInTerminal(flags, (run) => equilibriumSensitivity(mixture, { ...run, ...options }));
  const { certificate, history, ...data } = result;
  const warnings = [...new Set([...settingWarnings(mixture, flags.set?.keys() ?? []), ...result.warnings])];
  warn(flags, ...warnings);
  const blocks = [...equilibriumBlocks(mixture, result), ...derivativeBlocks(result), ...predictionBlocks(result)];
  printResult(flags, { ...data, components: mixture.components }, () => blocks);
  exitWith(claimsSolution(result.status) && hasAnswer(result, flags));
  await writeReport(flags, (pages) => pages.sensitivityPage(mixture, result, blocks), warnings);
}

function hasAnswer({ prediction }: { prediction: object | null }, { predict, to }: Flags): boolean {
  return prediction !== null || (predict === undefined && to === undefined);
}

export function configure(command: Command): void {
  command
    .argument('<model>', 'a model or a mixture, or - for standard input')
    .option('--parameters <names>', 'differentiate by these only; all by default', namesFlag)
    .option('--predict <p=v...>', 'predict the solution at other values of parameters', assignmentsFlag)
    .addOption(new Option('--to <model>', 'predict the solution of another model').conflicts('predict'))
    .addOption(
      new Option('--selection <rule>', 'how --to chooses the active set; qp by default').choices([
        'qp',
        'mixed-integer',
      ]),
    )
    .option('--check', 'solve again, and show the true solution beside the predicted one')
    .option('--decisions <names>', 'the independent variables of the reduced Hessian', namesFlag)
    .option('--formulation <name>', 'as for "symopt solve"')
    .option('--solver <name>', 'as for "symopt solve"');
  addSharedFlags(addRouteFlags(addModelFlags(addReportFlag(command)))).action(async (path: string, flags: Flags) => {
    const input = await loadInput(path, flags);
    if (input.kind === 'model') await analyseModel(input.model, flags);
    else await analyseMixture(mixtureOfDocument(input.document, flags.set), flags);
  });
}
