/** What `flash` and `column` return: plain data in K, Pa, mol/s (or mol) and W, whatever units the file has. */
import type { Unit } from '../../../formulations/process/cases.js';
import type { RunOptions } from '../../solvers/budget.js';
import type { LinearBackendName } from '../../solvers/linear/program.js';
import type { Status } from '../../solvers/status.js';

export interface ProcessOptions extends RunOptions {
  /** New values for the file's numbers, in the file's units, by the name of their parameter. */
  readonly set?: Readonly<Record<string, number>>;
  /** The LP back-end; `glpk` by default. */
  readonly lp?: LinearBackendName;
  /** Called after each point of the file's ranges. */
  readonly onPoint?: (done: number, total: number) => void;
}

export interface FlashStart {
  readonly vaporFraction?: number;
  readonly x?: readonly number[];
  readonly y?: readonly number[];
}

export interface Point<Solution> {
  /** `solved`, or why not. Without it there is no `solution`. */
  readonly status: Status;
  readonly reason?: string;
  /** The values of the parameters that have a range, in the file's units. */
  readonly settings: Readonly<Record<string, number>>;
  /** Of the iterated LP solver, over all its starts. */
  readonly iterations: number;
  readonly evaluations: number;
  readonly starts: number;
  readonly solution?: Solution;
}

export interface ProcessResult<Solution> {
  /** `solved` if every point is, and otherwise the status of the first that is not. */
  readonly status: Status;
  readonly name: string;
  readonly components: readonly string[];
  /** The file's units, for display. */
  readonly units: Readonly<Record<'temperature' | 'pressure' | 'flow', Unit>>;
  /** The file's unit of each of the points' `settings`. */
  readonly settingUnits: Readonly<Record<string, Unit>>;
  /** One for each combination of the values in the file's ranges. */
  readonly points: readonly Point<Solution>[];
  /** The pairs whose parameters are estimates, not measurements. */
  readonly estimatedPairs: readonly (readonly string[])[];
  readonly warnings: readonly string[];
  readonly seconds: number;
}

/**
 * `proved`: no other phase lowers the Gibbs energy, by convexity or by the search of `certify`.
 * `tested`: a local search from several starts found none. `unstable`: one does, so the answer is not the equilibrium.
 */
export type Stability = 'proved' | 'tested' | 'unstable';

export interface FlashPhase {
  /** 0 for a phase that is absent. */
  readonly flow: number;
  /** For an absent phase, those of its first drop or bubble at the pseudo pressure; null if it has none. */
  readonly moleFractions: readonly number[] | null;
  /** Z, with an equation of state. */
  readonly compressibility?: number;
}

export interface FlashSolution {
  /** `dense-fluid` is a single phase beyond the critical point, which is counted as vapor. */
  readonly state: 'liquid' | 'two-phase' | 'vapor' | 'dense-fluid';
  readonly temperature: number;
  readonly pressure: number;
  /** The pressure with two phases. With one and an ideal vapor, its bubble or dew pressure. */
  readonly pseudoPressure: number | null;
  readonly vaporFraction: number;
  readonly liquid: FlashPhase;
  readonly vapor: FlashPhase;
  readonly stability: Stability;
  /** The largest residual of the model, whose flows are per mole of feed. */
  readonly violation: number;
}

export interface ColumnStage {
  readonly number: number;
  readonly kind: 'condenser' | 'tray' | 'reboiler';
  /** No liquid leaves a `dry` stage, and no vapor a `vaporless` one. A total condenser is `condensing`. */
  readonly state: 'two-phase' | 'dry' | 'vaporless' | 'condensing';
  readonly temperature: number;
  readonly pressure: number;
  readonly pseudoPressure: number;
  readonly feed: number;
  /** What leaves the stage. The condenser's liquid is the reflux, and the reboiler's the bottoms. */
  readonly liquid: number;
  readonly vapor: number;
  /** Mole fractions. For an absent phase, those of its first drop or bubble. */
  readonly x: readonly number[];
  readonly y: readonly number[];
  readonly stability: Stability;
}

export interface Product {
  readonly flow: number;
  readonly temperature: number;
  readonly moleFractions: readonly number[];
}

export interface ColumnSolution {
  /** From the condenser down. */
  readonly stages: readonly ColumnStage[];
  readonly distillate: Product;
  readonly bottoms: Product;
  readonly refluxRatio: number;
  readonly boilupRatio: number;
  /** The heat taken out of the condenser, and that put into the reboiler. */
  readonly condenserDuty: number;
  readonly reboilerDuty: number;
  /** Stage numbers, in rising order. */
  readonly dryStages: readonly number[];
  readonly vaporlessStages: readonly number[];
  /** The largest residual of the model: moles and kJ per mole of feed, and mole fractions. */
  readonly violation: number;
}

export type FlashResult = ProcessResult<FlashSolution>;

export interface ColumnResult extends ProcessResult<ColumnSolution> {
  readonly units: Readonly<Record<'temperature' | 'pressure' | 'flow' | 'duty', Unit>>;
}
