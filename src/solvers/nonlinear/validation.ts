import { InputError } from '../../../ad/errors.js';
import { checkPositive } from '../../../ad/option-checks.js';
import { clampToBox } from '../../linalg/vectors.js';
import type { Layout } from './barrier/layout.js';
import { INFINITE_BOUND, type NonlinearOptions, type NonlinearProgram } from './program.js';

/** Throws unless the sizes agree and the numbers are numbers. */
export function validate(
  program: NonlinearProgram,
  { tolerance, maxIterations = 0, warmStart }: NonlinearOptions,
): void {
  checkPositive('the tolerance', tolerance);
  if (!(maxIterations >= 0)) throw new InputError(`the iteration limit is ${maxIterations}`, 'Give zero or more');
  const { variableCount, rowCount } = program.functions;
  const isNumber = (value: number): boolean => !Number.isNaN(value);
  checkVector('lower bounds', program.lower, variableCount, isNumber);
  checkVector('upper bounds', program.upper, variableCount, isNumber);
  checkVector('lower bounds of the rows', program.rowLower, rowCount - 1, isNumber);
  checkVector('upper bounds of the rows', program.rowUpper, rowCount - 1, isNumber);
  checkVector('start values', program.start, variableCount, Number.isFinite);
  if (!warmStart) return;
  checkVector('values of the warm start', warmStart.x, variableCount, Number.isFinite);
  checkVector('row multipliers of the warm start', warmStart.rowMultipliers, rowCount - 1, () => true);
  checkVector('bound multipliers of the warm start', warmStart.boundMultipliers, variableCount, () => true);
}

function checkVector(name: string, vector: Float64Array, length: number, isValid: (value: number) => boolean): void {
  if (vector.length !== length) throw new InputError(`there are ${vector.length} ${name}`, `Give ${length}`);
  const index = vector.findIndex((value) => !isValid(value));
  if (index >= 0) throw new InputError(`entry ${index + 1} of the ${name} is ${vector[index]}`, 'Give a number');
}

/** Why no search is needed to see that the program has no feasible point, if that is so. */
export function findContradiction(program: NonlinearProgram, layout: Layout, tolerance: number): string | undefined {
  const { functions, lower, upper, rowLower, rowUpper } = program;
  const isEmpty = (low: number, high: number): boolean => low > high || low === Infinity || high === -Infinity;
  const variable = lower.findIndex((low, j) => isEmpty(low, upper[j]));
  if (variable >= 0) return `the bounds of variable ${variable + 1} cross`;
  const row = rowLower.findIndex((low, i) => isEmpty(low, rowUpper[i]));
  if (row >= 0) return `the bounds of constraint ${row + 1} cross`;
  if (!layout.isIgnoredRow.includes(1)) return undefined;

  const values = new Float64Array(functions.rowCount);
  functions.values(clampToBox(program.start, program), values);
  const constant = layout.isIgnoredRow.findIndex((isIgnored, i) => {
    if (!isIgnored || (rowLower[i] <= -INFINITE_BOUND && rowUpper[i] >= INFINITE_BOUND)) return false;
    return !(values[i] >= rowLower[i] - tolerance && values[i] <= rowUpper[i] + tolerance);
  });
  return constant < 0 ? undefined : `constraint ${constant + 1} does not hold, and all its variables are fixed`;
}
