import type { Formulation, Reformulation } from '../../formulations/formulation.js';
import type { Selection } from '../../formulations/model/types.js';
import type { Budget } from './budget.js';
import type { LinearBackendName } from './linear/program.js';
import type { Status } from './status.js';

export interface SolverOptions {
  /** The back-end for LP and MILP subproblems. By default GLPK, then HiGHS for a hard MILP. */
  readonly lp?: LinearBackendName;
  /** A search ends when objective and bound differ by at most this, relative to max(1, |objective|). */
  readonly gap?: number;
  /** The convergence tolerance of local solvers. */
  readonly tolerance?: number;
  readonly maxIterations?: number;
}

/** By name, for L = f + u'g + v'h: f is negated for a maximum, h = lhs - rhs, g <= 0 and u >= 0. */
export interface Multipliers {
  /** A range has `name.lower` and `name.upper`. */
  readonly constraints: Readonly<Record<string, number>>;
  /** `variable.lower` or `variable.upper`, for active bounds only. */
  readonly bounds: Readonly<Record<string, number>>;
}

/** What a solver found. It becomes a result only after the check against the user's model. */
export interface Outcome {
  readonly status: Status;
  /** The best point, starting with the user's variables. */
  readonly x?: Float64Array;
  /** The terms at x. Without them, x must be a whole point of the reformulation, which is then asked. */
  readonly terms?: Selection;
  /** The proved bound, and the value of the root relaxation, both in the sense of the objective as written. */
  readonly bound?: number;
  readonly relaxation?: number;
  /** Those of the user's constraints, with the terms and integers held. */
  readonly multipliers?: Multipliers;
  readonly iterations: number;
  readonly nodes?: number;
  /** Why there is no answer, or why less is claimed than might be. */
  readonly reason?: string;
}

export interface Solver<Problem extends Reformulation = Reformulation> {
  readonly name: string;
  /** The solver to which this one leaves every problem that it takes, so that `compare` need not run both. */
  readonly handsOverTo?: string;
  /** Throws NotApplicableError, with the cause, for a problem outside its class. */
  run(problem: Problem, options: SolverOptions, budget: Budget): Promise<Outcome>;
}

/** One row of `compare`. */
export interface Route {
  readonly formulation: Formulation;
  readonly solver: Solver;
}

/** Pairs a formulation with solvers that take what it makes. */
export function routesOf<Problem extends Reformulation>(
  formulation: Formulation<Problem>,
  solvers: readonly Solver<Problem>[],
): Route[] {
  return solvers.map((solver) => ({ formulation, solver }));
}
