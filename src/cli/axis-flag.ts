/** The value of `--vary`. */
import { InvalidArgumentError } from 'commander';
import { LARGEST_GRID, type Axes } from '../analysis/sweep.js';
import { listFlag, numberFlag } from './flag-values.js';

const AXIS_FORMS = 'Write p=FROM:TO:COUNT, p=FROM:TO:COUNT:log, or p=1,2,5.';

function spaced([from, to, count, scale, ...rest]: string[]): number[] {
  if (count === undefined || rest.length > 0 || (scale !== undefined && scale !== 'log'))
    throw new InvalidArgumentError(AXIS_FORMS);
  const [a, b, length] = [numberFlag(from), numberFlag(to), Number(count)];
  if (!(Number.isInteger(length) && length >= 2 && length <= LARGEST_GRID))
    throw new InvalidArgumentError(`The third number counts the points, from 2 to ${LARGEST_GRID}.`);
  if (scale && !(a * b > 0)) throw new InvalidArgumentError('A logarithmic range needs two ends of one sign.');
  const at = (t: number): number => (scale ? a * (b / a) ** t : a * (1 - t) + b * t);
  // Rounded so that 0.1:0.5:5 holds 0.3, not 0.30000000000000004.
  return Array.from({ length }, (_, i) =>
    i === 0 ? a : i === length - 1 ? b : Number(at(i / (length - 1)).toPrecision(14)),
  );
}

export function axisFlag(text: string, earlier: Axes = {}): Axes {
  const [name, values, ...rest] = listFlag(text)
    .join()
    .split('=')
    .map((part) => part.trim());
  if (!name || !values || rest.length > 0) throw new InvalidArgumentError(AXIS_FORMS);
  if (Object.hasOwn(earlier, name)) throw new InvalidArgumentError(`${name} is varied twice.`);
  return { ...earlier, [name]: values.includes(':') ? spaced(values.split(':')) : listFlag(values).map(numberFlag) };
}
