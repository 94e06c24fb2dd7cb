import type { Model } from '../../../formulations/model/model.js';
import type { Status } from '../../solvers/status.js';
import type { SolveOptions, SolveResult } from '../solve.js';

export type ByName = Readonly<Record<string, number>>;
/** `{parameter: {name: derivative}}`. A derivative that does not exist is NaN, which JSON writes as null. */
export type ByParameter = Readonly<Record<string, ByName>>;

/** A result of `solve` will do. */
export interface GivenSolution {
  /** Every variable that is not fixed. */
  readonly variables: ByName;
  readonly terms?: Readonly<Record<string, string>>;
  /** They only speed up the choice of the active set. */
  readonly multipliers?: ByName;
  readonly boundMultipliers?: ByName;
}

export interface SensitivityOptions extends SolveOptions {
  /** Analyse this point, and do not solve. It must be a local solution. */
  readonly solution?: GivenSolution;
  /** The parameters to differentiate by; all by default. */
  readonly parameters?: readonly string[];
  /** The independent variables of the reduced Hessian; automatic by default. */
  readonly decisions?: readonly string[];
  /** New values of parameters, at which to predict the solution. */
  readonly predict?: ByName;
  /** Another model with the same variables, whose solution is to be predicted. */
  readonly to?: Model;
  /** How the step to another model chooses its active set. The default is `qp`. */
  readonly selection?: 'qp' | 'mixed-integer';
  /** Solve again, and put the true solution beside the predicted one. */
  readonly check?: boolean;
}

/** Derivatives with respect to one parameter as it falls (left) or rises (right). */
export interface OneSidedDerivatives {
  readonly variables: ByName;
  readonly expressions: ByName;
  readonly multipliers: ByName;
  readonly objective: number | null;
}

/** Where the derivatives stop to describe the solution, as one parameter moves. */
export interface ParameterLimit {
  readonly value: number;
  /** The constraint or bound. */
  readonly name: string | null;
  /**
   * It becomes active or inactive, or it is the boundary of a term or a complement. At `singular` there is no name:
   * the solution turns back, or leaves the domain of a function.
   */
  readonly event: 'active' | 'inactive' | 'boundary' | 'singular';
  /** False for an estimate. */
  readonly isExact: boolean;
}

/** Null where the derivatives lead to no limit. */
export interface ParameterRange {
  readonly lower: ParameterLimit | null;
  readonly upper: ParameterLimit | null;
}

/** (p / y) dy/dp: the percent by which y changes for one percent of p. A p or y of 0 counts as 1. */
export interface ScaledEffect {
  readonly parameter: string;
  readonly value: number;
  readonly objective: number | null;
  /** The variable on which the scaled effect is largest, and that effect. */
  readonly variable: string | null;
  readonly variableEffect: number;
}

export interface ReducedHessian {
  readonly decisions: readonly string[];
  /** Z' H Z, where Z moves one decision by 1 and the dependent variables so that the equations still hold. */
  readonly matrix: readonly (readonly number[])[];
  /** Ascending. */
  readonly eigenvalues: readonly number[];
  /** The largest relative difference between the sensitivities of the reduced system and those of the full one. */
  readonly discrepancy: number;
}

/** The assumptions under which the solution is differentiable. */
export interface Regularity {
  readonly independentGradients: boolean;
  readonly strictComplementarity: boolean;
  /** For a system of equations: its Jacobian determines every variable. */
  readonly secondOrder: boolean;
}

export interface ActiveSetChange {
  /** The fraction of the way, from 0 to 1. */
  readonly at: number;
  readonly name: string;
  readonly becomes: 'active' | 'inactive';
}

export interface PredictionCheck {
  readonly status: Status;
  readonly objective: number | null;
  readonly variables: ByName;
  readonly terms: Readonly<Record<string, string>>;
  /** Null where it is not known. */
  readonly active: readonly string[] | null;
  /** The largest |predicted - true| / max(1, |true|) among the variables; null without a solution. */
  readonly error: number | null;
}

export interface Prediction {
  /** False when the path ended early. The other keys then describe where it ended. */
  readonly isComplete: boolean;
  /** Why it is incomplete, or not to be trusted. */
  readonly reason?: string;
  /** The values that the changed parameters have reached. */
  readonly parameters: ByName;
  readonly variables: ByName;
  /** To second order. */
  readonly objective: number | null;
  readonly multipliers: ByName;
  readonly boundMultipliers: ByName;
  readonly active: readonly string[];
  readonly changes: readonly ActiveSetChange[];
  /** The largest violation of the changed model at the predicted point. */
  readonly violation: number;
  /** For another model: the rule that chose the active set, and the inequalities' multipliers in the Hessian. */
  readonly selection?: 'case A' | 'case B' | 'mixed-integer';
  readonly startingMultipliers?: ByName;
  readonly check?: PredictionCheck;
}

/** The polished solution and its derivatives. Without a solution, the derivatives are empty. */
export interface SensitivityResult extends SolveResult {
  /** The inequalities and bounds that hold with equality, and the zero member of each complement. */
  readonly active: readonly string[];
  readonly sensitivity: ByParameter;
  readonly expressionSensitivity: ByParameter;
  /** For the equations, and the active inequalities and bounds. */
  readonly multiplierSensitivity: ByParameter;
  /** Of the objective as written. */
  readonly objectiveSensitivity: ByName;
  readonly objectiveHessian: ByParameter;
  /** For each parameter whose two sides differ. A side is null where the held model has no solution near this one. */
  readonly oneSided: Readonly<Record<string, Readonly<Record<'left' | 'right', OneSidedDerivatives | null>>>>;
  readonly ranges: Readonly<Record<string, ParameterRange>>;
  /** The parameters, by their effect on the objective and then by that on the variables, largest first. */
  readonly ranking: readonly ScaledEffect[];
  readonly regularity: Regularity | null;
  readonly reducedHessian: ReducedHessian | null;
  readonly prediction: Prediction | null;
}
