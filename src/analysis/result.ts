import type { Expr } from '../../ad/graph.js';
import type { FormulationName } from '../../formulations/formulation.js';
import type { ModelSize } from '../../formulations/model/parts.js';
import type { Progress } from '../solvers/budget.js';
import type { Status } from '../solvers/status.js';

/** What one route made of a model, after the check against the model as the user wrote it. */
export interface RouteResult {
  readonly formulation: FormulationName;
  readonly solver: string;
  readonly status: Status;
  /** Why there is no answer, or why no more is claimed. */
  readonly reason?: string;
  /** At the returned point. Null without an objective, or without a feasible point. */
  readonly objective: number | null;
  /** The proved bound on the other side of the objective. */
  readonly bound: number | null;
  /** The objective of the formulation's continuous relaxation. */
  readonly relaxation: number | null;
  /** The best point found; empty when there is none. */
  readonly variables: Readonly<Record<string, number>>;
  readonly expressions: Readonly<Record<string, number>>;
  /** The term that holds in each disjunction that applies. */
  readonly terms: Readonly<Record<string, string>>;
  /** For L = f + u'g + v'h, where f is negated for a maximum, h = lhs - rhs, g <= 0 and u >= 0. */
  readonly multipliers: Readonly<Record<string, number>>;
  /** Those of active bounds, as `variable.lower` or `variable.upper`. */
  readonly boundMultipliers: Readonly<Record<string, number>>;
  /** The largest violation in the user's model. */
  readonly violation: number | null;
  readonly iterations: number;
  readonly nodes: number | null;
  readonly seconds: number;
  /** Of the model that the solver was given. */
  readonly size: ModelSize | null;
  /** The solver's progress, thinned out when it is long. Not part of the JSON. */
  readonly history: readonly Progress[];
  /** The value of a variable, a term or any expression at the returned point. */
  value(item: Expr | string): number;
}

/** The result's data, as `--json` prints it. */
export function resultData<T extends RouteResult>({ history, value, ...data }: T): Omit<T, 'history' | 'value'> {
  return data;
}
