/** A row of the comparison of methods on a mixture. */
import { molesName, phaseLabels, type GibbsForm } from '../../../formulations/gibbs/gibbs-model.js';
import type { ModelSize } from '../../../formulations/model/parts.js';
import { balanceMatrix, liquidCount, totalMoles, type Mixture } from '../../../formulations/thermo/mixture.js';
import { claimsSolution, type Status } from '../../solvers/status.js';
import { FORM_OF } from './paper-methods.js';
import type { Equilibrium } from './phase-model.js';
import type { CertifyResult } from './result.js';

export const FORMULATION_OF = { multistart: 'direct', ...FORM_OF, 'tangent-plane': 'tangent-plane' } as const;
export type MixtureSolver = keyof typeof FORMULATION_OF;

/** Per mole of feed, a G/RT within this of the least one counts as the same. */
const AGREEMENT = 1e-7;

/** The keys of a row of `compare` for a model, and the phases. */
export interface MixtureRow extends Omit<Equilibrium, 'objective'> {
  readonly formulation: GibbsForm | 'tangent-plane';
  readonly solver: MixtureSolver;
  readonly status: Status;
  readonly reason?: string;
  readonly size: ModelSize | null;
  /** The bound after the first iteration of GOP or Falk-Soland. */
  readonly relaxation: number | null;
  readonly objective: number | null;
  readonly bound: number | null;
  /** The moles, named as `gibbsModel` names them. */
  readonly variables: Readonly<Record<string, number>>;
  readonly terms: Readonly<Record<string, string>>;
  /** Empty; see `chemicalPotentials`. */
  readonly multipliers: Readonly<Record<string, number>>;
  /** The largest error in a balance. */
  readonly violation: number | null;
  readonly iterations: number;
  readonly nodes: number | null;
  readonly seconds: number;
  /** The share of the random starts that reached the least G/RT of the comparison. */
  readonly successRate?: number;
  readonly disagreement?: string;
  /** The bounds as the search went on. Not part of the JSON. */
  readonly history: CertifyResult['history'];
}

/** What one solver found. `objectives` are those of its random starts. */
export type Finding = Partial<MixtureRow> & Pick<MixtureRow, 'status'> & { readonly objectives?: readonly number[] };

/** `least` is the least G/RT of all rows. */
export function rowOf(mixture: Mixture, solver: MixtureSolver, finding: Finding, least: number): MixtureRow {
  const { status, reason, objective = null, bound = null, phases = [], objectives = [] } = finding;
  const tolerance = AGREEMENT * totalMoles(mixture.feed);
  const labels = phaseLabels(liquidCount(phases), true);
  const excess = mixture.feed.map((feed, i) => totalMoles(phases.map(({ moles }) => moles[i])) - feed);
  const errors = balanceMatrix(mixture).map((row) => Math.abs(totalMoles(row.map((count, i) => count * excess[i]))));
  const isAbove = claimsSolution(status) && objective !== null && objective > least + tolerance;
  return {
    formulation: FORMULATION_OF[solver],
    solver,
    status,
    reason,
    size: finding.size ?? null,
    relaxation: finding.relaxation ?? null,
    objective,
    bound,
    variables: Object.fromEntries(
      phases.flatMap(({ moles }, k) => moles.map((amount, i) => [molesName(labels[k], i), amount])),
    ),
    terms: {},
    multipliers: {},
    violation: objective === null ? null : Math.max(...errors),
    iterations: finding.iterations ?? finding.history?.at(-1)?.iteration ?? 0,
    nodes: finding.nodes ?? null,
    seconds: finding.seconds ?? 0,
    history: finding.history ?? [],
    phases,
    chemicalPotentials: finding.chemicalPotentials ?? [],
    successRate:
      objectives.length > 0
        ? objectives.filter((each) => each <= least + tolerance).length / objectives.length
        : undefined,
    disagreement: isAbove ? `its G/RT is ${(objective - least).toPrecision(2)} above the least found` : undefined,
  };
}
