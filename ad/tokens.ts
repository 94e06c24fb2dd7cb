import { InputError, type Origin } from './errors.js';

export interface Token {
  /** A `slot` is a place where a tagged template has a value. */
  readonly kind: 'number' | 'name' | 'sign' | 'slot' | 'end';
  readonly text: string;
  readonly offset: number;
}

/** Maps an offset in the parsed text to a place in the user's file. */
export type Locator = (offset: number) => Origin | undefined;

/** Stands for a template's value in the joined text. It is a private-use character, so no user types it. */
export const SLOT = '\uE000';
/** Dots join a submodel or a disjunction to what is in it. */
export const NAME_PATTERN = /[\p{L}_][\p{L}\p{M}\d_]*(?:\.[\p{L}\p{M}\d_]+)*/u;
export const DEEPEST_NESTING = 500;

const TOKEN = new RegExp(
  String.raw`[\s\u200B]*(?:((?:\d+\.?\d*|\.\d+)(?:[eE][-+−]?\d+)?)|` +
    String.raw`(${NAME_PATTERN.source})|(\*\*|[<>=!]=|=[<>]|[^\s\u200B])|$)`,
  'uy',
);

const DECIMAL_COMMA = /(?<=(?<![\p{L}\p{M}\d_.])\d+),\d+(?![\d.])/uy;

/** Other spellings of the signs, as pasted from papers and word processors. */
// prettier-ignore
const SPELLINGS: Readonly<Record<string, string>> = {
  '**': '^', '==': '=', '−': '-', '–': '-', '‐': '-', '‑': '-', '×': '*', '·': '*', '⋅': '*', '∗': '*', '÷': '/', '∕': '/',
  '≤': '<=', '⩽': '<=', '≦': '<=', '≥': '>=', '⩾': '>=', '≧': '>=',
};

/** A cursor over the tokens of one text, for recursive-descent parsers. */
export class TokenStream {
  current: Token;
  private position = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly locate?: Locator,
  ) {
    this.current = this.scan();
  }

  private scan(): Token {
    TOKEN.lastIndex = this.position;
    const [, number, name, sign] = TOKEN.exec(this.text) ?? [];
    this.position = TOKEN.lastIndex;
    const offset = this.position - (number ?? name ?? sign ?? '').length;
    if (number !== undefined) return { kind: 'number', text: number.replace('−', '-'), offset };
    if (name !== undefined) return { kind: 'name', text: name.normalize(), offset };
    if (sign === undefined) return { kind: 'end', text: '', offset };
    return { kind: sign === SLOT ? 'slot' : 'sign', text: SPELLINGS[sign] ?? sign, offset };
  }

  next(): Token {
    const token = this.current;
    this.current = this.scan();
    return token;
  }

  /** Takes the current token if it is one of these. */
  accept(...texts: string[]): Token | undefined {
    return texts.includes(this.current.text) ? this.next() : undefined;
  }

  /** The first of these commas that stands between two numbers as a decimal comma does, if another has a space. */
  decimalCommaAmong(commas: readonly Token[]): Token | undefined {
    const { text } = this;
    if (!commas.some(({ offset }) => /\s/.test(text.charAt(offset + 1)))) return undefined;
    return commas.find(({ offset }) => ((DECIMAL_COMMA.lastIndex = offset), DECIMAL_COMMA.test(text)));
  }

  /** Runs a parser one level deeper. */
  nested<T>(parse: () => T): T {
    if (++this.depth > DEEPEST_NESTING) {
      throw this.error(`nesting is deeper than ${DEEPEST_NESTING} levels`, 'Give the inner parts names of their own');
    }
    const result = parse();
    this.depth--;
    return result;
  }

  /** What the current token is, for a message. */
  get found(): string {
    const { kind, text } = this.current;
    return kind === 'end' ? 'the end' : kind === 'slot' ? 'a template value' : `"${text}"`;
  }

  error(reason: string, remedy: string, { offset }: Token = this.current): InputError {
    const [from, to] = [Math.max(0, offset - 40), offset + 30];
    const excerpt = this.text.slice(from, to).replaceAll(SLOT, '${…}').replace(/\s+/g, ' ').trim();
    const quoted = `${from > 0 ? '…' : ''}${excerpt}${to < this.text.length ? '…' : ''}`;
    return new InputError(`${reason} in "${quoted}"`, remedy, this.locate?.(offset));
  }
}
