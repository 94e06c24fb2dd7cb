import { distance } from 'fastest-levenshtein';

/** A place in a user's file. Lines and columns count from 1. */
export interface Origin {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

/** The base of every error that symopt raises on purpose: where, cause and remedy. */
export class SymoptError extends Error {
  override readonly name: string = 'SymoptError';

  constructor(
    readonly reason: string,
    readonly remedy: string,
    readonly origin?: Origin,
  ) {
    const place = [origin?.file, origin?.line, origin?.line && origin.column].filter(Boolean).join(':');
    super(`${place && `${place}: `}${reason}. ${remedy}.`);
  }
}

/** Something that the user wrote or passed is wrong. The command line exits with code 2. */
export class InputError extends SymoptError {
  override readonly name: string = 'InputError';
}

/** The input is valid, but the chosen method cannot take it. `compare` turns this into a `not-applicable` row. */
export class NotApplicableError extends SymoptError {
  override readonly name: string = 'NotApplicableError';
}

/** A value that a JavaScript caller passed, for a message. The text "2" must not read as the number. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') return `the text "${value}"`;
  if (value instanceof Promise) return 'a promise that was not awaited';
  return Array.isArray(value) ? 'a list' : Object(value) === value ? 'an object' : String(value);
}

/** Up to `count` candidates that `word` may be a misspelling of, nearest first. */
export function nearestNames(word: string, candidates: Iterable<string>, count = 1): string[] {
  const allowed = Math.max(1, Math.floor(word.length / 2.5));
  return Array.from(candidates, (name) => ({ name, edits: editsBetween(word.toLowerCase(), name.toLowerCase()) }))
    .filter(({ edits }) => edits <= allowed)
    .sort((a, b) => a.edits - b.edits)
    .slice(0, count)
    .map(({ name }) => name);
}

/** Levenshtein distance, except that the same letters in another order count as one slip. */
function editsBetween(a: string, b: string): number {
  const edits = distance(a, b);
  return edits === 2 && [...a].sort().join('') === [...b].sort().join('') ? 1 : edits;
}

/** A remedy for an unknown name: the nearest candidate, or else `otherwise`, by default the list of them. */
export function suggest(word: string, candidates: Iterable<string>, otherwise?: string): string {
  const names = [...candidates];
  const [nearest] = nearestNames(word, names);
  if (nearest !== undefined) return `Write "${nearest}" if that is what you meant`;
  if (otherwise !== undefined) return otherwise;
  if (names.length === 0) return 'There are none to choose from';
  return `Choose from ${names.slice(0, 20).join(', ')}${names.length > 20 ? ` and ${names.length - 20} more` : ''}`;
}
