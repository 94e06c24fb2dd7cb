import type { Axes, SweepRow } from '../../analysis/sweep.js';
import { claimsSolution } from '../../solvers/status.js';
import { tableOf, withoutEmptyColumns, type Block, type Field } from '../blocks.js';

/** `columns` are the names of the values to show. */
export function sweepFields(axes: Axes, columns: readonly string[]): Field<SweepRow>[] {
  return [
    ...Object.keys(axes).map((name): Field<SweepRow> => [name, ({ parameters }) => parameters[name]]),
    ['status', ({ status }) => status],
    ['objective', ({ objective }) => objective],
    ...columns.map((name): Field<SweepRow> => [
      name,
      ({ values }) => (Object.hasOwn(values, name) ? values[name] : null),
    ]),
    ['iterations', ({ iterations }) => iterations],
    ['seconds', ({ seconds }) => Number(seconds.toPrecision(3))],
    ['reason', ({ reason }) => reason],
  ];
}

/** What was not reached, and what has no answer. */
export function sweepWarnings(rows: readonly SweepRow[], planned: number): string[] {
  const unanswered = rows.filter(({ status }) => !claimsSolution(status)).length;
  return [
    rows.length < planned && `stopped after ${rows.length} of ${planned} points`,
    unanswered > 0 && `${unanswered} of ${rows.length} points have no answer; their status and reason say why`,
  ].filter((line) => line !== false);
}

export function sweepBlocks(axes: Axes, fields: readonly Field<SweepRow>[], rows: readonly SweepRow[]): Block[] {
  const statuses = [...new Set(rows.map(({ status }) => status))];
  const counts = statuses.map((status) => `${rows.filter((row) => row.status === status).length} ${status}`);
  const varied = Object.entries(axes).map(([name, values]) => `${name} (${values.length} values)`);
  return [
    { facts: { varied: varied.join(', '), points: counts.join(', ') || 'none' } },
    withoutEmptyColumns(tableOf(fields, rows)),
  ];
}
