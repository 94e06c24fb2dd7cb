import type { SweepRow } from '../../../analysis/sweep.js';
import { claimsSolution } from '../../../solvers/status.js';
import { extentOf, type Figure } from '../charts/chart.js';
import { Grid, type Value } from '../charts/grid.js';

const MOST_PANELS = { curves: 12, heatMaps: 6 };
/** A relative change below this is the solver's tolerance, not an effect. */
const NOISE = 1e-7;

function varies(values: readonly Value[]): boolean {
  const [least, most] = extentOf(values.filter((value) => typeof value === 'number'));
  if (least > most) return new Set(values).size > 1;
  return values.includes(undefined) || most - least > NOISE * Math.max(-least, most);
}

export function sweepFigures(rows: readonly SweepRow[], columns: readonly string[]): Figure[] {
  if (rows.length < 2) return [];
  const hasAnswer = ({ status }: SweepRow): boolean => claimsSolution(status);
  const grid = new Grid(rows, ({ parameters }) => parameters, hasAnswer);
  const answered = grid.drawn.filter(hasAnswer);
  const quantities: (readonly [string, (row: SweepRow) => Value])[] = [
    ['objective', (row) => (hasAnswer(row) ? (row.objective ?? undefined) : undefined)],
    ...columns.map(
      (name) => [name, ({ values }: SweepRow) => (Object.hasOwn(values, name) ? values[name] : undefined)] as const,
    ),
  ];
  const changing = quantities.filter(([, valueOf]) => varies(answered.map(valueOf)));
  const most = grid.isHeatMap ? MOST_PANELS.heatMaps : MOST_PANELS.curves;
  const panels = changing.slice(0, most).flatMap(([name, valueOf]) => grid.panel(name, valueOf));
  if (new Set(grid.drawn.map(({ status }) => status)).size > 1)
    panels.push(...grid.panel('status', ({ status }) => status));
  const rest =
    changing.length > most ? ` These are the first ${most} of ${changing.length}; choose with --columns.` : '';
  return [
    {
      title: 'The sweep',
      legend: grid.legend,
      panels,
      caption: `Only values that change are drawn.${rest} ${grid.note}`,
    },
  ];
}
