/** Single alternatives in the user's names. */
import { alternativesOf } from './alternatives.js';
import { Assignment } from './assignment.js';
import { blocksOf } from './blocks.js';
import { ChoiceNetwork } from './choice-network.js';
import { faultsOf, termsText } from './faults.js';
import { combinationsOf, patternOf } from './reduce.js';
import type { AlternativeStructure, Count, StructureResult } from './result.js';
import { incidenceCount, namesOf, select, type Alternative, type ModelSystem, type System } from './system.js';

/** A list is given in full if it has at most this many alternatives, and this many incidences over all of them. */
const MOST_LISTED = 1024;
const MOST_LISTED_INCIDENCES = 500_000;
const SAMPLE_SIZE = 8;
/** The list is no part of the verdict, so hard logic may not hold it up for long. */
const MOST_PAUSES = 100;
const MOST_COUNTING_CELLS = 2 ** 21;

function describeAlternative(system: ModelSystem, alternative: Alternative): AlternativeStructure {
  const { equations, terms } = select(system, alternative);
  const assignment = new Assignment(equations, system.isFixed);
  const incident = new Set<number>();
  for (const { variables } of equations) for (const j of variables) incident.add(j);
  return {
    terms: Object.fromEntries(terms),
    equations: equations.length,
    incidentVariables: incident.size,
    degreesOfFreedom: incident.size - equations.length,
    degreesOfFreedomLeft: assignment.freedom,
    eligible: namesOf(system, assignment.eligible),
    isOverSpecified: assignment.isOverSpecified,
  };
}

/** The first alternatives, at most `most`, and whether there are no others. */
function firstAlternatives(system: System, which: 'all' | 'patterns', most: number): [Alternative[], boolean] {
  const found: Alternative[] = [];
  let pauses = 0;
  for (const alternative of alternativesOf(system, which)) {
    if (alternative ? found.length === most : ++pauses > MOST_PAUSES) return [found, false];
    if (alternative) found.push(alternative);
  }
  return [found, true];
}

function distinctPatterns(system: System, alternatives: Alternative[]): Alternative[] {
  if (alternatives.length === 1) return alternatives;
  const firstWith = new Map<string, Alternative>();
  for (const alternative of alternatives) {
    const pattern = patternOf(select(system, alternative).equations);
    if (!firstWith.has(pattern)) firstWith.set(pattern, alternative);
  }
  return [...firstWith.values()];
}

function asCount(count: bigint | number | undefined): Count | null {
  return count === undefined ? null : count <= Number.MAX_SAFE_INTEGER ? Number(count) : String(count);
}

type Listing = Pick<StructureResult, 'numberOfAlternatives' | 'incidencePatterns' | 'listed' | 'alternatives'>;

/** `merged` is the system without its common patterns. */
export function listAlternatives(system: ModelSystem, merged: System): Listing {
  const hasLogic = system.rules.length > 0;
  const most = Math.min(MOST_LISTED, Math.ceil(MOST_LISTED_INCIDENCES / incidenceCount(system)));
  const count = hasLogic ? new ChoiceNetwork(system).plan(MOST_COUNTING_CELLS)?.count() : combinationsOf(system);
  const [all, hasAll] = count !== undefined && count > most ? [[], false] : firstAlternatives(system, 'all', most);

  const sampleSize = Math.min(most, SAMPLE_SIZE);
  const combinations = hasLogic ? undefined : combinationsOf(merged);
  const wanted = combinations !== undefined && combinations > most ? sampleSize : most;
  const [found, hasPatterns] = hasAll ? [all, true] : firstAlternatives(merged, 'patterns', wanted);
  const patterns = hasPatterns ? distinctPatterns(system, found) : found.slice(0, sampleSize);
  return {
    numberOfAlternatives: asCount(hasAll ? all.length : count),
    incidencePatterns: asCount(hasPatterns ? patterns.length : combinations),
    listed: hasAll ? 'all' : hasPatterns ? 'patterns' : 'sample',
    alternatives: (hasAll ? all : patterns).map((alternative) => describeAlternative(system, alternative)),
  };
}

/** The block triangular form of one alternative, with `toFix` fixed. */
export function decompose(
  system: ModelSystem,
  alternative: Alternative,
  toFix: readonly number[],
): Pick<StructureResult, 'decomposition' | 'faults'> {
  const { names } = system;
  const { equations, terms } = select(system, alternative);
  const isFixed = system.isFixed.slice();
  for (const j of toFix) isFixed[j] = 1;
  const blocks = blocksOf(new Assignment(equations, isFixed));

  const rows = blocks.flatMap((block) => block.equations);
  const columns = [...blocks.flatMap((block) => block.variables), ...toFix];
  const placeOf = new Int32Array(names.length).fill(-1);
  columns.forEach((j, place) => (placeOf[j] = place));
  const pairs = blocks.flatMap((block) =>
    block.equations.slice(0, block.variables.length).map(({ name }, i) => [name, names[block.variables[i]]]),
  );
  const context = terms.size > 0 ? ` with ${termsText(terms)}` : '';
  return {
    faults: faultsOf(
      system,
      blocks.filter(({ kind }) => kind === 'over').map((block) => ({ block, context })),
    ),
    decomposition: {
      terms: Object.fromEntries(terms),
      matching: Object.fromEntries(pairs),
      blocks: blocks.map((block) => ({
        kind: block.kind,
        equations: block.equations.map(({ name }) => name),
        variables: block.variables.map((j) => names[j]),
      })),
      incidence: {
        equations: rows.map(({ name }) => name),
        variables: columns.map((j) => names[j]),
        rows: rows.map(({ variables }) =>
          variables
            .map((j) => placeOf[j])
            .filter((place) => place >= 0)
            .sort((a, b) => a - b),
        ),
      },
    },
  };
}
