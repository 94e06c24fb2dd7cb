import * as Plot from '@observablehq/plot';
import { fromSi } from '../../../../formulations/process/cases.js';
import type { ColumnResult, ColumnSolution, ColumnStage } from '../../../analysis/process/result.js';
import type { Settings } from '../../format.js';
import { placeOf, titleWithUnit } from '../../results/process.js';
import { COLOURS } from '../../phase-diagram-shapes.js';
import {
  legendOf,
  linearAxis,
  MOST_SERIES,
  PALETTE,
  panel,
  seriesColour,
  thinned,
  WIDTH,
  type Figure,
  type Legend,
} from '../charts/chart.js';
import { curve, type XY } from '../charts/curves.js';
import type { Markup } from '../markup.js';
import { processGrid, UNSTABLE_NOTE } from './process-grid.js';

type Profile = readonly [value: (stage: ColumnStage) => number, colour: string];

const MOST_PROFILES = 3;
const SHADES = { dry: '#fbe3b8', vaporless: '#d3e8f6' };

/** The stages run down the chart as they do down the column. */
function profilePanel(
  title: string,
  stages: readonly ColumnStage[],
  x: Plot.ScaleOptions,
  profiles: readonly Profile[],
  legend: Legend,
): Markup {
  const [top, bottom] = [stages[0].number, stages[stages.length - 1].number];
  const half = Math.sign(bottom - top) / 2;
  const shading = Object.entries(SHADES).map(([state, fill]) => {
    const numbers = stages.filter((stage) => stage.state === state).map(({ number }) => number);
    if (numbers.length === 0) return null;
    const ends = { y1: (n: number) => n - 0.5, y2: (n: number) => n + 0.5 };
    return Plot.rect(numbers, { ...ends, fill, shapeRendering: 'crispEdges', className: state });
  });
  const feeds = stages.filter(({ feed }) => feed > 0).map(({ number }) => number);
  const marks = [
    ...shading,
    Plot.ruleY(feeds, { stroke: PALETTE.ink, strokeDasharray: '4 3' }),
    ...profiles.flatMap(([value, colour]) =>
      curve(
        stages.map((stage): XY => [value(stage), stage.number]),
        colour,
      ),
    ),
  ];
  const y = linearAxis('stage', {
    domain: [bottom + half, top - half],
    ticks: Math.min(8, stages.length - 1),
    grid: false,
    labelArrow: 'none',
  });
  return panel(title, { width: WIDTH.third, height: 380, marginLeft: 40, x: { ...x, ticks: 4 }, y, marks }, legend);
}

function profileFigure(result: ColumnResult, { stages }: ColumnSolution, settings: Settings): Figure {
  const { units, components } = result;
  const shown = components.slice(0, MOST_SERIES);
  const flows = (['liquid', 'vapor'] as const).map((kind): Profile => [
    (stage) => fromSi(stage[kind], units.flow),
    COLOURS[kind],
  ]);
  const fractions = shown.map((_, i): Profile => [({ state, x }) => (state === 'dry' ? NaN : x[i]), seriesColour(i)]);
  const temperature: Profile = [(stage) => fromSi(stage.temperature, units.temperature), PALETTE.ink];
  const states = Object.entries(SHADES).filter(([state]) => stages.some((stage) => stage.state === state));
  const caption = [
    'The condenser is at the top, and a dashed line is a feed.',
    states.length > 0 && 'No liquid leaves a dry stage, and no vapor a vaporless one.',
    shown.length < components.length && `These are the first ${shown.length} components.`,
    stages.some(({ stability }) => stability === 'unstable') && `The table marks unstable stages. ${UNSTABLE_NOTE}`,
  ];
  return {
    title: ['Tray profiles', placeOf(result, settings)].filter(Boolean).join(' at '),
    legend: states.map(([state, shade]) => [`${state} stage`, shade]),
    panels: [
      profilePanel(
        'Temperature',
        stages,
        linearAxis(units.temperature.symbol, { nice: true }),
        [temperature],
        [['temperature', PALETTE.ink]],
      ),
      profilePanel(
        'Flows that leave each stage',
        stages,
        linearAxis(units.flow.symbol, { zero: true, nice: true }),
        flows,
        [
          ['liquid', COLOURS.liquid],
          ['vapor', COLOURS.vapor],
        ],
      ),
      profilePanel(
        'Liquid composition',
        stages,
        linearAxis('mole fraction', { domain: [0, 1] }),
        fractions,
        legendOf(shown),
      ),
    ],
    caption: caption.filter(Boolean).join(' '),
  };
}

function rangeFigure(result: ColumnResult): Figure {
  const { components, units } = result;
  const { duty } = units;
  const grid = processGrid(result);
  const draw = (title: string, value: (solution: ColumnSolution) => number): Markup[] =>
    grid.panel(title, ({ solution }) => solution && value(solution));
  const count = (title: string, key: 'dryStages' | 'vaporlessStages'): Markup[] =>
    result.points.some(({ solution }) => solution?.[key].length) ? draw(title, (solution) => solution[key].length) : [];
  const { moleFractions = [] } = result.points.find(({ solution }) => solution)?.solution?.distillate ?? {};
  const light = moleFractions.indexOf(Math.max(...moleFractions));
  return {
    title: 'Over the range',
    legend: grid.legend,
    panels: [
      ...draw(
        `Mole fraction of ${components[light]} in the distillate`,
        ({ distillate }) => distillate.moleFractions[light],
      ),
      ...('reboilerDuty' in result.settingUnits
        ? draw('Boil-up ratio', ({ boilupRatio }) => boilupRatio)
        : draw(titleWithUnit('Reboiler duty', duty), ({ reboilerDuty }) => fromSi(reboilerDuty, duty))),
      ...count('Dry stages', 'dryStages'),
      ...count('Vaporless stages', 'vaporlessStages'),
    ],
    caption: `${grid.note} Profiles follow for up to ${MOST_PROFILES} of the solved points, with the first and the last.`,
  };
}

export function columnFigures(result: ColumnResult): Figure[] {
  const solved = result.points.flatMap(({ solution, settings }) => (solution ? [{ solution, settings }] : []));
  const profiles = thinned(solved, MOST_PROFILES).map(({ solution, settings }) =>
    profileFigure(result, solution, settings),
  );
  return result.points.length > 1 ? [rangeFigure(result), ...profiles] : profiles;
}
