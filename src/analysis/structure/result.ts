import type { SpecificationFault } from './faults.js';

/**
 * `consistent`: fixing `consistentSet` leaves every alternative square and matched. `inconsistent`: every alternative
 * can be matched, but no one set makes all of them square. `over-specified`: some alternative cannot be matched.
 * `no-alternative`: the logic allows none. `limit`: time ran out, and what was not proved is null.
 */
export type StructureStatus = 'consistent' | 'inconsistent' | 'over-specified' | 'no-alternative' | 'limit';

export interface AlternativeStructure {
  /** The term of each disjunction, the vanishing side (a or b) of each complement, and each binary in the logic. */
  readonly terms: Readonly<Record<string, string>>;
  readonly equations: number;
  /** Fixed ones too. */
  readonly incidentVariables: number;
  readonly degreesOfFreedom: number;
  /** Those that the fixed variables leave. */
  readonly degreesOfFreedomLeft: number;
  readonly eligible: readonly string[];
  readonly isOverSpecified: boolean;
}

export interface StructureBlock {
  readonly kind: 'over' | 'square' | 'under';
  readonly equations: readonly string[];
  readonly variables: readonly string[];
}

/** The rows and columns follow the blocks. The columns of the consistent set come last, in no block. */
export interface IncidenceMatrix {
  readonly equations: readonly string[];
  readonly variables: readonly string[];
  /** For each equation, the ascending places in `variables` of those that it has. */
  readonly rows: readonly (readonly number[])[];
}

/** One alternative, with the consistent set fixed: an over-specified one, or else one with the most freedom. */
export interface Decomposition {
  readonly terms: Readonly<Record<string, string>>;
  /** The variable that each equation determines. */
  readonly matching: Readonly<Record<string, string>>;
  /** A block uses only its own variables and those of earlier blocks. */
  readonly blocks: readonly StructureBlock[];
  readonly incidence: IncidenceMatrix;
}

/** Above 2^53, a count is given by its decimal digits. */
export type Count = number | string;

export interface StructureResult {
  readonly status: StructureStatus;
  readonly reason?: string;
  readonly fixed: readonly string[];
  /** The free variables that are eligible in every alternative in which they appear. */
  readonly eligible: readonly string[] | null;
  readonly consistentSet: readonly string[] | null;
  /** The free variables that are in no equation. */
  readonly unused: readonly string[];
  /** The range over all alternatives. */
  readonly degreesOfFreedomLeft: { readonly least: number; readonly most: number } | null;
  readonly numberOfAlternatives: Count | null;
  readonly incidencePatterns: Count | null;
  /** Whether `alternatives` has all of them, one for each incidence pattern, or only the first few. */
  readonly listed: 'all' | 'patterns' | 'sample';
  readonly alternatives: readonly AlternativeStructure[];
  /** What makes the alternative of `decomposition` over-specified. */
  readonly faults: readonly SpecificationFault[];
  readonly decomposition: Decomposition | null;
  readonly seconds: number;
}

/** The result as `symopt structure --json` prints it. */
export function structureData(result: StructureResult): object {
  const alternatives = result.alternatives.map((each) => ({
    terms: each.terms,
    equations: each.equations,
    incident_variables: each.incidentVariables,
    degrees_of_freedom: each.degreesOfFreedom,
    degrees_of_freedom_left: each.degreesOfFreedomLeft,
    eligible: each.eligible,
    ...(each.isOverSpecified && { over_specified: true }),
  }));
  return { ...result, alternatives };
}
