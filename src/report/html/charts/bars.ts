import * as Plot from '@observablehq/plot';
import { extentOf, linearAxis, namesAxis, PALETTE, panel, WIDTH, widthOfNames } from './chart.js';
import type { Markup } from '../markup.js';

export interface Bar {
  readonly name: string;
  readonly value: number;
  /** Written at the right of the row. */
  readonly text: string;
  readonly colour: string;
}

const ROW_HEIGHT = 21;

/** A chart with one row for each bar. `marks` draw the rows, by their index. */
export function rowsPanel(
  title: string,
  bars: readonly Bar[],
  x: Plot.ScaleOptions,
  marks: Plot.Markish[],
  width: number = WIDTH.whole,
): Markup {
  const [names, texts] = [bars.map(({ name }) => name), bars.map(({ text }) => text)];
  return panel(title, {
    width,
    height: 50 + ROW_HEIGHT * bars.length,
    marginTop: 6,
    marginLeft: widthOfNames(names),
    marginRight: 14 + widthOfNames(texts),
    x: { labelAnchor: 'center', labelArrow: 'none', ...x },
    y: namesAxis(names),
    color: { type: 'identity' },
    marks: [...marks, Plot.text(texts, { y: (_, i) => i, frameAnchor: 'right', textAnchor: 'start', dx: 12 })],
  });
}

/** Bars from zero, or from the left end of a logarithmic axis. */
export function barPanel(
  title: string,
  bars: readonly Bar[],
  axis: string | Plot.ScaleOptions,
  width?: number,
): Markup {
  const [least, most] = extentOf([0, ...bars.map(({ value }) => value)]);
  const x =
    typeof axis === 'string' ? linearAxis(axis, { domain: [least, most > least ? most : 1], nice: true }) : axis;
  const [base] = x.type === 'log' ? (x.domain as number[]) : [0];
  const marks = [
    Plot.barX(bars, { y: (_, i) => i, x1: base, x2: 'value', fill: 'colour', insetTop: 1, insetBottom: 1 }),
    Plot.ruleX([base], { stroke: PALETTE.ink }),
  ];
  return rowsPanel(title, bars, x, marks, width);
}
