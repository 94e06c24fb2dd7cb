/** Inside [ ] and { }, YAML splits at every comma: also at that of `min(a, b)`, and at a decimal comma. */

/** An unquoted entry of a flow collection. */
export interface Piece {
  readonly start: number;
  readonly end: number;
}

/** How many more "(" than ")" the text has. */
export function openBrackets(text: string): number {
  let open = 0;
  for (const sign of text) open += sign === '(' ? 1 : sign === ')' ? -1 : 0;
  return open;
}

const ENDS_IN_INTEGER = /(?<![\p{L}\d_.]|\d[eE][-+])\d+$/u;
const STARTS_WITH_INTEGER = /^\d+(?![\d.])/;
const WHOLE_NUMBER = /^[-+]?\d+$/;

/** The number as typed, if the two pieces read as its halves around a comma. */
export function splitDecimal(source: string, left: Piece, right: Piece): string | undefined {
  if (right.start !== left.end + 1) return undefined;
  const whole = ENDS_IN_INTEGER.exec(source.slice(left.start, left.end));
  const fraction = STARTS_WITH_INTEGER.exec(source.slice(right.start, right.end));
  return whole && fraction ? `${whole[0]},${fraction[0]}` : undefined;
}

/**
 * The first decimal comma in a list, and where it stands. `[1,2,3]` is three numbers, as in compact JSON; a comma
 * between digits is suspect when another has a space or a line end beside it, or next to a leading zero or inside a formula.
 */
export function findDecimalComma(
  source: string,
  pieces: readonly Piece[],
): { typed: string; offset: number } | undefined {
  const isSpaced = pieces.some((piece, i) => i > 0 && /^(,\s|\s+,)/.test(source.slice(pieces[i - 1].end, piece.start)));
  for (let i = 1; i < pieces.length; i++) {
    const [left, right] = [pieces[i - 1], pieces[i]];
    const typed = splitDecimal(source, left, right);
    if (typed === undefined) continue;
    const arePlain =
      WHOLE_NUMBER.test(source.slice(left.start, left.end)) &&
      Number.isFinite(Number(source.slice(right.start, right.end)));
    if (isSpaced || /,0\d/.test(typed) || !arePlain) return { typed, offset: left.end };
  }
  return undefined;
}
