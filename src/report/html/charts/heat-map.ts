import * as Plot from '@observablehq/plot';
import { formatNumber } from '../../format.js';
import { axisName, extentOf, legendOf, MOST_SERIES, namesAxis, panel, type Legend } from './chart.js';
import type { Markup } from '../markup.js';

export interface Axis {
  readonly name: string;
  readonly values: readonly number[];
}

interface Colouring {
  readonly legend: Legend;
  readonly colourOf: (value: number) => string;
}

const MOST_TICKS = 6;
const LEGEND_STEPS = 5;
const NO_VALUE = '#e8e8e8';
const OTHER_WORD = 'white';

function byWord(words: readonly string[]): Colouring {
  const legend = legendOf(words.slice(0, MOST_SERIES));
  const rest = words.length > MOST_SERIES ? [[`${words.length - MOST_SERIES} others`, OTHER_WORD] as const] : [];
  return { legend: [...legend, ...rest], colourOf: (place) => legend[place]?.[1] ?? OTHER_WORD };
}

/** The legend has every value where there are few, and otherwise steps from the least to the most. */
function bySize(values: readonly number[]): Colouring {
  const [least, most] = extentOf(values);
  const scale = Plot.scale({ color: { type: 'linear', scheme: 'viridis', domain: [least, most] } });
  const colourOf = (value: number): string => scale.apply(value);
  const distinct = [...new Set(values.filter(Number.isFinite))].sort((a, b) => a - b);
  const steps = Array.from({ length: LEGEND_STEPS }, (_, k) => least + ((most - least) * k) / (LEGEND_STEPS - 1));
  const sharedDigits = most > least ? Math.floor(Math.log10(Math.max(-least, most) / (most - least))) : 0;
  const digits = 4 + Math.max(0, sharedDigits);
  const shown = distinct.length <= LEGEND_STEPS ? distinct : steps;
  return { colourOf, legend: shown.map((value) => [formatNumber(value, digits), colourOf(value)]) };
}

function cellAxis({ name, values }: Axis): Plot.ScaleOptions {
  const stride = Math.ceil(values.length / MOST_TICKS);
  const ticks = values.flatMap((_, i) => (i % stride === 0 ? i : []));
  const names = values.map((value) => formatNumber(value, 5));
  return { ...namesAxis(names), label: axisName(name), padding: 0, round: false, ticks };
}

/** `numbers` has a line for each value of `up`. With `words`, the numbers are places in that list. */
export function heatMap(
  title: string,
  [across, up]: readonly Axis[],
  numbers: readonly number[][],
  words: readonly string[],
): Markup {
  const { legend, colourOf } = words.length > 0 ? byWord(words) : bySize(numbers.flat());
  const cells = numbers.flatMap((line, y) =>
    line.map((value, x) => ({ x, y, colour: Number.isFinite(value) ? colourOf(value) : NO_VALUE })),
  );
  const marks = [Plot.cell(cells, { x: 'x', y: 'y', fill: 'colour', shapeRendering: 'crispEdges' })];
  const axes = { x: cellAxis(across), y: { ...cellAxis(up), reverse: true, labelAnchor: 'top' as const } };
  return panel(title, { ...axes, height: 360, color: { type: 'identity' }, marks }, legend);
}
