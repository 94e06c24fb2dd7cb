import { randomUUID } from 'node:crypto';
import { InvalidArgumentError, type Command } from 'commander';
import { checkSolveOptions, type SolveOptions } from '../../analysis/solve.js';
import { LARGEST_GRID, gridOf, valueNames, type Axes, type SweepRow } from '../../analysis/sweep.js';
import { InputError, suggest } from '../../../ad/errors.js';
import { appendLines, checkOutputPath, readText, writeWhole } from '../../io/files.js';
import { withoutEmptyColumns, type Block } from '../../report/blocks.js';
import { formatCsv } from '../../report/csv.js';
import type { Cell } from '../../report/format.js';
import { claimsSolution } from '../../solvers/status.js';
import { runOnPool } from '../../workers/pool.js';
import { loadSubject, type SweepTask } from '../../workers/sweep-task.js';
import {
  addModelFlags,
  addRouteFlags,
  addSharedFlags,
  countFlag,
  listFlag,
  numberFlag,
  routeOptionsOf,
  type ModelFlags,
} from '../flags.js';
import { exitWith, printResult, warn } from '../output.js';
import { addReportFlag, writeReport, type ReportFlags } from '../report.js';
import { runInTerminal } from '../run.js';

interface Flags extends ModelFlags, ReportFlags, SolveOptions {
  readonly vary: Axes;
  readonly output?: string;
  readonly columns?: string[];
  readonly workers?: number;
}

/** Each task starts cold and then goes on warm. A fixed length makes the rows the same for any number of workers. */
const POINTS_PER_TASK = 16;
const AXIS_FORMS = 'Write p=FROM:TO:COUNT, p=FROM:TO:COUNT:log, or p=1,2,5.';

function spaced([from, to, count, scale, ...rest]: string[]): number[] {
  if (count === undefined || rest.length > 0 || (scale !== undefined && scale !== 'log'))
    throw new InvalidArgumentError(AXIS_FORMS);
  const [a, b, length] = [numberFlag(from), numberFlag(to), Number(count)];
  if (!(Number.isInteger(length) && length >= 2 && length <= LARGEST_GRID))
    throw new InvalidArgumentError(`The third number counts the points, from 2 to ${LARGEST_GRID}.`);
  if (scale && !(a * b > 0)) throw new InvalidArgumentError('A logarithmic range needs two ends of one sign.');
  const at = (t: number): number => (scale ? a * (b / a) ** t : a * (1 - t) + b * t);
  // Rounded so that 0.1:0.5:5 holds 0.3, not 0.30000000000000004.
  return Array.from({ length }, (_, i) =>
    i === 0 ? a : i === length - 1 ? b : Number(at(i / (length - 1)).toPrecision(14)),
  );
}

function axisFlag(text: string, earlier: Axes = {}): Axes {
  const [name, values, ...rest] = text
    .normalize()
    .split('=')
    .map((part) => part.trim());
  if (!name || !values || rest.length > 0) throw new InvalidArgumentError(AXIS_FORMS);
  if (Object.hasOwn(earlier, name)) throw new InvalidArgumentError(`${name} is varied twice.`);
  return { ...earlier, [name]: values.includes(':') ? spaced(values.split(':')) : listFlag(values).map(numberFlag) };
}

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

/** What was not reached, and what has no answer. */
function shortfalls(rows: readonly SweepRow[], planned: number): string[] {
  const unanswered = rows.filter(({ status }) => !claimsSolution(status)).length;
  return [
    rows.length < planned && `stopped after ${rows.length} of ${planned} points`,
    unanswered > 0 && `${unanswered} of ${rows.length} points have no answer; their status and reason say why`,
  ].filter((line) => line !== false);
}

function tally(rows: readonly SweepRow[], { vary }: Flags): Block {
  const statuses = [...new Set(rows.map(({ status }) => status))];
  const counts = statuses.map((status) => `${rows.filter((row) => row.status === status).length} ${status}`);
  const axes = Object.entries(vary).map(([name, values]) => `${name} (${values.length} values)`);
  return { facts: { varied: axes.join(', '), points: counts.join(', ') || 'none' } };
}

async function runSweep(path: string, flags: Flags): Promise<void> {
  const { form, set, pin, fix, free, formulation, solver, timeLimit, workers } = flags;
  const source = {
    id: randomUUID(),
    path,
    text: path === '-' ? await readText(path) : undefined,
    flags: { form, set, pin, fix, free },
  };
  const subject = await loadSubject(source);
  const points = gridOf(subject, flags.vary);
  const options = { ...routeOptionsOf(flags), formulation, solver, timeLimit };
  checkSolveOptions(options);
  const columns = chosenColumns(valueNames(subject), flags);
  checkOutputPath(flags.output, path);

  const csv = flags.output ?? (flags.json ? undefined : '-');
  const header = [...Object.keys(flags.vary), 'status', 'objective', ...columns, 'iterations', 'seconds', 'reason'];
  const cells = ({ parameters, status, objective, values, iterations, seconds, reason }: SweepRow): Cell[] => [
    ...Object.values(parameters),
    status,
    objective,
    ...columns.map((name) => (Object.hasOwn(values, name) ? values[name] : null)),
    iterations,
    Number(seconds.toPrecision(3)),
    reason,
  ];
  if (csv) writeWhole(csv, formatCsv([header]));

  const tasks: SweepTask[] = [];
  for (let i = 0; i < points.length; i += POINTS_PER_TASK)
    tasks.push({ source, options, points: points.slice(i, i + POINTS_PER_TASK) });
  const rows: SweepRow[] = [];
  await runInTerminal(flags, ({ signal }, showCount) => {
    const emit = (ready: SweepRow[]): void => {
      rows.push(...ready);
      if (csv) appendLines(csv, formatCsv(ready.map(cells)));
      if (csv !== '-' || !process.stdout.isTTY) showCount(rows.length, points.length);
    };
    return runOnPool('sweep', tasks, inOrder(emit), { workers, signal });
  });

  const warnings = shortfalls(rows, points.length);
  warn(flags, ...warnings);
  if (csv !== '-') printResult(flags, { rows }, () => `${rows.length} points written to ${csv}`);
  exitWith(rows.some(({ status }) => claimsSolution(status)));
  const blocks = (): Block[] => [tally(rows, flags), withoutEmptyColumns({ header, rows: rows.map(cells) })];
  await writeReport(flags, (pages) => pages.sweepPage(subject, rows, columns, blocks()), warnings);
}

export function configure(command: Command): void {
  command
    .argument('<file>', 'a model or a mixture, or - for standard input')
    .requiredOption('--vary <p=values>', 'FROM:TO:COUNT, FROM:TO:COUNT:log, or a list; repeat it for a grid', axisFlag)
    .option('-o, --output <csv>', 'write the rows here, not to standard output')
    .option('--columns <names>', 'only these values', listFlag)
    .option('--workers <count>', 'the number of threads; one for each core by default', countFlag)
    .option('--formulation <name>', 'as for solve')
    .option('--solver <name>', 'as for solve')
    .option('--time-limit <seconds>', 'the limit for each point', numberFlag);
  addSharedFlags(addRouteFlags(addModelFlags(addReportFlag(command))), 'timeLimit').action(runSweep);
}
