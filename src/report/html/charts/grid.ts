/** Quantities over a grid of parameters: curves, or a heat map where two parameters take many values. */
import * as Plot from '@observablehq/plot';
import { formatSettings, type Settings } from '../../format.js';
import {
  legendOf,
  linearAxis,
  namesAxis,
  PALETTE,
  panel,
  seriesColour,
  thinned,
  valueAxis,
  type Legend,
} from './chart.js';
import { curve, missingMarks, parameterAxis, type XY } from './curves.js';
import { heatMap, type Axis } from './heat-map.js';
import type { Markup } from '../markup.js';

/** Undefined where a point has no such value. */
export type Value = number | string | undefined;

const MOST_CURVES = 6;
const MOST_CURVE_POINTS = 1000;
const MOST_CELLS_ACROSS = 50;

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
        ? legendOf(second.values.map((value) => formatSettings({ [labelOf(second.name)]: value })))
        : [];
    const drawn = this.drawn.length;
    this.note = [
      others.length > 0 && `Drawn at ${formatSettings(held)}.`,
      drawn < byPlace.size && `${drawn} evenly spaced points of ${byPlace.size} are drawn.`,
      this.isHeatMap
        ? 'Each cell is one point; a grey one has no value.'
        : 'Between the points, the lines are interpolated.',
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
    if (!this.isHeatMap || !this.up) return [this.curves(title, numbers, words)];
    const axes = [this.across, this.up].map((axis) => ({ ...axis, name: this.labelOf(axis.name) }));
    return [heatMap(title, axes, numbers, words)];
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
      return panel(title, { ...frame, height: 260, y: valueAxis(numbers.flat()), marks });
    }
    const dots = series.map((points, k) =>
      Plot.dot(
        points.filter(([, y]) => y >= 0),
        { fill: seriesColour(k), r: 2.5, dy: 5 * (k - (series.length - 1) / 2) },
      ),
    );
    const height = 60 + (24 + 5 * series.length) * words.length;
    return panel(title, { ...frame, height, y: { ...namesAxis(words), type: 'point' }, marks: [...dots, crosses] });
  }
}
