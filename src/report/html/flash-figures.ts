import { fromSi } from '../../../formulations/process/cases.js';
import type { FlashResult, FlashSolution } from '../../analysis/process/result.js';
import { formatNumber } from '../format.js';
import { legendOf, MOST_SERIES, type Figure } from './chart.js';
import { compositionFigure } from './compositions.js';
import { processGrid, UNSTABLE_NOTE } from './process-grid.js';

const KINDS = ['liquid', 'vapor'] as const;

/** A phase at its bubble or dew point has no flow, but it is there. */
function fractionsOf(solution: FlashSolution | undefined, kind: 'liquid' | 'vapor'): readonly number[] | undefined {
  const isPresent = solution && (solution[kind].flow > 0 || solution.state === 'two-phase');
  return isPresent ? (solution[kind].moleFractions ?? undefined) : undefined;
}

function singleFigure({ components, units }: FlashResult, solution: FlashSolution): Figure {
  const phases = KINDS.flatMap((kind) => {
    const moleFractions = fractionsOf(solution, kind);
    const name = `${kind}, ${formatNumber(fromSi(solution[kind].flow, units.flow), 5)} ${units.flow.symbol}`;
    return moleFractions ? [{ name, kind, moleFractions }] : [];
  });
  return { ...compositionFigure(components, phases), caption: solution.stability === 'unstable' ? UNSTABLE_NOTE : '' };
}

export function flashFigures(result: FlashResult): Figure[] {
  const { points, units, components } = result;
  const [{ solution: only, settings }] = points;
  if (points.length === 1) return only ? [singleFigure(result, only)] : [];
  const grid = processGrid(result);
  const solved = points.flatMap(({ solution }) => solution ?? []);
  const computed = (['temperature', 'pressure'] as const).filter(
    (name) => !(name in settings) && solved.some((solution) => solution[name] !== solved[0][name]),
  );
  const isAnyUnstable = solved.some(({ stability }) => stability === 'unstable');
  const isAnyDense = solved.some(({ state }) => state === 'dense-fluid');
  const split = {
    title: 'The split',
    legend: grid.legend,
    panels: [
      ...grid.panel('Vapor fraction V/F', ({ solution }) => solution?.vaporFraction),
      ...computed.flatMap((name) =>
        grid.panel(
          `${name} (${units[name].symbol})`,
          ({ solution }) => solution && fromSi(solution[name], units[name]),
        ),
      ),
      ...grid.panel(
        'State',
        ({ solution }) => solution && `${solution.state}${solution.stability === 'unstable' ? ' (unstable)' : ''}`,
      ),
    ],
    caption: [grid.note, isAnyDense && 'A dense fluid counts as vapor.', isAnyUnstable && UNSTABLE_NOTE]
      .filter(Boolean)
      .join(' '),
  };
  const shown = components.slice(0, MOST_SERIES);
  const isOneLine = !grid.isHeatMap && grid.legend.length <= 1;
  const compositions = KINDS.flatMap((kind) => {
    if (!solved.some((solution) => fractionsOf(solution, kind))) return [];
    if (isOneLine) return grid.seriesPanel(kind, shown.length, ({ solution }, i) => fractionsOf(solution, kind)?.[i]);
    return grid.panel(
      `Mole fraction of ${shown[0]} in the ${kind}`,
      ({ solution }) => fractionsOf(solution, kind)?.[0],
    );
  });
  const rest = isOneLine && shown.length < components.length ? ` These are the first ${shown.length} components.` : '';
  const legend = isOneLine ? legendOf(shown) : grid.legend;
  return [
    split,
    {
      title: 'Compositions',
      legend,
      panels: compositions,
      caption: `A phase is drawn only where it is present.${rest}`,
    },
  ];
}
