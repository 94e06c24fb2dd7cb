import { InputError } from '../../../ad/errors.js';
import { checkNonnegative } from '../../../ad/option-checks.js';
import { checkLength } from '../../linalg/arrays.js';
import { LinearProgramBuilder } from './builder.js';
import type { LinearOptions, LinearProgram } from './program.js';

/** Refuses a malformed program, and returns a sound one with each row's entries sorted, merged and not zero. */
export function validated(program: LinearProgram): LinearProgram {
  checkShape(program);
  checkNumbers(program);
  return hasTidyRows(program) ? program : withTidyRows(program);
}

export function checkOptions({ timeLimit = 0, gap }: LinearOptions): void {
  if (!(timeLimit >= 0)) throw new InputError(`the time limit is ${timeLimit}`, 'Give 0 or more seconds');
  checkNonnegative('the gap', gap);
}

function checkShape(program: LinearProgram): void {
  const { rowStart, columns } = program.pattern;
  const variables = program.cost.length;
  const rows = program.rowLower.length;
  checkLength('lower of the linear program', program.lower, variables);
  checkLength('upper of the linear program', program.upper, variables);
  if (program.isInteger) checkLength('isInteger of the linear program', program.isInteger, variables);
  checkLength('rowUpper of the linear program', program.rowUpper, rows);
  checkLength('pattern.rowStart of the linear program', rowStart, rows + 1);
  if (rowStart[0] !== 0 || rowStart.some((start, i) => i > 0 && start < rowStart[i - 1])) {
    throw new InputError('the row starts of the linear program do not rise from 0', 'Give compressed sparse rows');
  }
  checkLength('pattern.columns of the linear program', columns, rowStart[rows]);
  checkLength('entries of the linear program', program.entries, rowStart[rows]);
}

function checkNumbers({ cost, offset, pattern, entries, lower, upper, rowLower, rowUpper }: LinearProgram): void {
  if (!Number.isFinite(offset)) refuse('the offset', offset);
  for (let j = 0; j < cost.length; j++) {
    if (!Number.isFinite(cost[j])) refuse(`the cost of variable ${j}`, cost[j]);
    checkBounds('variable', j, lower[j], upper[j]);
  }
  for (let i = 0; i < rowLower.length; i++) {
    checkBounds('row', i, rowLower[i], rowUpper[i]);
    for (let p = pattern.rowStart[i]; p < pattern.rowStart[i + 1]; p++) {
      const j = pattern.columns[p];
      if (!Number.isFinite(entries[p])) refuse(`the coefficient of variable ${j} in row ${i}`, entries[p]);
      if (j >= 0 && j < cost.length) continue;
      throw new InputError(
        `row ${i} of the linear program uses variable ${j}`,
        `Use indices from 0 to below ${cost.length}`,
      );
    }
  }
}

function checkBounds(kind: string, index: number, lower: number, upper: number): void {
  if (!(lower < Infinity)) refuse(`the lower bound of ${kind} ${index}`, lower);
  if (!(upper > -Infinity)) refuse(`the upper bound of ${kind} ${index}`, upper);
}

function refuse(what: string, value: number): never {
  throw new InputError(
    `${what} of the linear program is ${value}`,
    'Give a finite number, and look for a division by zero or an overflow where it was computed',
  );
}

function hasTidyRows({ pattern: { rowStart, columns }, entries }: LinearProgram): boolean {
  for (let i = 0; i < rowStart.length - 1; i++) {
    for (let p = rowStart[i] + 1; p < rowStart[i + 1]; p++) if (columns[p] <= columns[p - 1]) return false;
  }
  return !entries.includes(0);
}

function withTidyRows(program: LinearProgram): LinearProgram {
  const { rowStart, columns } = program.pattern;
  const builder = new LinearProgramBuilder();
  program.cost.forEach(() => builder.addVariable());
  for (let i = 0; i < rowStart.length - 1; i++) {
    const [start, end] = [rowStart[i], rowStart[i + 1]];
    builder.addRow(columns.subarray(start, end), program.entries.subarray(start, end), 0, 0);
  }
  const { pattern, entries } = builder.build();
  return { ...program, pattern, entries };
}
