import * as Plot from '@observablehq/plot';
import { extentOf, linearAxis, logAxis } from './chart.js';

export type XY = readonly [x: number, y: number];

const MOST_DOTS = 60;
/** Values that span this ratio may go on a logarithmic axis. */
const WIDE_RATIO = 100;

/** A line that breaks where a value is missing. Dots mark the points of a short one, and any point that stands alone. */
export function curve(points: readonly XY[], colour: string, options: Plot.LineOptions = {}): Plot.Markish[] {
  const isShown = (k: number): boolean => points[k]?.every(Number.isFinite) ?? false;
  const dots = points.filter(
    (_, k) => isShown(k) && (points.length <= MOST_DOTS || !(isShown(k - 1) || isShown(k + 1))),
  );
  const broken = points.map(([x, y], k) => [x, isShown(k) ? y : NaN]);
  return [
    points.some((_, k) => isShown(k)) ? Plot.line(broken, { stroke: colour, strokeWidth: 1.8, ...options }) : null,
    dots.length > 0 ? Plot.dot(dots, { fill: colour, r: 2.3 }) : null,
  ];
}

/** The axis of a swept parameter: logarithmic if that spaces its values more evenly. */
export function parameterAxis(label: string, values: readonly number[]): Plot.ScaleOptions {
  const sorted = [...new Set(values)].sort((a, b) => a - b);
  const [least, most] = extentOf(sorted);
  const widestStep = (at: readonly number[]): number =>
    extentOf(at.map((value, k) => value - at[k - 1]))[1] / (at[at.length - 1] - at[0]);
  const isLogarithmic =
    least > 0 && most >= WIDE_RATIO * least && widestStep(sorted.map(Math.log)) < widestStep(sorted);
  return isLogarithmic ? logAxis(label, sorted) : linearAxis(label, { domain: [least, most] });
}

/** Crosses on the axis, where a point has no answer. */
export function missingMarks(places: readonly number[], colour: string): Plot.Markish {
  if (places.length === 0) return null;
  return Plot.dot(places, { x: (x: number) => x, frameAnchor: 'bottom', symbol: 'times', stroke: colour, r: 4 });
}
