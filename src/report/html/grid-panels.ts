/** Quantities over a grid of parameters: curves, or a heat map where two parameters take many values. */
import * as Plot from '@observablehq/plot';
import { formatNumber } from '../format.js';
import {
  axisName,
  extentOf,
  legendOf,
  linearAxis,
  MOST_SERIES,
  namesAxis,
  PALETTE,
  panel,
  seriesColour,
  thinned,
  widthOfNames,
  type Legend,
} from './chart.js';
import { curve, missingMarks, parameterAxis, type XY } from './curves.js';
import type { Markup } from './markup.js';

export type Settings = Readonly<Record<string, number>>;
/** Undefined where a point has no such value. */
export type Value = number | string | undefined;

interface Axis {
  readonly name: string;
  readonly values: readonly number[];
}

const MOST_CURVES = 6;
const MOST_CURVE_POINTS = 1000;
const MOST_CELLS_ACROSS = 50;
const MOST_TICKS = 6;
const VIRIDIS = ['#440154', '#46327e', '#365c8d', '#277f8e', '#1fa187', '#4ac16d', '#a0da39', '#fde725'];
const NO_VALUE = '#e8e8e8';

export function describeSettings(settings: Settings): string {
  return Object.entries(settings)
    .map(([name, value]) => `${name} = ${formatNumber(value)}`)
    .join(', ');
}

/** The points that get drawn: over the two parameters with most values, with any others at their first. */
export class Grid<Point> {
  readonly isHeatMap: boolean;
  /** The values of the second parameter, where each has a curve. */
  readonly legend: Legend;
  /** What was left out, in sentences. */
  readonly note: string;
  private readonly across: Axis;
  private readonly up?: Axis;
  /** One line of points for each value of the second parameter. A point that was never reached is undefined. */
  private readonly lines: readonly (readonly (Point | undefined)[])[];

  /** `points` is not empty. */
  constructor(
    points: readonly Point[],
    settingsOf: (point: Point) => Settings,
    private readonly hasAnswer: (point: Point) => boolean,
    private readonly labelOf: (parameter: string) => string = (parameter) => parameter,
  ) {
    const first = settingsOf(points[0]);
    const [across, second, ...others] = Object.keys(first)
      .map((name) => ({
        name,
        values: [...new Set(points.map((point) => settingsOf(point)[name]))].sort((a, b) => a - b),
      }))
      .sort((a, b) => b.values.length - a.values.length);
    this.isHeatMap = second?.values.length > MOST_CURVES;
    this.across = { ...across, values: thinned(across.values, this.isHeatMap ? MOST_CELLS_ACROSS : MOST_CURVE_POINTS) };
    this.up = second && { ...second, values: thinned(second.values, MOST_CELLS_ACROSS) };
    const held = Object.fromEntries(others.map(({ name }) => [name, first[name]]));
    const slice = points.filter((point) => others.every(({ name }) => settingsOf(point)[name] === first[name]));
    const byPlace = new Map(
      slice.map((point) => [`${settingsOf(point)[across.name]},${second && settingsOf(point)[second.name]}`, point]),
    );
    this.lines = (this.up?.values ?? [undefined]).map((y) => this.across.values.map((x) => byPlace.get(`${x},${y}`)));
    this.legend =
      second && !this.isHeatMap
        ? legendOf(second.values.map((value) => describeSettings({ [labelOf(second.name)]: value })))
        : [];
    const drawn = this.drawn.length;
    this.note = [
      others.length > 0 && `Drawn at ${describeSettings(held)}.`,
      drawn < byPlace.size && `${drawn} evenly spaced points of ${byPlace.size} are drawn.`,
      this.isHeatMap
        ? 'Each cell is one point; a grey one has no value.'
        : 'Lines only join the points that were solved.',
      !this.isHeatMap && !this.drawn.every(hasAnswer) && 'A cross on the axis marks a point without an answer.',
    ]
      .filter(Boolean)
      .join(' ');
  }

  get drawn(): Point[] {
    return this.lines.flat().filter((point) => point !== undefined);
  }

  /** No panel where no point has a value. */
  panel(title: string, valueOf: (point: Point) => Value): Markup[] {
    const values = this.lines.map((line) => line.map((point) => (point === undefined ? undefined : valueOf(point))));
    const words = [...new Set(values.flat().filter((value) => typeof value === 'string'))];
    const numbers = values.map((line) =>
      line.map((value) => (typeof value === 'string' ? words.indexOf(value) : (value ?? NaN))),
    );
    if (!numbers.flat().some(Number.isFinite)) return [];
    return [this.isHeatMap ? this.heatMap(title, numbers, words) : this.curves(title, numbers, words)];
  }

  /** Several quantities in one chart, along the first line of the grid. */
  seriesPanel(title: string, count: number, valueOf: (point: Point, series: number) => number | undefined): Markup {
    const marks = Array.from({ length: count }, (_, k) =>
      curve(
        this.lines[0].map((point, i): XY => [this.across.values[i], (point && valueOf(point, k)) ?? NaN]),
        seriesColour(k),
      ),
    );
    return panel(title, { x: this.parameterAxis(), y: linearAxis('mole fraction', { domain: [0, 1] }), marks });
  }

  private parameterAxis(): Plot.ScaleOptions {
    return parameterAxis(this.labelOf(this.across.name), this.across.values);
  }

  /** With `words`, the numbers are places in that list. */
  private curves(title: string, numbers: readonly number[][], words: readonly string[]): Markup {
    const { values } = this.across;
    const series = numbers.map((line) => line.map((y, i): XY => [values[i], y]));
    const missing = values.filter((_, i) =>
      this.lines.some((line) => line[i] !== undefined && !this.hasAnswer(line[i])),
    );
    const frame = { x: this.parameterAxis(), marginTop: 12 };
    const crosses = missingMarks(missing, PALETTE.red);
    if (words.length === 0) {
      const marks = [...series.flatMap((points, k) => curve(points, seriesColour(k))), crosses];
      return panel(title, { ...frame, height: 260, y: linearAxis(null, { nice: true }), marks });
    }
    const dots = series.map((points, k) =>
      Plot.dot(
        points.filter(([, y]) => y >= 0),
        { fill: seriesColour(k), r: 2.5, dy: 5 * (k - (series.length - 1) / 2) },
      ),
    );
    const size = {
      height: 60 + (24 + 5 * series.length) * words.length,
      marginLeft: Math.max(62, widthOfNames(words)),
    };
    return panel(title, { ...frame, ...size, y: { ...namesAxis(words), type: 'point' }, marks: [...dots, crosses] });
  }

  private heatMap(title: string, numbers: readonly number[][], words: readonly string[]): Markup {
    const [least, most] = extentOf(numbers.flat());
    const step = (most - least) / VIRIDIS.length;
    const digits = Math.min(12, 2 + Math.max(1, Math.ceil(Math.log10(Math.max(-least, most) / step)) || 0));
    const shades: Legend = VIRIDIS.slice(0, step > 0 ? undefined : 1).map((shade, k) => [
      `≥ ${formatNumber(least + k * step, digits)}`,
      shade,
    ]);
    const legend = words.length > 0 ? legendOf(words.slice(0, MOST_SERIES)) : shades;
    const colourOf = (value: number): string => {
      if (!Number.isFinite(value)) return NO_VALUE;
      const place = words.length > 0 ? value : Math.min(Math.floor((value - least) / step) || 0, VIRIDIS.length - 1);
      return legend[place]?.[1] ?? 'white';
    };
    const cells = numbers.flatMap((line, y) => line.map((value, x) => ({ x, y, colour: colourOf(value) })));
    const axis = ({ name, values }: Axis): Plot.ScaleOptions => ({
      ...namesAxis(values.map((value) => formatNumber(value, 4))),
      ...{ label: axisName(this.labelOf(name)), padding: 0, round: false },
      ticks: thinned(
        values.map((_, i) => i),
        MOST_TICKS,
      ),
    });
    const marks = [Plot.cell(cells, { x: 'x', y: 'y', fill: 'colour', shapeRendering: 'crispEdges' })];
    const axes = { x: axis(this.across), y: { ...axis(this.up ?? this.across), reverse: true } };
    const rest = words.length > MOST_SERIES ? [[`${words.length - MOST_SERIES} others`, 'white'] as const] : [];
    return panel(title, { ...axes, height: 360, marginTop: 8, marginLeft: 70, color: { type: 'identity' }, marks }, [
      ...legend,
      ...rest,
    ]);
  }
}
