import { liquidCount, moleFractions, totalMoles, type PhaseMoles } from '../../../formulations/thermo/mixture.js';
import type { RunOptions } from '../../solvers/budget.js';
import type { IterationBounds, SearchLimits } from '../../solvers/global/tangent-plane/run.js';
import type { LinearBackendName } from '../../solvers/linear/program.js';
import type { Status } from '../../solvers/status.js';
import type { Certificate } from '../../verify/certificate.js';

export const CERTIFY_METHODS = ['tangent-plane', 'gop', 'falk-soland'] as const;
export type CertifyMethod = (typeof CERTIFY_METHODS)[number];

export interface CertifyOptions extends RunOptions, SearchLimits {
  /** `tangent-plane` by default. Only it gives the status `certified` and a certificate. */
  readonly method?: CertifyMethod;
  /** The LP back-end of `gop` and `falk-soland`, which also serve a mixture whose cap on the liquids binds. */
  readonly lp?: LinearBackendName;
}

export interface EquilibriumPhase extends PhaseMoles {
  /** The moles of the whole phase. */
  readonly amount: number;
  readonly moleFractions: readonly number[];
}

export interface CertifyResult {
  readonly status: Status;
  /** The method that gave the answer. A cap on the liquids can make it differ from the one asked for. */
  readonly method: CertifyMethod;
  /** The G/RT of `phases`, in mol. */
  readonly objective: number;
  /** No state has a lower G/RT. */
  readonly bound: number;
  /** The liquids, the one richest in the first component first, and then the vapor. */
  readonly phases: readonly EquilibriumPhase[];
  /** Over RT; -Infinity for a component that cannot be present. */
  readonly chemicalPotentials: readonly number[];
  /** Cells or subproblems examined. */
  readonly nodes: number;
  readonly seconds: number;
  /** The bounds as the search went on. */
  readonly history: readonly IterationBounds[];
  /** Why the status is not `certified`. */
  readonly reason?: string;
  /** The proof, when the status is `certified`. */
  readonly certificate?: Certificate;
}

/** For display: the liquids are numbered where there are several. */
export function namePhases(phases: readonly PhaseMoles[]): string[] {
  const liquids = liquidCount(phases);
  return phases.map(({ kind }, k) => (kind === 'liquid' && liquids > 1 ? `liquid ${k + 1}` : kind));
}

/** Puts phases in the order of a result, and adds their amounts and mole fractions. */
export function describePhases(phases: readonly PhaseMoles[]): EquilibriumPhase[] {
  return phases
    .map(({ kind, moles }) => ({ kind, moles, amount: totalMoles(moles), moleFractions: moleFractions(moles) }))
    .sort(inResultOrder);
}

function inResultOrder(a: EquilibriumPhase, b: EquilibriumPhase): number {
  if (a.kind !== b.kind) return a.kind === 'vapor' ? 1 : -1;
  return a.moleFractions.map((x, i) => b.moleFractions[i] - x).find((difference) => difference !== 0) ?? 0;
}
