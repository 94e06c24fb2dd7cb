import { InputError } from '../../../ad/errors.js';
import type { LinearProgram } from './program.js';

export interface LinearVariable {
  /** Unbounded unless given. */
  readonly lower?: number;
  readonly upper?: number;
  readonly cost?: number;
  readonly isInteger?: boolean;
}

/** Assembles a linear program piece by piece. Each `build` is a snapshot, so cuts can be added between solves. */
export class LinearProgramBuilder {
  /** The constant of the objective. */
  offset = 0;
  private readonly cost: number[] = [];
  private readonly lower: number[] = [];
  private readonly upper: number[] = [];
  private readonly isInteger: number[] = [];
  private readonly rowStart = [0];
  private readonly columns: number[] = [];
  private readonly entries: number[] = [];
  private readonly rowLower: number[] = [];
  private readonly rowUpper: number[] = [];

  /** Returns the new variable's index. */
  addVariable({ lower = -Infinity, upper = Infinity, cost = 0, isInteger = false }: LinearVariable = {}): number {
    this.lower.push(lower);
    this.upper.push(upper);
    this.isInteger.push(Number(isInteger));
    return this.cost.push(cost) - 1;
  }

  /** Adds lower <= sum_k coefficients[k] x[variables[k]] <= upper and returns its index. Repeated variables add up. */
  addRow(variables: ArrayLike<number>, coefficients: ArrayLike<number>, lower: number, upper: number): number {
    if (variables.length !== coefficients.length) {
      throw new InputError(
        `row ${this.rowLower.length} has ${variables.length} variables but ${coefficients.length} coefficients`,
        'Give one coefficient for each variable',
      );
    }
    const terms = new Map<number, number>();
    for (let k = 0; k < variables.length; k++) {
      this.requireVariable(variables[k]);
      terms.set(variables[k], (terms.get(variables[k]) ?? 0) + coefficients[k]);
    }
    for (const [variable, coefficient] of [...terms].sort((a, b) => a[0] - b[0])) {
      if (coefficient === 0) continue;
      this.columns.push(variable);
      this.entries.push(coefficient);
    }
    this.rowStart.push(this.columns.length);
    this.rowLower.push(lower);
    return this.rowUpper.push(upper) - 1;
  }

  setBounds(variable: number, lower: number, upper: number): void {
    this.requireVariable(variable);
    this.lower[variable] = lower;
    this.upper[variable] = upper;
  }

  setCost(variable: number, cost: number): void {
    this.requireVariable(variable);
    this.cost[variable] = cost;
  }

  build(): LinearProgram {
    return {
      cost: new Float64Array(this.cost),
      offset: this.offset,
      pattern: { rowStart: new Int32Array(this.rowStart), columns: new Int32Array(this.columns) },
      entries: new Float64Array(this.entries),
      lower: new Float64Array(this.lower),
      upper: new Float64Array(this.upper),
      rowLower: new Float64Array(this.rowLower),
      rowUpper: new Float64Array(this.rowUpper),
      isInteger: this.isInteger.includes(1) ? new Uint8Array(this.isInteger) : undefined,
    };
  }

  private requireVariable(variable: number): void {
    if (this.cost[variable] !== undefined) return;
    throw new InputError(`the linear program has no variable ${variable}`, 'Use an index that addVariable returned');
  }
}
