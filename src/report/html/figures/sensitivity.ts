import type { ScaledEffect } from '../../../analysis/sensitivity/result.js';
import { formatNumber } from '../../format.js';
import { barPanel, type Bar } from '../charts/bars.js';
import { axisName, PALETTE, type Figure } from '../charts/chart.js';
import type { Markup } from '../markup.js';

const MOST_BARS = 25;
const LONGEST_VARIABLE = 28;

function barOf(name: string, value: number, suffix = ''): Bar {
  const text = Number.isFinite(value) ? `${formatNumber(value, 4)}${suffix}` : 'no derivative';
  return { name, value: Number.isFinite(value) ? value : NaN, text, colour: value < 0 ? PALETTE.red : PALETTE.blue };
}

function rankedPanel(title: string, bars: readonly Bar[]): Markup[] {
  const size = ({ value }: Bar): number => (Number.isNaN(value) ? -1 : Math.abs(value));
  const ranked = bars.toSorted((a, b) => size(b) - size(a)).slice(0, MOST_BARS);
  const rest = bars.length > MOST_BARS ? ` (the largest ${MOST_BARS} of ${bars.length})` : '';
  return bars.length > 0 ? [barPanel(title + rest, ranked, 'percent for one percent of the parameter')] : [];
}

export function rankingFigure(ranking: readonly ScaledEffect[]): Figure {
  const onObjective = ranking.flatMap(({ parameter, objective }) =>
    objective === null ? [] : barOf(parameter, objective),
  );
  const onVariables = ranking.map(({ parameter, variable, variableEffect }) =>
    barOf(parameter, variableEffect, variable === null ? '' : ` on ${axisName(variable, LONGEST_VARIABLE)}`),
  );
  return {
    title: 'Ranked sensitivities',
    legend: [
      ['rises', PALETTE.blue],
      ['falls', PALETTE.red],
    ],
    panels: [...rankedPanel('The objective', onObjective), ...rankedPanel('The variable that moves most', onVariables)],
    caption:
      'Each bar is |p| / |y| dy/dp at the solution, where a p or y of 0 counts as 1. It holds for small changes that keep the active constraints, terms and phases. Derivatives are in ordinary floating point, whatever the status.',
  };
}
