/** Breaks long formulas into lines, which LaTeX does not do in a display. */

/** In printed characters: what fits beside a label on a page with margins of 2 cm. */
export const WIDEST_LINE = 64;

const TOKEN = /\\[A-Za-z]+|\\.|[^]/g;
const OPENS = new Set(['{', '\\left', '\\begin']);
const CLOSES = new Set(['}', '\\right', '\\end']);
// prettier-ignore
const BREAKS_BEFORE = new Set(['+', '-', '=', '\\le', '\\ge', '\\perp', '\\land', '\\lor', '\\veebar', '\\Rightarrow', '\\ ']);

/** About how many characters wide the widest row of a formula prints. */
export function printedWidth(math: string): number {
  const visible = math
    .replace(/\\begin\{array\}\{.\}|\\(end\{array\}|textit|text|operatorname|left|right|frac|,)|[{}^_ ]/g, '')
    .split('\\\\');
  return visible.reduce((widest, row) => Math.max(widest, row.replace(/\\[A-Za-z]+|[-+=]/g, '..').length), 0);
}

/** The formula cut before each sign that stands outside all brackets. */
function piecesOf(math: string): string[] {
  const pieces = [''];
  let [depth, previous] = [0, ''];
  for (const [token] of math.matchAll(TOKEN)) {
    if (depth === 0 && BREAKS_BEFORE.has(token) && (previous === ' ' || previous === ',')) pieces.push('');
    depth += Number(OPENS.has(token)) - Number(CLOSES.has(token));
    pieces[pieces.length - 1] += token;
    previous = token;
  }
  return pieces;
}

export function joinedLines(lines: readonly string[]): string {
  return lines.length === 1 ? lines[0] : `\\begin{array}{l} ${lines.join(' \\\\ \\quad {} ')} \\end{array}`;
}

export function wrapped(math: string): string {
  const lines = [''];
  let width = 0;
  for (const piece of piecesOf(math)) {
    const own = printedWidth(piece);
    if (width > 0 && width + own > WIDEST_LINE) {
      lines.push('');
      width = 0;
    }
    lines[lines.length - 1] += piece;
    width += own;
  }
  return joinedLines(lines);
}
