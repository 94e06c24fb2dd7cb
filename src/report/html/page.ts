/** The frame of every report: one file with no script, which makes no request. */
import { VERSION } from '../../version.js';
import type { Block } from '../blocks.js';
import { figureMarkup, type Figure } from './charts/chart.js';
import { Markup, markup, type Content } from './markup.js';
import { STYLE } from './style.js';
import { blockMarkup } from './tables.js';

export interface Page {
  readonly command: string;
  readonly name: string;
  readonly description?: string;
  /** What comes before the pictures, and what comes after them. */
  readonly summary: readonly Block[];
  readonly details?: readonly Block[];
  readonly warnings?: readonly string[];
  /** Those without panels are left out. */
  readonly figures: readonly Figure[];
  /** The problem, typeset. */
  readonly statement: Content;
}

const POLICY = "default-src 'none'; style-src 'unsafe-inline'; font-src data:; img-src data:";

/** Splits a command's blocks at the first table, or `kept` blocks later. */
export function splitAtTables(blocks: readonly Block[], kept = 0): Pick<Page, 'summary' | 'details'> {
  const first = blocks.findIndex((block) => typeof block === 'object' && 'rows' in block);
  return first < 0
    ? { summary: blocks }
    : { summary: blocks.slice(0, first + kept), details: blocks.slice(first + kept) };
}

function section(title: string, content: Content): Content {
  return markup`${content}`.source !== '' && markup`<section><h2>${title}</h2>\n${content}</section>\n`;
}

/** `mathStyle` is KaTeX's style sheet, with its fonts inside it. */
export function renderPage(page: Page, mathStyle: string): string {
  const { command, name, description, summary, details = [], warnings = [], figures, statement } = page;
  const result = summary.filter((block) => block !== name).map(blockMarkup);
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${name}: symopt ${command}</title>
<style>${new Markup(mathStyle + STYLE)}</style></head>
<body><header><p>symopt ${command}</p><h1>${name}</h1>${description && markup`<p>${description}</p>`}</header>
<main>${[
    section('Result', [result, warnings.map((warning) => markup`<p class="warning">Warning: ${warning}</p>`)]),
    section('Figures', figures.filter(({ panels }) => panels.length > 0).map(figureMarkup)),
    section('Details', details.map(blockMarkup)),
    section('Model', statement),
  ]}</main>
<footer>Written by symopt ${VERSION}. Charts by Observable Plot, mathematics by KaTeX.</footer></body></html>
`.source;
}
