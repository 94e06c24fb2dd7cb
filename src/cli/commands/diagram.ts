import { InvalidArgumentError, type Command } from 'commander';
import { NOT_RUN, phaseDiagramWith, type TaskRunner } from '../../analysis/diagram/diagram.js';
import type { DiagramPart } from '../../analysis/diagram/task.js';
import { writeWhole } from '../../io/files.js';
import { loadDocument } from '../../io/load-document.js';
import { formatCsv } from '../../report/csv.js';
import { phaseDiagramRows, phaseDiagramSvg } from '../../report/phase-diagram.js';
import { diagramBlocks } from '../../report/results/diagram.js';
import { runOnPool } from '../../workers/pool.js';
import { FileOption } from '../file-flags.js';
import { countFlag, numberFlag } from '../flag-values.js';
import { addFlags, MIXTURE_SETTINGS, type SharedFlags } from '../flags.js';
import { mixtureOf } from '../mixture-input.js';
import { exitWith, printResult, warn } from '../output.js';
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

async function runDiagram(path: string, flags: Flags): Promise<void> {
  const { svg, csv, resolution, temperatures: temperatureRange, isothermal, gap } = flags;
  const { mixture } = mixtureOf(await loadDocument(path), flags);
  const diagram = await runInTerminal(flags, ({ signal, timeLimit }, showCount) => {
    const options = { resolution, temperatureRange, isothermal, gap, signal, timeLimit };
    return phaseDiagramWith(onPool(flags.workers, signal), mixture, {
      ...options,
      onProgress: ({ done, total }) => showCount(done, total),
    });
  });
  const hint = !svg && !csv && 'Add --svg OUT.svg for the picture, or --csv OUT.csv for the tie lines.';
  if (diagram.status !== 'certified') warn(flags, ['the diagram is incomplete: some equilibria were not certified']);
  if (svg !== '-' && csv !== '-') printResult(flags, diagram, [...diagramBlocks(diagram), hint]);
  exitWith(diagram.status === 'certified');
  if (csv) writeWhole(csv, formatCsv(phaseDiagramRows(diagram)));
  if (svg) writeWhole(svg, phaseDiagramSvg(diagram));
}

export function configure(command: Command): void {
  command
    .argument('<mixture>', 'a mixture file of 2 or 3 components, or - for standard input')
    .option('--resolution <steps>', 'tie lines are at most 1 / steps apart; 40 by default', countFlag)
    .option('--temperatures <from:to>', "the range of a binary's T-x diagram, in K", rangeFlag)
    .option('--isothermal', "draw a binary's Gibbs curve in place of its T-x diagram");
  addFlags(command, ['set', 'gap', 'timeLimit', 'workers'], {
    set: MIXTURE_SETTINGS,
    gap: 'the gap of each equilibrium; 1e-9 by default',
  })
    .addOption(new FileOption('extra', '--svg <file>', 'write the picture; - is standard output'))
    .addOption(new FileOption('extra', '--csv <file>', 'write the tie lines; - is standard output'))
    .action(runDiagram);
}
