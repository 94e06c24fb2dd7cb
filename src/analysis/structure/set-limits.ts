/** Limits on how many variables of a group a consistent set has, as the rows of a 0/1 program. */
import type { Budget } from '../../solvers/budget.js';
import { loadLinearBackend } from '../../solvers/linear/backend.js';
import { LinearProgramBuilder } from '../../solvers/linear/builder.js';
import type { Assignment } from './assignment.js';
import { irregularBlocks } from './blocks.js';
import type { Equation } from './system.js';

/** Any point within the limits will do. The objective only keeps what was right in the last guess. */
const GAP = 0.5;
/** Circuits overlap, so a round takes only as many as have this many times the alternative's size together. */
const CIRCUIT_ALLOWANCE = 50;

export class SetLimits {
  private readonly program = new LinearProgramBuilder();
  private readonly columnOf = new Map<number, number>();

  constructor(eligible: Iterable<number>) {
    for (const j of eligible) this.columnOf.set(j, this.program.addVariable({ lower: 0, upper: 1, isInteger: true }));
  }

  /**
   * `assignment` is an alternative that a guess left over- or under-specified, and `isFixed` is without the guess.
   * Equations must keep as many variables as they are, and variables may not outnumber their equations.
   */
  learnFrom(assignment: Assignment, isFixed: Uint8Array): void {
    const leaveEnough = (equations: readonly Equation[], isExact = false): void => {
      const free = new Set(equations.flatMap(({ variables }) => variables.filter((j) => !isFixed[j])));
      const spare = free.size - equations.length;
      this.limit(free, isExact ? spare : 0, spare);
    };
    leaveEnough(assignment.equations, true);
    for (const { equations } of irregularBlocks(assignment, 'over')) leaveEnough(equations);
    for (const { equations, variables } of irregularBlocks(assignment, 'under'))
      this.limit(variables, variables.length - equations.length, Infinity);

    const allowance = CIRCUIT_ALLOWANCE * (assignment.equations.length + assignment.variables.length);
    for (const equations of assignment.equationCircuits(allowance)) leaveEnough(equations);
    for (const variables of assignment.variableCircuits(allowance)) this.limit(variables, 1, Infinity);
  }

  async guessNear(previous: readonly number[], budget: Budget): Promise<number[] | 'none' | 'undecided'> {
    const wasChosen = new Set(previous);
    for (const [j, column] of this.columnOf) this.program.setCost(column, wasChosen.has(j) ? -1 : 1);
    const backend = await loadLinearBackend('highs');
    const { status, x } = backend.solve(this.program.build(), { timeLimit: budget.secondsLeft, gap: GAP });
    if (!x) return status === 'infeasible' ? 'none' : 'undecided';
    return [...this.columnOf].filter(([, column]) => x[column] === 1).map(([j]) => j);
  }

  private limit(variables: Iterable<number>, fewest: number, most: number): void {
    const columns = [...variables].flatMap((j) => this.columnOf.get(j) ?? []);
    this.program.addRow(columns, new Array<number>(columns.length).fill(1), fewest, most);
  }
}
