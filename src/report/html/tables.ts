/** Blocks as HTML. */
import type { Block, Facts, Table } from '../blocks.js';
import { formatCell, isFigure } from '../format.js';
import { isStatus, STATUSES } from '../statuses.js';
import { markup, type Content, type Markup } from './markup.js';

const MOST_ROWS = 500;
/** About as many as the style sheet shows at once. Some systems hide the scroll bar. */
const ROWS_IN_VIEW = 32;
const MOST_COLUMNS = 60;
const MOST_ROOMY_COLUMNS = 11;
const LONGEST_UNBROKEN_CELL = 28;

function badge(text: string): Content {
  return isStatus(text) ? markup`<span class="status ${STATUSES[text][0]}">${text}</span>` : text;
}

function factsMarkup({ facts }: Facts): Markup {
  const entries = Object.entries(facts).flatMap(([label, value]) => {
    if (value === null || value === undefined) return [];
    const text = formatCell(value, 10);
    const isClaim = label === 'status' && isStatus(text);
    const shown = isClaim ? markup`${badge(text)} <span class="note">${STATUSES[text][1]}</span>` : text;
    return markup`<dt>${label}</dt><dd>${shown}</dd>`;
  });
  return markup`<dl>${entries}</dl>`;
}

function tableMarkup({ title, header: wholeHeader, rows }: Table): Content {
  if (rows.length === 0) return undefined;
  const header = wholeHeader.slice(0, MOST_COLUMNS);
  const body = rows.slice(0, MOST_ROWS).map((row) => header.map((_, j) => formatCell(row[j])));
  const styles = header.map((_, j) => {
    if (body.every((row) => isFigure(row[j]))) return 'number';
    return body.every((row) => row[j].length <= LONGEST_UNBROKEN_CELL) ? 'short' : 'long';
  });
  const cell = (text: string, j: number): Markup =>
    markup`<td class="${styles[j]}">${header[j] === 'status' ? badge(text) : text}</td>`;
  const statuses = new Set(body.map((row) => row[header.indexOf('status')] ?? '').filter(isStatus));
  const notes = [
    ...Array.from(statuses, (status) => markup`<b>${status}</b>: ${STATUSES[status][1]}. `),
    ...(rows.length > ROWS_IN_VIEW ? [`Scroll the table for its ${body.length} rows. `] : []),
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
  if (typeof block === 'string') return markup`<p class="prose">${block}</p>`;
  return 'facts' in block ? factsMarkup(block) : tableMarkup(block);
}
