/** The seven examples of Bullard and Biegler (1992) beside their tables, and how a column's cost grows with its size. */
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { startedAt } from '../formulations/model/starts.js';
import { column } from '../src/analysis/process/column.js';
import type { ColumnSolution } from '../src/analysis/process/result.js';
import { processModel } from '../src/io/process-file/model.js';
import { Budget } from '../src/solvers/budget.js';
import { solveByIteratedLp, type IteratedLpOutcome } from '../src/solvers/iterated-lp/solver.js';
import { claimsSolution } from '../src/solvers/status.js';
import { cpuSeconds, peakMegabytes, printTable, printTargets } from './measure.js';
import { PAPER_STARTS, penaltyFlash } from './process/paper-start.js';

/** The paper's. */
const OPTIONS = { tolerance: 1e-6 };

interface Series {
  readonly title: string;
  readonly file: string;
  readonly parameter: string;
  readonly values: readonly number[];
  /** The iterations in the paper's table. */
  readonly published: readonly number[];
  readonly set?: Readonly<Record<string, number>>;
  /** For a flash. A column starts from its own estimate, and then from the solution before, as in the paper. */
  readonly start?: keyof typeof PAPER_STARTS;
}

const RETROGRADE = {
  file: 'flash-retrograde',
  start: 'srk',
  parameter: 'pressure',
  values: [38, 37, 36, 35, 32, 30, 29, 28, 27, 26, 25].map((thousands) => 1000 * thousands),
} as const;

// prettier-ignore
const SERIES: readonly Series[] = [
  { title: '1 (Table 1)', file: 'flash-alkanes', start: 'raoult', parameter: 'temperature',
    values: [390, 392, 394, 396, 398, 400, 402, 404, 406, 408, 410, 411, 412],
    published: [33, 30, 27, 15, 7, 5, 5, 5, 6, 8, 15, 21, 17] },
  { title: '2 (Table 2)', file: 'flash-butenes', start: 'raoult', parameter: 'temperature',
    values: [298, 300, 302, 304, 306, 308, 310, 312], published: [8, 6, 4, 5, 7, 13, 21, 16] },
  { title: '3 (Table 3)', file: 'flash-solvents', start: 'uniquac', parameter: 'temperature',
    values: [329, 329.8, 330, 331, 332, 332.7, 333], published: [5, 6, 6, 6, 12, 6, 6] },
  { title: '4, 395 F (Table 5)', ...RETROGRADE, set: { temperature: 395 },
    published: [10, 10, 10, 90, 39, 73, 61, 13, 11, 105, 24] },
  { title: '4, 400 F (Table 5)', ...RETROGRADE, set: { temperature: 400 },
    published: [10, 84, 98, 58, 84, 49, 29, 17, 279, 13, 34] },
  { title: '5 (Table 7)', file: 'column-low-reflux', parameter: 'refluxRatio',
    values: [1, 0.1, 0.01, 0.005, 0.001, 0.0005], published: [36, 6, 3, 2, 4, 4] },
  { title: '6 (Table 8)', file: 'column-low-duty', parameter: 'reboilerDuty',
    values: [6.33, 5.06, 3.79, 2.53, 1.26, 0.633, 0.316, 0.0633, 0.0317, 0.00633],
    published: [5, 4, 3, 3, 4, 3, 3, 3, 3, 3] },
  { title: '7 (Table 10)', file: 'column-solvents', parameter: 'refluxRatio',
    values: [8.5, 7, 6, 5.5, 4.5, 4, 3, 2.5, 2, 1.5, 1, 0.75, 0.1, 0.001, 5e-5, 4e-5],
    published: [3, 6, 3, 3, 3, 2, 11, 13, 5, 4, 15, 4, 9, 5, 8, 10] },
];

/** Rows of Table 9: the reflux ratio, the bottom product, and the top product. */
// prettier-ignore
const PRODUCTS = [
  [8.5, [0.013, 0.350, 0.053, 0.283, 0.301], [0.373, 0.482, 0.044, 0.065, 0.035]],
  [4, [0.006, 0.373, 0.057, 0.276, 0.287], [0.384, 0.443, 0.039, 0.076, 0.058]],
  [1, [0.025, 0.391, 0.058, 0.264, 0.262], [0.353, 0.415, 0.038, 0.096, 0.099]],
  [4e-5, [0.075, 0.393, 0.055, 0.240, 0.236], [0.271, 0.411, 0.042, 0.135, 0.141]],
] as const;

function example(name: string, changes?: object): { column: object } {
  const file = parse(readFileSync(new URL(`../examples/${name}.yaml`, import.meta.url), 'utf8'));
  return changes ? { ...file, column: { ...file.column, ...changes } } : file;
}

async function solved(file: object, set?: Record<string, number>): Promise<ColumnSolution> {
  const [{ solution, reason }] = (await column(file, { set })).points;
  if (!solution) throw new Error(reason);
  return solution;
}

async function iterationsOf({ file, parameter, values, set, start }: Series): Promise<number[]> {
  const outcomes: IteratedLpOutcome[] = [];
  for (const value of values) {
    const settings = { ...set, [parameter]: value };
    const previous = outcomes.at(-1);
    let model = start
      ? penaltyFlash(example(file), PAPER_STARTS[start], settings)
      : processModel(example(file), { form: 'pseudo-pressure', set: settings });
    if (!start && previous) model = startedAt(model, previous.x);
    outcomes.push(await solveByIteratedLp(model, OPTIONS, new Budget()));
  }
  return outcomes.map(({ status, iterations }) => (claimsSolution(status) ? iterations : NaN));
}

/** The value below which the column loses a phase, by bisection of its logarithm. */
async function threshold(file: object, parameter: string, [low, high]: [number, number]): Promise<number> {
  while (high > 1.001 * low) {
    const middle = Math.sqrt(low * high);
    const { dryStages, vaporlessStages } = await solved(file, { [parameter]: middle });
    if (dryStages.length + vaporlessStages.length > 0) low = middle;
    else high = middle;
  }
  return high;
}

/** The least CPU time of five runs, from the file's data to the checked result. */
async function columnSeconds(stages: number, refluxRatio: number): Promise<number> {
  const feeds = [
    { stage: (7 * stages) / 25, flow: '100 kmol/h', composition: [0.7, 0.3], vaporFraction: 0, pressure: '1.12 bar' },
  ];
  const file = example('column-low-reflux', { stages, feeds, refluxRatio });
  let best = Infinity;
  for (let run = 0; run < 5; run++) {
    const started = cpuSeconds();
    await solved(file);
    best = Math.min(best, cpuSeconds() - started);
  }
  return best;
}

async function printIterations(): Promise<number> {
  const total = (counts: readonly number[]): number => counts.reduce((sum, count) => sum + count, 0);
  const rows = [];
  let above = 0;
  for (const series of SERIES) {
    const { title, published } = series;
    const counts = await iterationsOf(series);
    above += counts.filter((count, k) => !(count <= published[k])).length;
    rows.push([title, 'symopt', total(counts), counts.join(' ')], ['', 'paper', total(published), published.join(' ')]);
  }
  printTable('Iterations', ['example', '', 'total', 'at each point'], rows);
  return above;
}

async function printComparisons(): Promise<void> {
  const noDrop = { pressure: { condenser: '1.05 bar', top: '1.08 bar', bottom: '1.12 bar' } };
  printTable(
    'Where the first tray loses a phase',
    ['example', 'symopt', 'paper'],
    [
      ['5: reflux ratio', await threshold(example('column-low-reflux'), 'refluxRatio', [1e-4, 0.1]), '0.001 to 0.005'],
      ['6: duty, MJ/h', await threshold(example('column-low-duty'), 'reboilerDuty', [0.01, 10]), '0.316 to 0.633'],
      [
        '6, reboiler at 1.12 bar',
        await threshold(example('column-low-duty', noDrop), 'reboilerDuty', [0.01, 10]),
        '0.316 to 0.633',
      ],
    ],
  );
  const listed = (fractions: readonly number[]): string => fractions.map((x) => x.toFixed(3)).join(' ');
  const rows = [];
  for (const [refluxRatio, bottom, top] of PRODUCTS) {
    const { bottoms, distillate } = await solved(example('column-solvents'), { refluxRatio });
    rows.push(
      [refluxRatio, 'symopt', listed(bottoms.moleFractions), listed(distillate.moleFractions)],
      ['', 'paper', listed(bottom), listed(top)],
    );
  }
  printTable('Products of example 7', ['reflux ratio', '', 'bottom', 'top'], rows);
}

export default async function (): Promise<void> {
  const above = await printIterations();
  await printComparisons();
  const sizes = [];
  for (const refluxRatio of [1, 0.001]) {
    const [small, large] = [await columnSeconds(25, refluxRatio), await columnSeconds(250, refluxRatio)];
    sizes.push([refluxRatio, small, large, large / small]);
  }
  printTable('CPU seconds for example 5', ['reflux ratio', '25 stages', '250 stages', 'ratio'], sizes);
  printTargets([
    ['points with more iterations than the paper', above, '<=', 0],
    ['time of 250 stages over 25', Math.max(...sizes.map((row) => row[3])), '<=', 20],
    ['peak memory, MB', peakMegabytes(), '<=', 1000],
  ]);
}
