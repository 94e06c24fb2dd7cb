import type { Path, SourceDocument } from '../yaml/document.js';

const COMPARISON = /[=≤≥]/;

/** Whether unquoted text has a relation, and on a later line a dash with another. */
function hasSecondEntry(text: string): boolean {
  const [first, ...later] = text.split(/\n *-/);
  return !/^["'|>]/.test(text) && COMPARISON.test(first) && later.some((line) => COMPARISON.test(line));
}

/** A list's dash that is out of line, or has no space after it, would pass for a minus sign in the relation at `path`. */
export function checkDashes(document: SourceDocument, path: Path): void {
  const { text, isBelowKey } = document.typedAt(path);
  const isInPlaceOfList = isBelowKey && (path.at(-1) === 'constraints' || path.at(-1) === 'when');
  if (!(isInPlaceOfList && text.startsWith('-')) && !hasSecondEntry(text)) return;
  throw document.error(
    path,
    'a dash here may start an entry of a list, or be a minus sign',
    'Line up the dashes of a list and put a space after each, or put quotes around the relation',
  );
}
