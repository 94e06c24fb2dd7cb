/** Numbers and tables as plain text. */

/** At most `digits` significant digits, with no trailing zeros. A missing value is a dash. */
export function formatNumber(value: number | null | undefined, digits = 7): string {
  if (value === null || value === undefined) return '-';
  if (value === 0 || !Number.isFinite(value)) return String(value + 0);
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size >= 1e-4 && size < 10 ** Math.max(digits, 6)
    ? String(rounded)
    : rounded.toExponential().replace('e+', 'e');
}

export function formatSeconds(seconds: number): string {
  return seconds < 0.9995 ? `${formatNumber(1000 * seconds, 3)} ms` : `${formatNumber(seconds, 3)} s`;
}

export function formatPercent(share: number): string {
  return `${Math.round(100 * share)}%`;
}

/** The first names, and how many more there are. */
export function listNames(names: readonly string[], most = 8): string {
  return names.length > most ? `${names.slice(0, most).join(', ')} and ${names.length - most} more` : names.join(', ');
}

export type Settings = Readonly<Record<string, number>>;

export function formatSettings(settings: Settings): string {
  return Object.entries(settings)
    .map(([name, value]) => `${name} = ${formatNumber(value)}`)
    .join(', ');
}

export type Cell = string | number | null | undefined;

export function formatCell(cell: Cell, digits?: number): string {
  return typeof cell === 'string' ? cell : formatNumber(cell, digits);
}

/** A number with at most a short unit, or a missing one. A column of these aligns to the right. */
export function isFigure(text: string): boolean {
  return /^(-|NaN|-?Infinity|[-+<>]?[\d.]+(e[-+]?\d+)?( ?(%|ms|s|x|MB))?|)$/.test(text);
}

/** Colour codes and combining marks. */
const NO_WIDTH = /\p{Cc}\[\d+m|\p{Mn}/gu;
/** Chinese, Japanese, Korean and full-width characters. */
const DOUBLE_WIDTH = /[\u2E80-\uA4CF\uAC00-\uD7A3\uF900-\uFAFF\uFF01-\uFF60\u{20000}-\u{3FFFD}]/gu;

/** The columns that the text takes in a terminal. */
function widthOf(text: string): number {
  return [...text.replace(NO_WIDTH, '').replace(DOUBLE_WIDTH, '  ')].length;
}

/** Aligned columns under a header. */
export function formatTable(header: readonly string[], rows: readonly (readonly Cell[])[]): string {
  const body = rows.map((row) => header.map((_, j) => formatCell(row[j])));
  const widths = header.map((title, j) =>
    body.reduce((width, row) => Math.max(width, widthOf(row[j])), widthOf(title)),
  );
  const isNumeric = header.map((_, j) => body.every((row) => isFigure(row[j])));
  const line = (cells: readonly string[]): string => {
    const padded = cells.map((cell, j) => {
      const padding = ' '.repeat(widths[j] - widthOf(cell));
      return isNumeric[j] ? padding + cell : cell + padding;
    });
    return padded.join('  ').trimEnd();
  };
  return [header, widths.map((width) => '-'.repeat(width)), ...body].map(line).join('\n');
}
