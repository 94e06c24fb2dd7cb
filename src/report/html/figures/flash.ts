import { fromSi } from '../../../../formulations/process/cases.js';
import type { FlashResult, FlashSolution, Point } from '../../../analysis/process/result.js';
import { formatNumber } from '../../format.js';
import { fractionsOf } from '../../results/flash.js';
import { markedState, titleWithUnit } from '../../results/process.js';
import { legendOf, MOST_SERIES, type Figure } from '../charts/chart.js';
import type { Grid } from '../charts/grid.js';
import { compositionFigure } from './compositions.js';
import { processGrid, UNSTABLE_NOTE } from './process-grid.js';

const KINDS = ['liquid', 'vapor'] as const;

function singleFigure({ components, units }: FlashResult, solution: FlashSolution): Figure {
  const phases = KINDS.flatMap((kind) => {
    const moleFractions = fractionsOf(solution, kind);
    const name = `${kind}, ${formatNumber(fromSi(solution[kind].flow, units.flow), 5)} ${units.flow.symbol}`;
    return moleFractions ? [{ name, kind, moleFractions }] : [];
  });
  return { ...compositionFigure(components, phases), caption: solution.stability === 'unstable' ? UNSTABLE_NOTE : '' };
}

type FlashGrid = Grid<Point<FlashSolution>>;

function splitFigure({ points, units }: FlashResult, grid: FlashGrid): Figure {
  const solved = points.flatMap(({ solution }) => solution ?? []);
  const computed = (['temperature', 'pressure'] as const).filter(
    (name) => !(name in points[0].settings) && solved.some((solution) => solution[name] !== solved[0][name]),
  );
  const caption = [
    grid.note,
    solved.some(({ state }) => state === 'dense-fluid') && 'A dense fluid counts as vapor.',
    solved.some(({ stability }) => stability === 'unstable') && UNSTABLE_NOTE,
  ];
  return {
    title: 'The split',
    legend: grid.legend,
    panels: [
      ...grid.panel('Vapor fraction V/F', ({ solution }) => solution?.vaporFraction),
      ...computed.flatMap((name) =>
        grid.panel(titleWithUnit(name, units[name]), ({ solution }) => solution && fromSi(solution[name], units[name])),
      ),
      ...grid.panel('State', ({ solution }) => solution && markedState(solution)),
    ],
    caption: caption.filter(Boolean).join(' '),
  };
}

/** Every component along one line of points, and otherwise the first. */
function compositionsFigure({ points, components }: FlashResult, grid: FlashGrid): Figure {
  const shown = components.slice(0, MOST_SERIES);
  const isOneLine = !grid.isHeatMap && grid.legend.length <= 1;
  const panels = KINDS.flatMap((kind) => {
    const fraction = ({ solution }: Point<FlashSolution>, i = 0): number | undefined =>
      solution && fractionsOf(solution, kind)?.[i];
    if (points.every((point) => fraction(point) === undefined)) return [];
    if (isOneLine) return grid.seriesPanel(kind, shown.length, fraction);
    return grid.panel(`Mole fraction of ${shown[0]} in the ${kind}`, fraction);
  });
  const rest = isOneLine && shown.length < components.length ? ` These are the first ${shown.length} components.` : '';
  const legend = isOneLine ? legendOf(shown) : grid.legend;
  return { title: 'Compositions', legend, panels, caption: `A phase is drawn only where it is present.${rest}` };
}

export function flashFigures(result: FlashResult): Figure[] {
  const [{ solution }] = result.points;
  if (result.points.length === 1) return solution ? [singleFigure(result, solution)] : [];
  const grid = processGrid(result);
  return [splitFigure(result, grid), compositionsFigure(result, grid)];
}
