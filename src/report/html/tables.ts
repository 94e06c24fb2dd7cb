/** Blocks as HTML. */
import type { Status } from '../../solvers/status.js';
import type { Block, Facts, Table } from '../blocks.js';
import { formatNumber, type Cell } from '../format.js';
import { markup, type Content, type Markup } from './markup.js';

const MOST_ROWS = 500;
const MOST_COLUMNS = 60;
const MOST_ROOMY_COLUMNS = 11;
const LONGEST_UNBROKEN_CELL = 28;
/** The commands paint statuses when they print to a terminal. */
const PAINT = /\p{Cc}\[\d+m/gu;

/** The style of each status, and what it claims. */
const STATUSES: Readonly<Record<Status, readonly [style: string, meaning: string]>> = {
  certified: ['proved', 'global within the gap, proved with rounding errors accounted for'],
  optimal: ['proved', 'global within the gap, in ordinary floating point'],
  local: ['answer', 'a local optimum; nothing is claimed beyond it'],
  solved: ['answer', 'a solution of the model; there may be others'],
  infeasible: ['', 'proved to have no solution'],
  unbounded: ['', 'proved to have no finite optimum'],
  'locally-infeasible': ['', 'ended at a point of least violation; a solution may exist elsewhere'],
  limit: ['', 'stopped before it had finished'],
  failed: ['failed', 'stopped without an answer'],
  'not-applicable': ['', 'the method cannot take this model'],
};

function isStatus(text: string): text is Status {
  return Object.hasOwn(STATUSES, text);
}

function textOf(cell: Cell, digits?: number): string {
  return typeof cell === 'string' ? cell.replace(PAINT, '') : formatNumber(cell, digits);
}

/** A number with at most a short unit, or a missing one. */
function isFigure(text: string): boolean {
  return /^-?(|Infinity|NaN|\d[\d.e-]*( m?s|%)?)$/.test(text);
}

function badge(text: string): Content {
  return isStatus(text) ? markup`<span class="status ${STATUSES[text][0]}">${text}</span>` : text;
}

function factsMarkup({ facts }: Facts): Markup {
  const entries = Object.entries(facts).flatMap(([label, value]) => {
    if (value === null || value === undefined) return [];
    const text = textOf(value, 10);
    const isClaim = label === 'status' && isStatus(text);
    const shown = isClaim ? markup`${badge(text)} <span class="note">${STATUSES[text][1]}</span>` : text;
    return markup`<dt>${label}</dt><dd>${shown}</dd>`;
  });
  return markup`<dl>${entries}</dl>`;
}

function tableMarkup({ title, header: wholeHeader, rows }: Table): Content {
  if (rows.length === 0) return undefined;
  const header = wholeHeader.slice(0, MOST_COLUMNS);
  const body = rows.slice(0, MOST_ROWS).map((row) => header.map((_, j) => textOf(row[j])));
  const styles = header.map((_, j) => {
    if (body.every((row) => isFigure(row[j]))) return 'number';
    return body.every((row) => row[j].length <= LONGEST_UNBROKEN_CELL) ? 'short' : 'long';
  });
  const cell = (text: string, j: number): Markup =>
    markup`<td class="${styles[j]}">${header[j] === 'status' ? badge(text) : text}</td>`;
  const statuses = new Set(body.map((row) => row[header.indexOf('status')] ?? '').filter(isStatus));
  const notes = [
    ...Array.from(statuses, (status) => markup`<b>${status}</b>: ${STATUSES[status][1]}. `),
    ...(rows.length > MOST_ROWS ? [`The first ${MOST_ROWS} of ${rows.length} rows; --json lists them all. `] : []),
    ...(wholeHeader.length > MOST_COLUMNS ? [`The first ${MOST_COLUMNS} of ${wholeHeader.length} columns.`] : []),
  ];
  return markup`${title && markup`<h3>${title}</h3>`}<div class="scroll"><table class="${header.length > MOST_ROOMY_COLUMNS && 'wide'}">
<thead><tr>${header.map((name, j) => markup`<th class="${styles[j]}">${name}</th>`)}</tr></thead>
<tbody>${body.map((row) => markup`<tr>${row.map(cell)}</tr>\n`)}</tbody></table></div>
${notes.length > 0 && markup`<p class="note">${notes}</p>`}`;
}

export function blockMarkup(block: Block): Content {
  if (!block) return undefined;
  if (typeof block === 'string') return markup`<p class="prose">${textOf(block)}</p>`;
  return 'facts' in block ? factsMarkup(block) : tableMarkup(block);
}
