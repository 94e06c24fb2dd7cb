/** `symopt compare` for a mixture file. */
import type { Mixture } from '../../formulations/thermo/mixture.js';
import { compareMixture, type MixtureCompareOptions, type MixtureRow } from '../analysis/certify/compare-mixture.js';
import { liquidCount } from '../../formulations/thermo/mixture.js';
import type { Block } from '../report/blocks.js';
import { formatNumber, formatSeconds, type Cell } from '../report/format.js';
import { claimsSolution } from '../solvers/status.js';
import type { SharedFlags } from './flags.js';
import { exitWith, paintStatus, printResult } from './output.js';
import { writeReport, type ReportFlags } from './report.js';
import { runInTerminal } from './run.js';

interface Flags extends SharedFlags, ReportFlags, Pick<MixtureCompareOptions, 'gap' | 'lp' | 'starts' | 'seed'> {
  readonly formulation?: readonly string[];
  readonly solver?: readonly string[];
}

const ENERGY_DIGITS = 10;

function describePhases({ phases }: MixtureRow): Cell {
  const liquids = liquidCount(phases);
  return 'L'.repeat(liquids) + 'V'.repeat(phases.length - liquids) || null;
}

const COLUMNS: Readonly<Record<string, (row: MixtureRow) => Cell>> = {
  formulation: (row) => row.formulation,
  solver: (row) => row.solver,
  status: (row) => paintStatus(row.status),
  phases: describePhases,
  'G/RT': (row) => formatNumber(row.objective, ENERGY_DIGITS),
  gap: ({ objective, bound }) => (objective === null || bound === null ? null : formatNumber(objective - bound, 2)),
  iterations: (row) => row.iterations,
  nodes: (row) => row.nodes,
  time: (row) => formatSeconds(row.seconds),
  success: ({ successRate }) => (successRate === undefined ? null : `${Math.round(100 * successRate)}%`),
};

function mixtureComparisonBlocks({ name }: Mixture, rows: readonly MixtureRow[]): Block[] {
  const ran = rows.filter(({ status }) => status !== 'not-applicable');
  const cells = ran.map((row) => Object.values(COLUMNS).map((cell) => cell(row)));
  const notes = rows.flatMap(({ solver, status, reason, disagreement }) => {
    const remarks = [status === 'not-applicable' && 'not applicable', disagreement, reason].filter(Boolean);
    return remarks.length > 0 ? `${solver}: ${remarks.join('; ')}` : [];
  });
  return [name, { header: Object.keys(COLUMNS), rows: cells }, notes.join('\n')];
}

export async function printMixtureComparison(mixture: Mixture, flags: Flags): Promise<void> {
  const { formulation: formulations, solver: solvers, gap, lp, starts, seed } = flags;
  const options = { formulations, solvers, gap, lp, starts, seed };
  const { rows } = await runInTerminal(flags, (run, showCount) =>
    compareMixture(mixture, { ...run, ...options, onRun: (name, done, total) => showCount(done, total, name) }),
  );
  const blocks = mixtureComparisonBlocks(mixture, rows);
  printResult(flags, { rows: rows.map(({ history, ...data }) => data), components: mixture.components }, () => blocks);
  exitWith(rows.some(({ status }) => claimsSolution(status)));
  await writeReport(flags, (pages) => pages.comparePage(mixture, rows, blocks));
}
