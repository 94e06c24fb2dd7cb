import type { Entry } from '../../../ad/differentiate.js';
import { NotApplicableError } from '../../../ad/errors.js';

const LARGEST_PICTURE = 4_000_000;

/** A matrix as lines of x for an entry and . for a zero. */
export function patternPicture(
  rowNames: readonly string[],
  width: number,
  entries: readonly Omit<Entry, 'value'>[],
): string {
  if (rowNames.length * width > LARGEST_PICTURE)
    throw new NotApplicableError('the pattern is too large to draw', 'Add --json for a list of its entries');
  const lines = rowNames.map(() => new Array<string>(width).fill('.'));
  for (const { row, column } of entries) lines[row][column] = 'x';
  const margin = rowNames.reduce((most, name) => Math.max(most, name.length), 0);
  return lines.map((line, i) => `${rowNames[i].padEnd(margin)}  ${line.join(width > 60 ? '' : ' ')}`).join('\n');
}
