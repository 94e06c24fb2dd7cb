/** The SVG parts that binary and ternary diagrams share. */
import type { Coexistence, Region, TieLine } from '../analysis/diagram/types.js';

export type Point = readonly [x: number, y: number];
type Attributes = Readonly<Record<string, string | number | undefined>>;

export const PAGE = { width: 760, height: 700 };
export const INK = '#222';
export const GRID = '#e3e3e3';
/** From the palette of Okabe and Ito, which stays distinct under colour blindness. */
export const COLOURS = { liquid: '#0072b2', vapor: '#d55e00', threePhase: '#009e73' };
const TIE_LINE_SPACING = 16;

/** Text stays text: markup is escaped, and characters that XML forbids are replaced. */
export function escapeXml(text: string): string {
  return text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`).replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ');
}

export function element(name: string, attributes: Attributes, text?: string): string {
  const written = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : ` ${key}="${typeof value === 'number' ? rounded(value) : escapeXml(value)}"`,
  );
  return `<${name}${written.join('')}${text === undefined ? '/>' : `>${escapeXml(text)}</${name}>`}`;
}

function rounded(value: number): number {
  return Math.round(100 * value) / 100;
}

export function label([x, y]: Point, text: string, anchor = 'middle', attributes: Attributes = {}): string {
  return element('text', { x, y, 'text-anchor': anchor, ...attributes }, text);
}

/** The text cut to a number of characters, so that it stays on the page. */
export function shortened(text: string, most: number): string {
  const characters = [...text];
  return characters.length <= most ? text : `${characters.slice(0, most - 1).join('')}…`;
}

function coordinates(points: readonly Point[]): string {
  return points.map((point) => point.map(rounded).join(',')).join(' ');
}

export function line(points: readonly Point[], stroke: string, width = 1): string {
  return element('polyline', { points: coordinates(points), fill: 'none', stroke, 'stroke-width': width });
}

export function area(points: readonly Point[], colour: string, width = 1.5): string {
  const outline = { stroke: colour, 'stroke-width': width, 'stroke-linejoin': 'round' };
  return element('polygon', { points: coordinates(points), fill: colour, 'fill-opacity': 0.16, ...outline });
}

export function dot([cx, cy]: Point, fill: string): string {
  return element('circle', { cx, cy, r: 3.5, fill });
}

export function colourOf(phases: Coexistence): string {
  if (phases.length === 3) return COLOURS.threePhase;
  return phases.some(({ kind }) => kind === 'vapor') ? COLOURS.vapor : COLOURS.liquid;
}

/** A two-phase region, with as many of its tie lines as can be told apart. */
export function drawRegion(region: Region, place: (tie: TieLine) => Point[]): string[] {
  const colour = colourOf(region[0].phases);
  const ties = region.map(place);
  const shown = [ties[0]];
  for (const tie of ties) {
    const last = shown[shown.length - 1];
    const [[ax, ay], [bx, by]] = last;
    const offsets = tie.map(
      ([x, y]) => Math.abs((bx - ax) * (y - ay) - (by - ay) * (x - ax)) / (Math.hypot(bx - ax, by - ay) || 1),
    );
    const moves = tie.map(([x, y], end) => Math.hypot(x - last[end][0], y - last[end][1]));
    if (Math.max(...offsets) >= TIE_LINE_SPACING || Math.min(...moves) >= 2 * TIE_LINE_SPACING) shown.push(tie);
  }
  const outline = [...ties.map(([first]) => first), ...ties.map(([, second]) => second).reverse()];
  return [area(outline, colour), ...shown.slice(1).map((tie) => line(tie, colour, 0.6))];
}

export function legend(entries: readonly (readonly [name: string, colour: string])[]): string[] {
  const width = 190;
  const y = PAGE.height - 22;
  return entries.flatMap(([name, colour], k) => {
    const x = PAGE.width / 2 + width * (k - entries.length / 2) + 20;
    return [
      area(
        [
          [x, y - 11],
          [x + 18, y - 11],
          [x + 18, y + 1],
          [x, y + 1],
        ],
        colour,
      ),
      label([x + 26, y], name, 'start'),
    ];
  });
}
