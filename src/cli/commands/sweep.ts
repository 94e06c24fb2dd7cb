import { randomUUID } from 'node:crypto';
import type { Command } from 'commander';
import { InputError, suggest } from '../../../ad/errors.js';
import { Model } from '../../../formulations/model/model.js';
import { settingWarnings } from '../../../formulations/thermo/mixture-settings.js';
import type { SolveOptions } from '../../analysis/solve.js';
import { checkSweepOptions, gridOf, valueNames, type Axes, type SweepRow } from '../../analysis/sweep.js';
import { appendLines, readText, writeWhole } from '../../io/files.js';
import { tableOf, type Field } from '../../report/blocks.js';
import { formatCsv } from '../../report/csv.js';
import { sweepBlocks, sweepFields, sweepWarnings } from '../../report/results/sweep.js';
import { claimsSolution } from '../../solvers/status.js';
import { runOnPool } from '../../workers/pool.js';
import { loadSubject, type SweepSource, type SweepTask } from '../../workers/sweep-task.js';
import { axisFlag } from '../axis-flag.js';
import { FileOption } from '../file-flags.js';
import { listFlag } from '../flag-values.js';
import { addFlags, refuseForMixture, routeOptionsOf, type ModelFlags } from '../flags.js';
import { MODEL_OR_MIXTURE_ARGUMENT, SOLVE_FLAGS } from '../flags.js';
import { exitWith, printResult, warn } from '../output.js';
import { writeReport } from '../report.js';
import { runInTerminal } from '../run.js';

interface Flags extends ModelFlags, SolveOptions {
  readonly vary: Axes;
  readonly output?: string;
  readonly columns?: string[];
  readonly workers?: number;
}

/** Each task starts cold and then goes on warm. A fixed length makes the rows the same for any number of workers. */
const POINTS_PER_TASK = 16;

function chosenColumns(all: readonly string[], { columns, vary }: Flags): string[] {
  const unknown = columns?.find((name) => !all.includes(name));
  if (unknown !== undefined) throw new InputError(`there is no column "${unknown}"`, suggest(unknown, all));
  return (columns ?? all).filter((name) => !Object.hasOwn(vary, name));
}

/** Hands on rows in the order of the grid, as soon as all before them are there. */
function inOrder(emit: (rows: SweepRow[]) => void): (rows: SweepRow[], task: number) => void {
  const waiting = new Map<number, SweepRow[]>();
  let next = 0;
  return (rows, task) => {
    waiting.set(task, rows);
    for (let ready; (ready = waiting.get(next)); waiting.delete(next++)) emit(ready);
  };
}

async function sourceOf(path: string, { form, set, pin, fix, free }: Flags): Promise<SweepSource> {
  const text = path === '-' ? await readText(path) : undefined;
  return { id: randomUUID(), path, text, flags: { form, set, pin, fix, free } };
}

function tasksOf(source: SweepSource, points: SweepTask['points'], options: SolveOptions): SweepTask[] {
  return Array.from({ length: Math.ceil(points.length / POINTS_PER_TASK) }, (_, k) => ({
    source,
    options,
    points: points.slice(k * POINTS_PER_TASK, (k + 1) * POINTS_PER_TASK),
  }));
}

/** Runs the tasks, and adds their rows to the CSV as they come. */
async function collectRows(
  tasks: readonly SweepTask[],
  fields: readonly Field<SweepRow>[],
  csv: string | undefined,
  flags: Flags,
): Promise<SweepRow[]> {
  const planned = tasks.reduce((count, { points }) => count + points.length, 0);
  const rows: SweepRow[] = [];
  if (csv) writeWhole(csv, formatCsv([tableOf(fields, []).header]));
  // Rows that scroll by in the terminal are their own progress.
  const quiet = flags.quiet || (csv === '-' && process.stdout.isTTY);
  await runInTerminal({ quiet }, ({ signal }, showCount) => {
    const emit = (ready: SweepRow[]): void => {
      rows.push(...ready);
      if (csv) appendLines(csv, formatCsv(tableOf(fields, ready).rows));
      showCount(rows.length, planned);
    };
    return runOnPool('sweep', tasks, inOrder(emit), { workers: flags.workers, signal });
  });
  return rows;
}

async function runSweep(path: string, flags: Flags, command: Command): Promise<void> {
  const source = await sourceOf(path, flags);
  const subject = await loadSubject(source);
  if (!(subject instanceof Model)) refuseForMixture(command, 'formulation', 'solver');
  const { formulation, solver, timeLimit } = flags;
  const options = { ...routeOptionsOf(flags), formulation, solver, timeLimit };
  checkSweepOptions(subject, options);
  const points = gridOf(subject, flags.vary);
  const columns = chosenColumns(valueNames(subject), flags);
  const fields = sweepFields(flags.vary, columns);
  const changed = new Set([...(flags.set?.keys() ?? []), ...Object.keys(flags.vary)]);
  const earlier = subject instanceof Model ? [] : settingWarnings(subject, changed);
  warn(flags, earlier);

  const csv = flags.output ?? (flags.json ? undefined : '-');
  const rows = await collectRows(tasksOf(source, points, options), fields, csv, flags);
  const later = sweepWarnings(rows, points.length);
  warn(flags, later);
  if (csv !== '-') printResult(flags, { rows }, [`${rows.length} points written to ${csv}`]);
  exitWith(rows.some(({ status }) => claimsSolution(status)));
  await writeReport(flags, (pages) => pages.sweepPage(subject, rows, columns, sweepBlocks(flags.vary, fields, rows)), [
    ...earlier,
    ...later,
  ]);
}

export function configure(command: Command): void {
  command
    .argument('<file>', MODEL_OR_MIXTURE_ARGUMENT)
    .requiredOption('--vary <p=values>', 'FROM:TO:COUNT, FROM:TO:COUNT:log, or a list; repeat it for a grid', axisFlag)
    .option('--columns <names>', 'only these values', listFlag);
  addFlags(command, [...SOLVE_FLAGS, 'workers'], { timeLimit: 'the limit for each point' })
    .addOption(new FileOption('extra', '-o, --output <file>', 'write the CSV here, not to standard output'))
    .action(runSweep);
}
