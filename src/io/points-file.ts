/** Tables of numbers as spreadsheets save them: any of three separators, decimal commas, titles and empty rows. */
import Papa from 'papaparse';
import { InputError, nearestNames } from '../../ad/errors.js';
import { normalizeText } from './decode.js';
import { parseNumber } from './numbers.js';

export interface PointTable {
  /** The columns whose header is a known name. */
  readonly columns: ReadonlyMap<string, Float64Array>;
  /** The other headers. */
  readonly ignored: readonly string[];
}

/** The first wins a tie, so that a lone column may have decimal commas. */
const SEPARATORS = [';', '\t', ','];
const MOST_TITLE_LINES = 20;
/** The space tells a comment from a spreadsheet's error value, such as #DIV/0! or #N/A. */
const COMMENT = /^# /;
/** A table and its derivatives are held in memory. */
const MOST_LINES = 2_000_000;
const LIKE_THOUSANDS = /^[-+−]?[1-9]\d{0,2}[,.]\d{3}$/;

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

function titlesOf(line: string, delimiter: string): string[] {
  return (Papa.parse<string[]>(line, { delimiter, newline: '\n' }).data[0] ?? []).map((title) => title.trim());
}

/** The line near the top, and the separator, that show the most known names. */
function findHeader(lines: readonly string[], known: ReadonlySet<string>, file?: string): Header {
  const candidates = lines
    .slice(0, MOST_TITLE_LINES)
    .flatMap((line, index) => SEPARATORS.map((separator) => ({ index, separator, titles: titlesOf(line, separator) })));
  const scores = candidates.map(({ titles }) => titles.filter((title) => known.has(title)).length);
  const best = Math.max(...scores);
  if (best > 0) return candidates[scores.indexOf(best)];
  const names = [...known].slice(0, 5).join(',');
  throw new InputError('no line names a variable', `Start with a header such as "${names}"; letter case matters`, {
    file,
    line: 1,
  });
}

/** The fields of the `used` columns, line by line. */
function readFields(lines: readonly string[], header: Header, used: readonly string[], file?: string): Field[] {
  const { index, separator, titles } = header;
  const places = used.map((name) => titles.indexOf(name));
  const fields: Field[] = [];
  let nextLine = index + 2;
  const step = ({ data, errors }: Papa.ParseStepResult<string[]>): void => {
    const [line, cells] = [nextLine, data.map((cell) => cell.trim())];
    nextLine += data.join('').split('\n').length;
    // The field would swallow the lines after it.
    if (errors.length > 0)
      throw new InputError('a quotation mark is not closed at the end of its field', 'Close or remove it', {
        file,
        line,
      });
    if (cells.every((cell) => cell === '') || COMMENT.test(cells[0])) return;
    if (cells.some((cell, j) => j > 0 && cell !== '' && !titles[j])) {
      const remedy = 'With decimal commas, separate the columns by semicolons';
      throw new InputError('this line has more fields than the header', remedy, { file, line });
    }
    used.forEach((name, k) => fields.push({ text: cells[places[k]] ?? '', name, line }));
  };
  Papa.parse(lines.slice(index + 1).join('\n'), { delimiter: separator, newline: '\n', step });
  return fields;
}

/**
 * Whether numbers have decimal commas. Semicolons between the columns suggest that they do, and anything else that they
 * do not. It is an error when the other mark appears, and could everywhere as well group thousands.
 */
function hasDecimalCommas(fields: readonly Field[], { separator, titles }: Header, file?: string): boolean {
  const [withComma, withPoint] = [',', '.'].map((mark) => fields.filter(({ text }) => text.includes(mark)));
  if (withComma.length > 0 && withPoint.length > 0) {
    const [[{ text, line }], [other]] = [withComma, withPoint];
    const reason =
      other.text === text
        ? `"${text}" has both a comma and a point`
        : `"${text}" has a comma, but "${other.text}" on line ${other.line} has a point`;
    throw new InputError(reason, 'Write decimals with a point, and no thousands separators', { file, line });
  }
  const [unexpected, mark, remedy] =
    separator === ';' && titles.length > 1
      ? [withPoint, 'point', 'With semicolons, write decimals with a comma']
      : [withComma, 'comma', 'Write decimals with a point'];
  if (unexpected.length === 0 || !unexpected.every(({ text }) => LIKE_THOUSANDS.test(text)))
    return withComma.length > 0;
  const [{ text, line }] = unexpected;
  const reason = `"${text}" may have a decimal ${mark} or a thousands separator`;
  throw new InputError(reason, `${remedy}, and no thousands separators`, { file, line });
}

function linesOf(source: string, file?: string): string[] {
  const lines = normalizeText(source)
    .trimEnd()
    .split('\n', MOST_LINES + 1);
  if (lines.length > MOST_LINES)
    throw new InputError(`the file has more than ${MOST_LINES} lines`, 'Split it', { file });
  if (lines.length === 1 && lines[0] === '')
    throw new InputError('the file is empty', 'Write a header, and a line for each point', { file });
  return lines;
}

export function parsePoints(source: string, names: Iterable<string>, file?: string): PointTable {
  const known = new Set(names);
  const lines = linesOf(source, file);
  const header = findHeader(lines, known, file);
  const atHeader = { file, line: header.index + 1 };
  const used = header.titles.filter((title) => known.has(title));
  const repeated = used.find((title, j) => used.indexOf(title) !== j);
  if (repeated) throw new InputError(`two columns are called ${repeated}`, 'Remove one', atHeader);
  const fields = readFields(lines, header, used, file);
  if (fields.length === 0)
    throw new InputError('there are no points under the header', 'Add a line for each', atHeader);

  const isComma = hasDecimalCommas(fields, header, file);
  const columns = used.map(() => new Float64Array(fields.length / used.length));
  fields.forEach(({ text, name, line }, k) => {
    const value = parseNumber(isComma ? text.replace(',', '.') : text);
    if (value === undefined)
      throw new InputError(`${name} is ${text === '' ? 'empty' : `"${text}"`}`, 'Give a finite number', { file, line });
    columns[k % used.length][Math.floor(k / used.length)] = value;
  });
  const ignored = header.titles.filter((title) => title !== '' && !known.has(title));
  return { columns: new Map(used.map((name, j) => [name, columns[j]])), ignored };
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
