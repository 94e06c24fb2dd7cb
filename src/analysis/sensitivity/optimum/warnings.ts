/** The assumptions that an optimum fails, in the user's names. */
import { listNames } from '../../../report/format.js';
import { conditionNames, variableNames } from '../names.js';
import type { ParametricProgram } from '../program/program.js';
import { membersOf } from '../vectors.js';
import type { Optimum } from './regularity.js';

export function regularityWarnings(optimum: Optimum): string[] {
  const { program } = optimum.system;
  const named = (indices: readonly number[]): string => listNames(conditionNames(program, indices));
  const boundaries = membersOf(optimum.isTight).filter(
    (i) => program.held.boundaries.has(program.conditions[i].name) && program.hasMovable(i),
  );
  const warnings: string[] = [];
  if (optimum.dependent.length > 0) {
    const outcome = program.model.objective ? ', so their multipliers are not unique' : '';
    warnings.push(`the active gradients of ${named(optimum.dependent)} are linearly dependent${outcome}`);
  }
  if (optimum.weak.length > 0) {
    warnings.push(
      `weakly active (tight, with a multiplier of 0): ${named(optimum.weak)}; derivatives may be one-sided`,
    );
  }
  if (boundaries.length > 0) {
    warnings.push(`the solution lies on the boundary ${named(boundaries)}; the derivatives hold for this side of it`);
  }
  return optimum.secondOrder === 'holds' ? warnings : [...warnings, secondOrderWarning(optimum)];
}

export function secondOrderWarning(optimum: Optimum): string {
  const outcome = optimum.secondOrder === 'flat' ? 'these variables have no derivatives' : 'no derivatives are given';
  return `${secondOrderFault(optimum)}, so ${outcome}`;
}

export function secondOrderFault({ system, secondOrder, undetermined, isTight }: Optimum): string {
  const { program } = system;
  if (secondOrder === 'negative') {
    const held = membersOf(system.working).filter((i) => program.hasMovable(i));
    const where = held.length > 0 ? ` along ${listNames(conditionNames(program, held))}` : '';
    return `the second-order condition fails: the Lagrangian curves downward${where}`;
  }
  const fault = program.model.objective
    ? 'the second-order condition fails: the optimum is flat or not unique'
    : 'the equations are under-determined or singular';
  const where = undetermined.length > 0 ? ` in ${listNames(variableNames(program, undetermined))}` : ' at this point';
  const holders = conditionsHolding(program, undetermined, isTight);
  return `${fault}${where}${holders.length > 0 ? ` (see ${listNames(conditionNames(program, holders))})` : ''}`;
}

function conditionsHolding(program: ParametricProgram, variables: readonly number[], isTight: Uint8Array): number[] {
  const { rowStart, columns } = program.jacobianPattern;
  const wanted = new Set(variables);
  return membersOf(isTight).filter((i) => columns.subarray(rowStart[i], rowStart[i + 1]).some((j) => wanted.has(j)));
}
