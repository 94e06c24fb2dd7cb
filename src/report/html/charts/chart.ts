/** Observable Plot, drawn to static SVG, and what all charts share. */
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { formatNumber } from '../../format.js';
import { shortened } from '../../phase-diagram-shapes.js';
import { Markup, markup } from '../markup.js';

export type Legend = readonly (readonly [name: string, colour: string])[];

export interface Figure {
  readonly title: string;
  readonly panels: readonly Markup[];
  readonly caption: string;
  readonly legend?: Legend;
}

/** Three, two or one across the page. */
export const WIDTH = { third: 322, half: 492, whole: 1000 };
/** The palette of Okabe and Ito, which stays distinct under colour blindness. */
export const PALETTE = {
  blue: '#0072b2',
  red: '#d55e00',
  green: '#009e73',
  orange: '#e69f00',
  pink: '#cc79a7',
  sky: '#56b4e9',
  ink: '#222222',
  grey: '#999999',
};
const SERIES_COLOURS = [...Object.values(PALETTE), '#882255', '#999933', '#332288', '#8c564b'];
export const MOST_SERIES = SERIES_COLOURS.length;
const CHARACTER_WIDTH = 7;
const LONGEST_LABEL = 40;
const FLAT = 1e-9;
const MOST_DECADE_TICKS = 7;

const { document } = parseHTML('<!doctype html><html><body></body></html>');

export function seriesColour(index: number): string {
  return SERIES_COLOURS[index % MOST_SERIES];
}

export function legendOf(names: readonly string[]): Legend {
  return names.map((name, i) => [name, seriesColour(i)]);
}

/** A name that fits beside an axis. */
export function axisName(name: string, most: number = LONGEST_LABEL): string {
  return shortened(name.replace(/[\s\p{Cc}]+/gu, ' '), most);
}

export function widthOfNames(names: readonly string[]): number {
  return 14 + CHARACTER_WIDTH * names.reduce((most, name) => Math.max(most, axisName(name).length), 2);
}

/** Six digits, unless the axis is so narrow that they would not tell its ticks apart. */
function tickFormat(value: number): string {
  return formatNumber(value, Number(value.toPrecision(6)) === Number(value.toPrecision(15)) ? 6 : 15);
}

export function linearAxis(label: string | null, options: Plot.ScaleOptions = {}): Plot.ScaleOptions {
  return { type: 'linear', label: label && axisName(label, 70), grid: true, ticks: 5, tickFormat, ...options };
}

/** An axis for results. One that is constant but for rounding gets room around it, and so is drawn flat. */
export function valueAxis(values: readonly number[]): Plot.ScaleOptions {
  const [least, most] = extentOf(values);
  const size = Math.max(-least, most) || 1;
  const room = most - least > FLAT * size ? 0 : size / 100;
  return linearAxis(null, { domain: [least - room, most + room], nice: true });
}

export function countAxis(label: string, last: number): Plot.ScaleOptions {
  return linearAxis(label, { domain: [0, Math.max(1, last)], ticks: Math.max(1, Math.min(5, last)) });
}

/** Whole decades around positive values. */
export function logAxis(
  label: string | null,
  values: readonly number[],
  format: (value: number) => string = formatNumber,
): Plot.ScaleOptions {
  const [least, most] = extentOf(values).map(Math.log10);
  const low = Math.floor(least - 0.05);
  const high = Math.max(Math.ceil(most), low + 1);
  const step = Math.ceil((high - low) / (MOST_DECADE_TICKS - 1));
  const ticks = Array.from({ length: Math.floor((high - low) / step) + 1 }, (_, k) => Number(`1e${high - k * step}`));
  const domain = [low, high].map((power) => Number(`1e${power}`));
  return linearAxis(label, { type: 'log', domain, ticks, tickFormat: (value: number) => format(value) });
}

/** An axis of rows or columns by index, so that equal names stay apart. */
export function namesAxis(names: readonly string[]): Plot.ScaleOptions {
  return { type: 'band', label: null, domain: names.map((_, i) => i), tickFormat: (i: number) => axisName(names[i]) };
}

export function extentOf(values: readonly number[]): [number, number] {
  const finite = values.filter(Number.isFinite);
  return [finite.reduce((a, b) => Math.min(a, b), Infinity), finite.reduce((a, b) => Math.max(a, b), -Infinity)];
}

/** At most `most` items, evenly spaced, with the first and the last. */
export function thinned<T>(items: readonly T[], most: number): readonly T[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, k) => items[Math.round((k * (items.length - 1)) / (most - 1))]);
}

function legendMarkup(legend: Legend = []): Markup {
  const entries = legend.map(([name, colour]) => markup`<span><i style="background:${colour}"></i>${name}</span>`);
  return markup`${entries.length > 0 && markup`<div class="legend">${entries}</div>`}`;
}

/** Plot cuts off labels that its margin cannot hold, so a chart with long ones is drawn again. */
function draw(options: Plot.PlotOptions & { marginLeft: number }): Element {
  const chart = Plot.plot({ ...options, document });
  const labels = Array.from(
    chart.querySelectorAll('[aria-label="y-axis tick label"] text'),
    (tick) => tick.textContent ?? '',
  );
  const marginLeft = widthOfNames(labels);
  return marginLeft > options.marginLeft ? Plot.plot({ ...options, marginLeft, document }) : chart;
}

/** One chart under its title. */
export function panel(title: string, options: Plot.PlotOptions, legend?: Legend): Markup {
  const frame = { width: WIDTH.half, height: 290, marginLeft: 62, marginRight: 24, marginTop: 28, marginBottom: 42 };
  const chart = draw({ ...frame, ...options });
  chart.setAttribute('role', 'img');
  const svg = new Markup(chart.outerHTML);
  return markup`<div class="panel">${title && markup`<p>${title}</p>`}${legendMarkup(legend)}${svg}</div>\n`;
}

export function figureMarkup({ title, panels, caption, legend }: Figure): Markup {
  return markup`<figure><h3>${title}</h3>${legendMarkup(legend)}<div class="panels">${panels}</div>
<figcaption>${caption}</figcaption></figure>\n`;
}
