/** Time, relaxation and convergence for the rows of a comparison. */
import * as Plot from '@observablehq/plot';
import type { CompareRow } from '../../../analysis/compare.js';
import { claimsSolution } from '../../../solvers/status.js';
import { formatNumber, formatPercent, formatSeconds } from '../../format.js';
import { barPanel, rowsPanel, type Bar } from '../charts/bars.js';
import { extentOf, legendOf, linearAxis, logAxis, PALETTE, seriesColour, type Figure } from '../charts/chart.js';
import { boundsFigure, residualFigure, type Trace } from './convergence.js';

export type Row = Trace &
  Pick<CompareRow, 'status' | 'objective' | 'relaxation' | 'seconds' | 'successRate' | 'disagreement'>;

const NO_ANSWER = '#cccccc';
const WIDEST_LINEAR_RATIO = 50;
/** As a share of the objective, so that a gap within the tolerance does not fill the chart. */
const NARROWEST_AXIS = 0.001;
const DIGITS = 6;
const SHORTEST_SECONDS = 1e-6;

function nameOf({ formulation, solver }: Row): string {
  return `${formulation} / ${solver}`;
}

function timeFigure(rows: readonly Row[], formulations: readonly string[]): Figure {
  const bars = rows.map((row): Bar => {
    const hasAnswer = claimsSolution(row.status);
    return {
      name: nameOf(row),
      value: Math.max(row.seconds, SHORTEST_SECONDS),
      text: `${formatSeconds(row.seconds)}, ${row.status}${row.disagreement ? ', disagrees' : ''}`,
      colour: hasAnswer ? seriesColour(formulations.indexOf(row.formulation)) : NO_ANSWER,
    };
  });
  const times = bars.map(({ value }) => value);
  const [least, most] = extentOf(times);
  const axis =
    most > WIDEST_LINEAR_RATIO * least
      ? logAxis('time, on a logarithmic scale', times, formatSeconds)
      : linearAxis('time', { domain: [0, most], nice: true, tickFormat: formatSeconds });
  const isAnyUnanswered = bars.some(({ colour }) => colour === NO_ANSWER);
  return {
    title: 'Time',
    legend: [...legendOf(formulations), ...(isAnyUnanswered ? [['no solution', NO_ANSWER] as const] : [])],
    panels: [barPanel('', bars, axis)],
    caption:
      'One run of each route, in the order shown. Early rows also pay for compiling code that later ones reuse, so a few milliseconds mean little.',
  };
}

/** `sign` is 1 for a minimum and -1 for a maximum. */
function relaxationFigure(rows: readonly Row[], formulations: readonly string[], sign: number): Figure {
  const best = sign * Math.min(...rows.map(({ objective }) => (objective === null ? Infinity : sign * objective)));
  const hasBest = Number.isFinite(best);
  const bars = formulations.flatMap((formulation, k) => {
    const own = rows.filter((row) => row.formulation === formulation && Number.isFinite(row.relaxation));
    const isShared = new Set(own.map(({ relaxation }) => formatNumber(relaxation, DIGITS))).size === 1;
    return own.slice(0, isShared ? 1 : undefined).map((row): Bar => {
      const value = row.relaxation ?? NaN;
      const text = formatNumber(value, DIGITS) + (hasBest ? `, gap ${formatNumber(Math.abs(best - value), 3)}` : '');
      return { name: isShared ? formulation : nameOf(row), value, text, colour: seriesColour(k) };
    });
  });
  const y = (_: Bar, i: number): number => i;
  const marks = [
    hasBest ? Plot.ruleY(bars, { y, x1: 'value', x2: best, stroke: 'colour', strokeWidth: 3 }) : null,
    hasBest ? Plot.ruleX([best], { stroke: PALETTE.ink, strokeDasharray: '4 3' }) : null,
    Plot.dot(bars, { y, x: 'value', fill: 'colour', r: 5 }),
  ];
  const domain = extentOf([
    best,
    best - sign * NARROWEST_AXIS * Math.max(1, Math.abs(best)),
    ...bars.map(({ value }) => value),
  ]);
  return {
    title: 'Relaxation',
    panels: bars.length > 0 ? [rowsPanel('', bars, linearAxis('objective', { domain, nice: true }), marks)] : [],
    caption: `A dot is the value of the first relaxation.${hasBest ? ` The dashed line is the best objective found, ${formatNumber(best)}; a shorter line means a tighter formulation.` : ''}`,
  };
}

function successFigure(rows: readonly Row[], formulations: readonly string[]): Figure {
  const bars = rows.flatMap((row): Bar[] => {
    if (row.successRate === undefined) return [];
    const [value, colour] = [100 * row.successRate, seriesColour(formulations.indexOf(row.formulation))];
    return [{ name: nameOf(row), value, text: formatPercent(row.successRate), colour }];
  });
  return {
    title: 'Success from random starts',
    panels: bars.length > 0 ? [barPanel('', bars, linearAxis('percent of the starts', { domain: [0, 100] }))] : [],
    caption: 'A start succeeds if it reaches a solution, with the best objective of the comparison where there is one.',
  };
}

/** `sense` is absent for a model without an objective. */
export function compareFigures(all: readonly Row[], sense?: 'minimize' | 'maximize'): Figure[] {
  const rows = all.filter(({ status }) => status !== 'not-applicable');
  if (rows.length === 0) return [];
  const formulations = [...new Set(rows.map(({ formulation }) => formulation))];
  return [
    timeFigure(rows, formulations),
    relaxationFigure(rows, formulations, sense === 'maximize' ? -1 : 1),
    successFigure(rows, formulations),
    boundsFigure(sense ? rows : []),
    residualFigure(rows),
  ];
}
