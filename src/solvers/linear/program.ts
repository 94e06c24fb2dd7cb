import type { SparsePattern } from '../../../ad/compile/functions.js';
import { checkChoice } from '../../../ad/option-checks.js';
import type { Status } from '../status.js';

/**
 * Minimize cost'x + offset subject to rowLower <= A x <= rowUpper and lower <= x <= upper.
 * Bounds may be infinite; equal ones make an equation or fix a variable.
 */
export interface LinearProgram {
  readonly cost: Float64Array;
  readonly offset: number;
  /** The pattern of A. */
  readonly pattern: SparsePattern;
  readonly entries: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  /** 1 for each integer variable. Left out for an LP. */
  readonly isInteger?: Uint8Array;
}

export interface LinearResult {
  readonly status: Extract<Status, 'optimal' | 'infeasible' | 'unbounded' | 'limit' | 'failed'>;
  /** The best point found, checked against the program. */
  readonly x?: Float64Array;
  /** At x; Infinity where there is none. */
  readonly objective: number;
  /** No feasible point is below it; -Infinity where nothing is known. */
  readonly bound: number;
  /** For an optimal LP, y and z with cost + A' y + z = 0: positive at an upper bound, negative at a lower one. */
  readonly rowMultipliers?: Float64Array;
  readonly boundMultipliers?: Float64Array;
  /** Simplex iterations and tree nodes, where the back-end reports them. */
  readonly iterations?: number;
  readonly nodes?: number;
  readonly reason?: string;
}

export interface LinearOptions {
  /** Seconds. */
  readonly timeLimit?: number;
  /** Ends the solve as the time limit does. It is asked between a library's calls, and during its tree search. */
  readonly shouldStop?: () => boolean;
  /** The relative gap at which a mixed-integer search may stop. */
  readonly gap?: number;
}

export const LINEAR_BACKENDS = ['glpk', 'highs'] as const;
export type LinearBackendName = (typeof LINEAR_BACKENDS)[number];

export function checkLinearBackend(name: string | undefined): void {
  checkChoice('LP back-end', name, LINEAR_BACKENDS);
}

export interface LinearBackend {
  readonly name: LinearBackendName;
  solve(program: LinearProgram, options?: LinearOptions): LinearResult;
}
