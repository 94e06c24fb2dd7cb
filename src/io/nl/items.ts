/** The items of a .nl file after its header, which are the same in the text and the binary form. */
import { InputError } from '../../../ad/errors.js';

export const WRITE_AGAIN = 'Write the file again from its model';

export interface Items {
  /** Whether only blanks and comments are left. */
  atEnd(): boolean;
  /** The letter that opens a segment or an expression node, or the digit that opens a bound. */
  key(): string;
  integer(): number;
  /** An integer that takes two bytes in a binary file. */
  short(): number;
  real(): number;
  name(): string;
  /** An error at the current place. */
  error(reason: string, remedy?: string): InputError;
}

const CUT_OFF = 'the file ends in the middle of a segment';
const [NEWLINE, SPACE, HASH, ZERO] = ['\n', ' ', '#', '0'].map((character) => character.charCodeAt(0));
const INTEGER = /^[-+]?\d+$/;
const REAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const INFINITY = /^[-+]?inf(inity)?$/i;
const LONGEST_EXACT_DIGITS = 15;

export class TextItems implements Items {
  private readonly text: string;
  private at = 0;

  /** `bytes` begin on the given line of the file. */
  constructor(
    bytes: Uint8Array,
    private line: number,
    private readonly file?: string,
  ) {
    this.text = new TextDecoder().decode(bytes);
  }

  atEnd(): boolean {
    const { text } = this;
    for (let inComment = false; this.at < text.length; this.at++) {
      const code = text.charCodeAt(this.at);
      if (code === NEWLINE) this.line++;
      inComment = code === HASH || (inComment && code !== NEWLINE);
      if (code > SPACE && !inComment) return false;
    }
    return true;
  }

  key(): string {
    if (this.atEnd()) throw this.error(CUT_OFF);
    return this.text[this.at++];
  }

  integer(): number {
    const digits = this.digits();
    if (digits !== undefined) return digits;
    const word = this.name();
    if (!INTEGER.test(word)) throw this.error(`expected an integer, but found "${word.slice(0, 30)}"`);
    return Number(word);
  }

  short(): number {
    return this.integer();
  }

  real(): number {
    const digits = this.digits();
    if (digits !== undefined) return digits;
    const word = this.name();
    if (REAL.test(word)) return Number(word);
    if (INFINITY.test(word)) return word.startsWith('-') ? -Infinity : Infinity;
    throw this.error(`expected a number, but found "${word.slice(0, 30)}"`);
  }

  name(): string {
    if (this.atEnd()) throw this.error(CUT_OFF);
    const start = this.at;
    while (!this.endsWord(this.at)) this.at++;
    // Nothing else tells "1.25" from a "1.2" that lost its end.
    if (this.at === this.text.length) {
      throw this.error('the last line has no end, so the file may be cut off', `${WRITE_AGAIN}, or end the line`);
    }
    return this.text.slice(start, this.at);
  }

  error(reason: string, remedy = WRITE_AGAIN): InputError {
    return new InputError(reason, remedy, { file: this.file, line: this.line });
  }

  private endsWord(at: number): boolean {
    const code = this.text.charCodeAt(at);
    return !(code > SPACE) || code === HASH;
  }

  /** Reads the next word if it is digits alone, as most are, without making a string of it. */
  private digits(): number | undefined {
    if (this.atEnd()) return undefined;
    let [value, at] = [0, this.at];
    for (let digit; (digit = this.text.charCodeAt(at) - ZERO) >= 0 && digit <= 9; at++) value = 10 * value + digit;
    if (!this.endsWord(at) || at === this.text.length || at - this.at > LONGEST_EXACT_DIGITS) return undefined;
    this.at = at;
    return value;
  }
}

export class BinaryItems implements Items {
  private readonly view: DataView;

  constructor(
    private readonly bytes: Uint8Array,
    private at: number,
    private readonly isLittleEndian: boolean,
    private readonly file?: string,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  atEnd(): boolean {
    return this.at >= this.bytes.length;
  }

  key(): string {
    return String.fromCharCode(this.bytes[this.take(1)]);
  }

  integer(): number {
    return this.view.getInt32(this.take(4), this.isLittleEndian);
  }

  short(): number {
    return this.view.getInt16(this.take(2), this.isLittleEndian);
  }

  real(): number {
    const value = this.view.getFloat64(this.take(8), this.isLittleEndian);
    if (Number.isNaN(value)) throw this.error('expected a number, but found NaN');
    return value;
  }

  name(): string {
    const start = this.take(this.integer() >>> 0);
    return new TextDecoder().decode(this.bytes.subarray(start, this.at));
  }

  error(reason: string, remedy = WRITE_AGAIN): InputError {
    return new InputError(`${reason} (at byte ${this.at})`, remedy, { file: this.file });
  }

  /** Moves past `length` bytes and returns where they begin. */
  private take(length: number): number {
    if (this.at + length > this.bytes.length) throw this.error(CUT_OFF);
    this.at += length;
    return this.at - length;
  }
}

/** Reads an integer that must be at least 0 and less than `limit`. */
export function readIndex(items: Items, what: string, limit: number): number {
  const index = items.integer();
  if (index < 0 || index >= limit) throw items.error(`${what} ${index} is out of range: the header declares ${limit}`);
  return index;
}

export function readCount(items: Items, least = 0): number {
  const count = items.integer();
  if (count < least) throw items.error(`a list is said to have ${count} entries`);
  return count;
}

export function readFinite(items: Items): number {
  const value = items.real();
  if (!Number.isFinite(value)) throw items.error(`expected a finite number, but found ${value}`);
  return value;
}
