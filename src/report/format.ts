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

/** A number is formatted with 7 digits. */
export type Cell = string | number | null | undefined;

const COLOR_CODE = new RegExp(`${String.fromCharCode(27)}\\[\\d+m`, 'g');
const NUMERIC = /^(-|NaN|-?Infinity|[-+<>]?[\d.]+(e[-+]?\d+)?( ?(%|ms|s|x|MB))?|)$/;

function widthOf(text: string): number {
  return [...text.replace(COLOR_CODE, '')].length;
}

/** Aligned columns under a header. Columns of numbers align to the right. */
export function formatTable(header: readonly string[], rows: readonly (readonly Cell[])[]): string {
  const body = rows.map((row) => header.map((_, j) => (typeof row[j] === 'string' ? row[j] : formatNumber(row[j]))));
  const widths = header.map((title, j) =>
    body.reduce((width, row) => Math.max(width, widthOf(row[j])), widthOf(title)),
  );
  const isNumeric = header.map((_, j) => body.every((row) => NUMERIC.test(row[j])));
  const line = (cells: readonly string[]): string => {
    const padded = cells.map((cell, j) => {
      const padding = ' '.repeat(widths[j] - widthOf(cell));
      return isNumeric[j] ? padding + cell : cell + padding;
    });
    return padded.join('  ').trimEnd();
  };
  return [header, widths.map((width) => '-'.repeat(width)), ...body].map(line).join('\n');
}

/** Lines of a label and its value. Those without a value are left out. */
export function formatFacts(facts: Readonly<Record<string, Cell>>): string {
  const shown = Object.entries(facts).filter(([, value]) => value !== null && value !== undefined);
  const width = Math.max(...shown.map(([label]) => label.length));
  return shown
    .map(([label, value]) => `${label.padEnd(width)}  ${typeof value === 'string' ? value : formatNumber(value, 10)}`)
    .join('\n');
}
