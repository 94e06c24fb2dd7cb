import type { Model } from '../../../formulations/model/model.js';
import type { CompareRow } from '../../analysis/compare.js';
import { tableOf, withoutEmptyColumns, type Block, type Field } from '../blocks.js';
import { formatNumber, formatPercent, formatSeconds, type Cell } from '../format.js';

const FIELDS: readonly Field<CompareRow>[] = [
  ['formulation', (row) => row.formulation],
  ['solver', (row) => row.solver],
  ['vars', (row) => row.size?.variables],
  ['discrete', (row) => row.size?.discrete],
  ['constraints', (row) => row.size?.constraints],
  ['pairs', (row) => row.size?.complements || null],
  ['relaxation', (row) => row.relaxation],
  ['status', (row) => row.status],
  ['objective', (row) => row.objective],
  ['violation', (row) => (row.violation === null ? null : formatNumber(row.violation, 2))],
  ['iterations', (row) => row.iterations],
  ['nodes', (row) => row.nodes],
  ['time', (row) => formatSeconds(row.seconds)],
  ['success', (row) => (row.successRate === undefined ? null : formatPercent(row.successRate))],
];

function noteOf({ disagreement, reason }: CompareRow): string | undefined {
  return disagreement ? `disagrees: ${disagreement}` : reason;
}

function tableAndNotes(rows: readonly CompareRow[]): Block[] {
  const notes = [...new Set(rows.map(noteOf))].filter((note) => note !== undefined);
  const noteMark = (row: CompareRow): Cell => {
    const note = noteOf(row);
    return note ? `[${notes.indexOf(note) + 1}]${row.disagreement ? ' !' : ''}` : '';
  };
  return [
    withoutEmptyColumns(tableOf([...FIELDS, ['note', noteMark]], rows)),
    notes.map((note, i) => `[${i + 1}] ${note}`).join('\n'),
  ];
}

/** One line for each reason, with the routes that it rules out. */
function refusalsOf(rows: readonly CompareRow[]): string {
  const lines = [...new Set(rows.map((row) => row.reason))].map((reason) => {
    const refused = rows.filter((row) => row.reason === reason);
    const routes = [...new Set(refused.map((row) => row.formulation))].map((formulation) => {
      const solvers = refused.filter((row) => row.formulation === formulation).map((row) => row.solver);
      return `${formulation} / ${solvers.join(', ')}`;
    });
    return `  ${routes.join('; ')}:\n    ${reason}`;
  });
  return ['Not applicable:', ...lines].join('\n');
}

export function comparisonBlocks(model: Model, rows: readonly CompareRow[]): Block[] {
  const ran = rows.filter((row) => row.status !== 'not-applicable');
  const refused = rows.filter((row) => row.status === 'not-applicable');
  return [model.name, ...(ran.length > 0 ? tableAndNotes(ran) : []), refused.length > 0 && refusalsOf(refused)];
}
