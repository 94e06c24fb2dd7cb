import { InputError, suggest } from '../../ad/errors.js';
import type { RouteOptions } from './run-route.js';

const LINEAR_BACKENDS = ['glpk', 'highs'];
const SHARED_KEYS = [
  'timeLimit',
  'signal',
  'onProgress',
  'tighten',
  'perConstraintM',
  'lp',
  'gap',
  'tolerance',
  'maxIterations',
];

export function checkCount(name: string, value: number | undefined): void {
  if (value === undefined || (Number.isInteger(value) && value >= 0)) return;
  throw new InputError(`${name} is ${value}`, 'Give a whole number that is not negative');
}

/** Refuses settings of `solve` or `compare` that are unknown or out of range. */
export function checkRouteOptions(options: RouteOptions, ownKeys: readonly string[]): void {
  const known = [...ownKeys, ...SHARED_KEYS];
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new InputError(`there is no option "${unknown}"`, suggest(unknown, known));
  const { lp = 'glpk', gap = 0, tolerance = 1 } = options;
  if (!LINEAR_BACKENDS.includes(lp))
    throw new InputError(`there is no LP back-end "${lp}"`, suggest(lp, LINEAR_BACKENDS));
  if (!(gap >= 0 && gap < Infinity)) throw new InputError(`the gap is ${gap}`, 'Give a number that is not negative');
  if (!(tolerance > 0 && tolerance < Infinity))
    throw new InputError(`the tolerance is ${tolerance}`, 'Give a positive number');
  checkCount('the iteration limit', options.maxIterations);
}
