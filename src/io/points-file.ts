/** Tables of numbers as spreadsheets save them: any of three separators, decimal commas, titles and empty rows. */
import Papa from 'papaparse';
import { InputError, nearestNames } from '../../ad/errors.js';
import { normalizeText } from './decode.js';
import { parseNumber } from './numbers.js';

export interface PointTable {
  /** The columns whose header is a known name. */
  readonly columns: ReadonlyMap<string, Float64Array>;
  readonly count: number;
  /** The other headers. */
  readonly ignored: readonly string[];
}

/** The first wins a tie, so that a lone column may have decimal commas. */
const SEPARATORS = [';', '\t', ','];
const MOST_TITLE_LINES = 20;
/** The space tells a comment from a spreadsheet's error value, such as #DIV/0! or #N/A. */
const COMMENT = /^# /;
const LIKE_THOUSANDS = /^[-+−]?[1-9]\d{0,2},\d{3}$/;

interface Header {
  readonly index: number;
  readonly separator: string;
  readonly titles: readonly string[];
}

interface Field {
  readonly text: string;
  readonly name: string;
  readonly line: number;
}

function split(text: string, delimiter: string): string[][] {
  return Papa.parse<string[]>(text, { delimiter, newline: '\n' }).data.map((row) => row.map((cell) => cell.trim()));
}

/** The line near the top, and the separator, that show the most known names. */
function findHeader(lines: readonly string[], known: ReadonlySet<string>, file?: string): Header {
  const candidates = lines
    .slice(0, MOST_TITLE_LINES)
    .flatMap((line, index) =>
      SEPARATORS.map((separator) => ({ index, separator, titles: split(line, separator)[0] ?? [] })),
    );
  const scores = candidates.map(({ titles }) => titles.filter((title) => known.has(title)).length);
  const best = Math.max(...scores);
  if (best > 0) return candidates[scores.indexOf(best)];
  const names = [...known].slice(0, 5).join(',');
  throw new InputError('no line names a variable', `Start with a header such as "${names}"; letter case matters`, {
    file,
    line: 1,
  });
}

/** Whether commas in numbers are decimal ones. It is an error when they could as well group thousands. */
function hasDecimalCommas(fields: readonly Field[], separator: string, isLoneColumn: boolean, file?: string): boolean {
  const withComma = fields.filter(({ text }) => text.includes(','));
  if (withComma.length === 0) return false;
  const withPoint = fields.find(({ text }) => text.includes('.'));
  const isAmbiguous = (separator !== ';' || isLoneColumn) && withComma.every(({ text }) => LIKE_THOUSANDS.test(text));
  if (!withPoint && !isAmbiguous) return true;
  const [{ text, line }] = withComma;
  const reason =
    withPoint && withPoint.text !== text
      ? `"${text}" has a comma, but "${withPoint.text}" on line ${withPoint.line} has a point`
      : `"${text}" may have a decimal comma or a thousands separator`;
  throw new InputError(reason, 'Write decimals with a point, and no thousands separators', { file, line });
}

export function parsePoints(source: string, names: Iterable<string>, file?: string): PointTable {
  const known = new Set(names);
  const lines = normalizeText(source).split('\n');
  const { index, separator, titles } = findHeader(lines, known, file);
  const repeated = titles.find((title, j) => known.has(title) && titles.indexOf(title) !== j);
  if (repeated) throw new InputError(`two columns are called ${repeated}`, 'Remove one', { file, line: index + 1 });
  const used = titles.filter((title) => known.has(title));

  const fields: Field[] = [];
  let line = index + 1;
  for (const cells of split(lines.slice(index + 1).join('\n'), separator)) {
    line++;
    if (cells.every((cell) => cell === '') || COMMENT.test(cells[0])) continue;
    if (
      cells.slice(titles.length).some((cell) => cell !== '') ||
      cells.some((cell, j) => titles[j] === '' && j > 0 && cell !== '')
    ) {
      const remedy = 'With decimal commas, separate the columns by semicolons';
      throw new InputError('this line has more fields than the header', remedy, { file, line });
    }
    for (const name of used) fields.push({ text: cells[titles.indexOf(name)] ?? '', name, line });
    line += cells.join('').split('\n').length - 1;
  }
  if (fields.length === 0)
    throw new InputError('there are no points under the header', 'Add a line for each', { file, line: index + 1 });

  const isComma = hasDecimalCommas(fields, separator, titles.length === 1, file);
  const count = fields.length / used.length;
  const columns = used.map(() => new Float64Array(count));
  fields.forEach(({ text, name, line }, k) => {
    const value = parseNumber(isComma ? text.replace(',', '.') : text);
    if (value === undefined)
      throw new InputError(`${name} is ${text === '' ? 'empty' : `"${text}"`}`, 'Give a finite number', { file, line });
    columns[k % used.length][Math.floor(k / used.length)] = value;
  });
  const ignored = titles.filter((title) => title !== '' && !known.has(title));
  return { columns: new Map(used.map((name, j) => [name, columns[j]])), count, ignored };
}

/** A warning for each column that was not used. */
export function ignoredColumnWarnings({ ignored, columns }: PointTable, names: readonly string[]): string[] {
  return ignored.map((title) => {
    const [near] = nearestNames(
      title,
      names.filter((name) => !columns.has(name)),
    );
    return `the column "${title}" is not used${near ? `; call it "${near}" if that is what it holds` : ''}`;
  });
}
