/** How solvers went: bounds closing, and residuals falling. */
import type { Progress } from '../../../solvers/budget.js';
import {
  countAxis,
  legendOf,
  logAxis,
  PALETTE,
  panel,
  seriesColour,
  thinned,
  valueAxis,
  WIDTH,
  type Figure,
} from '../charts/chart.js';
import { curve, type XY } from '../charts/curves.js';
import type { Markup } from '../markup.js';

export interface Trace {
  readonly formulation: string;
  readonly solver: string;
  readonly history?: readonly Progress[];
}

/** A logarithmic axis has no place for 0. */
const FLOOR = 1e-16;
const MOST_POINTS = 1000;
const STEPS = { curve: 'step-after' } as const;

/** One figure against the iteration. A solver that starts again goes on counting. */
export function seriesOf(history: readonly Progress[], value: (entry: Progress) => number | undefined): XY[] {
  let before = 0;
  const points = history.map((entry, k): XY => {
    if (entry.iteration < history[k - 1]?.iteration) before += history[k - 1].iteration;
    return [before + entry.iteration, value(entry) ?? NaN];
  });
  return [
    ...thinned(
      points.filter(([, y]) => Number.isFinite(y)),
      MOST_POINTS,
    ),
  ];
}

function lastIteration(series: readonly XY[][]): number {
  return Math.max(...series.map((points) => points.at(-1)?.[0] ?? 0));
}

function boundsPanel(title: string, history: readonly Progress[], unit: string, width: number): Markup[] {
  // An entry with a violation is a step of a local solver, whose objective is not that of a feasible point.
  const objective = seriesOf(history, (at) => (at.violation === undefined ? at.objective : undefined));
  const bound = seriesOf(history, (at) => at.bound);
  if (Math.max(objective.length, bound.length) < 2) return [];
  const marks = [...curve(objective, PALETTE.blue, STEPS), ...curve(bound, PALETTE.orange, STEPS)];
  const x = countAxis(unit, lastIteration([objective, bound]));
  const height = width === WIDTH.third ? 200 : 290;
  return [
    panel(title, { width, height, x, y: valueAxis([...objective, ...bound].map(([, y]) => y)), marginTop: 12, marks }),
  ];
}

function logPanel(title: string, series: readonly XY[][], unit: string, names?: string[]): Markup[] {
  const floored = series.map((points) => points.map(([x, y]): XY => [x, Math.max(y, FLOOR)]));
  const values = floored.flat().map(([, y]) => y);
  if (values.length === 0) return [];
  const marks = floored.flatMap((points, k) =>
    curve(points, names ? seriesColour(k) : PALETTE.ink, names ? {} : STEPS),
  );
  const axes = { x: countAxis(unit, lastIteration(floored)), y: logAxis(null, values) };
  return [panel(title, { ...axes, marginTop: 12, marks }, names && legendOf(names))];
}

const BOUNDS_LEGEND = [
  ['best objective', PALETTE.blue],
  ['bound', PALETTE.orange],
] as const;

/** The bounds of one search, and their gap. */
export function closingFigure(history: readonly Progress[], unit: string): Figure {
  const gap = seriesOf(history, ({ objective = NaN, bound = NaN }) => Math.abs(objective - bound));
  const hasBound = history.some(({ bound }) => Number.isFinite(bound));
  const bounds = boundsPanel(hasBound ? 'Objective and bound' : 'Objective', history, unit, WIDTH.half);
  return {
    title: hasBound ? 'The bounds closing' : 'The search, without a bound',
    legend: BOUNDS_LEGEND.slice(0, hasBound ? 2 : 1),
    panels: bounds.length > 0 ? [...bounds, ...logPanel('The gap between them', [gap], unit)] : [],
    caption: `The values on the way are the solver's working figures; the status covers only those under Result.${hasBound ? ` A gap of 0 is drawn at ${FLOOR}.` : ''}`,
  };
}

export function boundsFigure(traces: readonly Trace[]): Figure {
  return {
    title: 'Convergence of the bounds',
    legend: BOUNDS_LEGEND,
    panels: traces.flatMap(({ formulation, solver, history = [] }) =>
      boundsPanel(`${formulation} / ${solver}`, history, 'iteration or node', WIDTH.third),
    ),
    caption:
      "Each chart has its own scales. The values are the solver's working figures; the table has the final ones.",
  };
}

/** A chart for each formulation, with a line for each solver. */
export function residualFigure(traces: readonly Trace[]): Figure {
  const lines = traces
    .map((trace) => ({ ...trace, points: seriesOf(trace.history ?? [], ({ violation }) => violation) }))
    .filter(({ points }) => points.length > 0);
  const panels = [...new Set(lines.map(({ formulation }) => formulation))].flatMap((formulation) => {
    const own = lines.filter((line) => line.formulation === formulation);
    const [series, solvers] = [own.map(({ points }) => points), own.map(({ solver }) => solver)];
    return logPanel(formulation, series, 'iteration', solvers);
  });
  return {
    title: 'Convergence of the residuals',
    panels,
    caption: `Each solver's own measure of violation, in the model that it was given. Nothing is drawn lower than ${FLOOR}.`,
  };
}
