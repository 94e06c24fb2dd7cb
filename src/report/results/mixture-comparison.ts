import { liquidCount, type Mixture } from '../../../formulations/thermo/mixture.js';
import type { MixtureRow } from '../../analysis/certify/mixture-row.js';
import { tableOf, withoutEmptyColumns, type Block, type Field } from '../blocks.js';
import { formatNumber, formatPercent, formatSeconds, type Cell } from '../format.js';

const ENERGY_DIGITS = 10;

function describePhases({ phases }: MixtureRow): Cell {
  const liquids = liquidCount(phases);
  return 'L'.repeat(liquids) + 'V'.repeat(phases.length - liquids) || null;
}

const FIELDS: readonly Field<MixtureRow>[] = [
  ['formulation', (row) => row.formulation],
  ['solver', (row) => row.solver],
  ['status', (row) => row.status],
  ['phases', describePhases],
  ['G/RT', (row) => formatNumber(row.objective, ENERGY_DIGITS)],
  ['gap', ({ objective, bound }) => (objective === null || bound === null ? null : formatNumber(objective - bound, 2))],
  ['iterations', (row) => row.iterations],
  ['nodes', (row) => row.nodes],
  ['time', (row) => formatSeconds(row.seconds)],
  ['success', ({ successRate }) => (successRate === undefined ? null : formatPercent(successRate))],
];

export function mixtureComparisonBlocks({ name }: Mixture, rows: readonly MixtureRow[]): Block[] {
  const ran = rows.filter(({ status }) => status !== 'not-applicable');
  const notes = rows.flatMap(({ solver, status, reason, disagreement }) => {
    const remarks = [status === 'not-applicable' && 'not applicable', disagreement, reason].filter(Boolean);
    return remarks.length > 0 ? `${solver}: ${remarks.join('; ')}` : [];
  });
  return [name, withoutEmptyColumns(tableOf(FIELDS, ran)), notes.join('\n')];
}
