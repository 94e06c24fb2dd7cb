/** The ten text lines that open every .nl file (D. M. Gay, "Writing .nl Files", 2005). */
import { InputError } from '../../../ad/errors.js';
import { decodeText } from '../decode.js';
import { BinaryItems, type Items, TextItems, WRITE_AGAIN } from './items.js';

export interface NlHeader {
  readonly isBinary: boolean;
  /** The caller's options, which the .sol file gives back. */
  readonly options: readonly number[];
  /** A real number that follows the options when the second is 3. */
  readonly boundTolerance?: number;
  readonly variableCount: number;
  readonly rowCount: number;
  readonly objectiveCount: number;
  readonly nonlinearRowCount: number;
  readonly definedVariableCount: number;
  readonly jacobianCount: number;
  readonly gradientCount: number;
  readonly wantsSuffixes: boolean;
  /** The integer variables, as ranges [start, end) of indices. */
  readonly integerRanges: readonly (readonly [number, number])[];
  /** The range of those that are binary whatever their bounds say. */
  readonly binaryRange: readonly [number, number];
}

const HEADER_LINES = 10;
const LONGEST_LINE = 10_000;
/** How many numbers each line must have. Later ones may be left out. */
const FEWEST_FIELDS = [0, 3, 2, 2, 2, 2, 2, 2, 2, 1];
const BIG_ENDIAN = 2;
const WITH_BOUND_TOLERANCE = 3;

/** The header, and the items after it. No size is believed that the rest of the file is too short to hold. */
export function readHeader(given: Uint8Array, file?: string): { header: NlHeader; items: Items } {
  const bytes = asPlainBytes(given, file);
  const refuse = (line: number, reason: string, remedy = WRITE_AGAIN): never => {
    throw new InputError(reason, remedy, { file, line });
  };
  const form = String.fromCharCode(bytes[0]);
  if (bytes.length === 0) refuse(1, 'the file is empty');
  if (/^[zh]\d/i.test(form + String.fromCharCode(bytes[1]))) {
    refuse(1, `the binary variant "${form}" is not supported`, 'Write the file as text (in AMPL: write gSTUB)');
  }
  if (!/^[gb][\d\s]/.test(form + String.fromCharCode(bytes[1]))) {
    refuse(1, 'this is not a .nl file, which begins with "g" or "b" and a count', 'Write one with AMPL, Pyomo or JuMP');
  }

  let end = 1;
  const lines = FEWEST_FIELDS.map((fewest, i) => {
    const length = bytes.subarray(end, end + LONGEST_LINE).indexOf('\n'.charCodeAt(0));
    if (length < 0) refuse(i + 1, 'the file ends within its header of ten lines');
    const [text] = new TextDecoder().decode(bytes.subarray(end, end + length)).split('#');
    end += length + 1;
    const fields = text.match(/\S+/g)?.map(Number) ?? [];
    const isValid = i === 0 ? Number.isFinite : (field: number) => Number.isInteger(field) && field >= 0;
    if (fields.length < fewest || !fields.every(isValid)) {
      refuse(i + 1, `expected at least ${fewest} counts, but found "${text.trim().slice(0, 60)}"`);
    }
    return fields;
  });

  const [, [, , , , , logicalRows = 0], , , , [, , byteOrder]] = lines;
  if (logicalRows > 0) refuse(2, 'logical constraints are not supported', 'Write them with binary variables');
  const header = interpret(form === 'b', lines);
  const { variableCount, rowCount, objectiveCount, definedVariableCount, jacobianCount, gradientCount } = header;
  const items = variableCount + rowCount + objectiveCount + definedVariableCount + jacobianCount + gradientCount;
  if (items > bytes.length - end) {
    refuse(2, `the header declares ${items} variables, rows and entries, but only ${bytes.length - end} bytes follow`);
  }
  if (header.nonlinearRowCount > rowCount) refuse(3, 'there are more nonlinear constraints than constraints');
  if (header.integerRanges.some(([start, stop]) => start < 0 || stop > variableCount)) {
    refuse(7, 'the counts of nonlinear and integer variables do not fit the number of variables');
  }
  if (header.isBinary) return { header, items: new BinaryItems(bytes, end, byteOrder !== BIG_ENDIAN, file) };
  return { header, items: new TextItems(bytes.subarray(end), HEADER_LINES + 1, file) };
}

/** Undoes what an editor or a shell may do to a text file: a byte-order mark, UTF-16, or bare carriage returns. */
function asPlainBytes(bytes: Uint8Array, file?: string): Uint8Array {
  const opening = String.fromCharCode(...bytes.subarray(0, 400));
  const isRecoded = /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff|g\0|\0g|g[^\n]*\r[^\r\n])/.test(opening);
  return isRecoded ? new TextEncoder().encode(decodeText(bytes, file)) : bytes;
}

function interpret(isBinary: boolean, lines: readonly number[][]): NlHeader {
  const [[optionCount = 0, ...rest], sizes, [nonlinearRowCount], , nonlinear, flags, discrete, nonzeros] = lines;
  const [variableCount, rowCount, objectiveCount] = sizes;
  const options = rest.slice(0, optionCount);
  // Each group of variables ends at one of these indices, and has its integers last.
  const [rowsEnd, objectivesEnd, bothEnd = 0] = nonlinear;
  const [binaries, integers, inBoth = 0, inRows = 0, inObjectives = 0] = discrete;
  const lastOf = (end: number, count: number): [number, number] => [end - count, end];
  return {
    isBinary,
    options,
    boundTolerance: options[1] === WITH_BOUND_TOLERANCE ? (rest[optionCount] ?? 0) : undefined,
    variableCount,
    rowCount,
    objectiveCount,
    nonlinearRowCount,
    definedVariableCount: lines[9].slice(0, 5).reduce((total, count) => total + count),
    jacobianCount: nonzeros[0],
    gradientCount: nonzeros[1],
    wantsSuffixes: ((flags[3] ?? 0) & 1) === 1,
    integerRanges: [
      lastOf(bothEnd, inBoth),
      lastOf(rowsEnd, inRows),
      lastOf(objectivesEnd, inObjectives),
      lastOf(variableCount, binaries + integers),
    ],
    binaryRange: lastOf(variableCount - integers, binaries),
  };
}
