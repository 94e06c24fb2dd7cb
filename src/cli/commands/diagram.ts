import { resolve } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { InputError } from '../../../ad/errors.js';
import { settingWarnings } from '../../../formulations/thermo/mixture-settings.js';
import { NOT_RUN, phaseDiagramWith, type TaskRunner } from '../../analysis/diagram/diagram.js';
import type { DiagramPart } from '../../analysis/diagram/task.js';
import type { PhaseDiagram } from '../../analysis/diagram/types.js';
import { checkOutputPath, writeWhole } from '../../io/files.js';
import { loadMixture } from '../../io/mixture-load.js';
import { formatCsv } from '../../report/csv.js';
import { formatFacts, formatNumber, formatSeconds, formatTable } from '../../report/format.js';
import { describeCoexistence, phaseDiagramRows, phaseDiagramSvg } from '../../report/phase-diagram.js';
import { runOnPool } from '../../workers/pool.js';
import { addSharedFlags, countFlag, numberFlag, type SharedFlags } from '../flags.js';
import { exitWith, paintStatus, printResult, warn } from '../output.js';
import { runInTerminal } from '../run.js';

interface Flags extends SharedFlags {
  readonly svg?: string;
  readonly csv?: string;
  readonly resolution?: number;
  readonly temperatures?: [number, number];
  readonly isothermal?: boolean;
  readonly gap?: number;
  readonly workers?: number;
}

/** Threads start anew for each batch, with cold compilers. These batches repay that, by default and when asked for. */
const TASKS_WORTH_THREADS = { byDefault: 1000, whenAsked: 32 };

function rangeFlag(text: string): [number, number] {
  const ends = text.split(':');
  if (ends.length !== 2) throw new InvalidArgumentError('Write FROM:TO, such as 330:380.');
  return [numberFlag(ends[0]), numberFlag(ends[1])];
}

function onPool(chosen: number | undefined, signal: AbortSignal): TaskRunner {
  return async (tasks, onDone) => {
    const parts = tasks.map(() => NOT_RUN);
    const fewest = chosen === undefined ? TASKS_WORTH_THREADS.byDefault : TASKS_WORTH_THREADS.whenAsked;
    const workers = tasks.length < fewest ? Math.min(1, chosen ?? 1) : chosen;
    const onOutput = (part: DiagramPart, index: number): void => {
      parts[index] = part;
      onDone();
    };
    await runOnPool('diagram', tasks, onOutput, { workers, signal });
    return parts;
  };
}

function summary(diagram: PhaseDiagram): (string | false)[] {
  const { status, kind, equilibria, seconds, components } = diagram;
  const regions = [...diagram.regions, ...diagram.threePhase.map((tie) => [tie])];
  const span = (values: number[]): string =>
    [...new Set([Math.min(...values), Math.max(...values)].map((value) => formatNumber(value, 5)))].join(' to ');
  const hasTemperatures = kind === 'temperature-composition';
  const rows = regions.map((ties) => [
    describeCoexistence(ties[0].phases),
    ties.length,
    span(ties.flatMap(({ phases }) => phases.map(({ moleFractions }) => moleFractions[0]))),
    ...(hasTemperatures ? [span(ties.map(({ temperature = NaN }) => temperature))] : []),
  ]);
  const header = ['region', 'equilibria', `x ${components[0]}`, ...(hasTemperatures ? ['T / K'] : [])];
  const facts = {
    status: paintStatus(status),
    diagram: kind,
    solved: `${equilibria} equilibria, ${formatSeconds(seconds)}`,
  };
  return [formatFacts(facts), rows.length > 0 ? formatTable(header, rows) : 'No split was found.'];
}

async function drawDiagram(path: string, flags: Flags): Promise<void> {
  const { svg, csv, resolution, temperatures: temperatureRange, isothermal, gap } = flags;
  const mixture = await loadMixture(path, flags.set);
  for (const output of [svg, csv]) checkOutputPath(output, path);
  if (svg && csv && resolve(svg) === resolve(csv))
    throw new InputError(`--svg and --csv are both ${svg}`, 'Give two names');
  warn(flags, ...settingWarnings(mixture, flags.set?.keys() ?? []));
  const diagram = await runInTerminal(flags, ({ signal, timeLimit }, showCount) => {
    const options = { resolution, temperatureRange, isothermal, gap, signal, timeLimit };
    return phaseDiagramWith(onPool(flags.workers, signal), mixture, {
      ...options,
      onProgress: ({ done, total }) => showCount(done, total),
    });
  });
  if (svg) writeWhole(svg, phaseDiagramSvg(diagram));
  if (csv) writeWhole(csv, formatCsv(phaseDiagramRows(diagram)));
  const hint = !svg && !csv && 'Add --svg OUT.svg for the picture, or --csv OUT.csv for the tie lines.';
  if (svg !== '-' && csv !== '-') printResult(flags, diagram, () => [...summary(diagram), hint]);
  if (diagram.status !== 'certified') warn(flags, 'the diagram is incomplete: some equilibria were not certified');
  exitWith(diagram.status === 'certified');
}

export function configure(command: Command): void {
  command
    .argument('<mixture>', 'a mixture file of 2 or 3 components, or - for standard input')
    .option('--svg <out>', 'write the picture; - is standard output')
    .option('--csv <out>', 'write the tie lines; - is standard output')
    .option('--resolution <steps>', 'tie lines are at most 1 / steps apart; 40 by default', countFlag)
    .option('--temperatures <from:to>', "the range of a binary's T-x diagram, in K", rangeFlag)
    .option('--isothermal', "draw a binary's Gibbs curve in place of its T-x diagram")
    .option('--gap <gap>', 'the gap of each equilibrium; 1e-9 by default', numberFlag)
    .option('--workers <count>', 'the number of threads; by default one a core, where the work repays it', countFlag);
  addSharedFlags(command).action(drawDiagram);
}
