/** The analysis of all alternatives, one independent part after another. */
import type { Budget } from '../../solvers/budget.js';
import { findConsistentSet, type SurveyedPart } from './consistent-set.js';
import { combinationsOf, hasEquations, independentParts } from './reduce.js';
import type { StructureResult, StructureStatus } from './result.js';
import type { Surveyor, Task } from './survey.js';
import { eliminationSurveyor } from './survey-by-elimination.js';
import { surveyByMatching } from './survey-by-matching.js';
import { thinningSurveyor } from './survey-by-thinning.js';
import { incidenceCount, type Alternative, type System } from './system.js';

/** Up to this many patterns, a matching for each is quicker than planning an elimination. */
const FEW_PATTERNS = 8;
/** Above this many, the rounds of thinning are likely to cost less than a matching for each. */
const MANY_PATTERNS = 1024;
/** A matching costs as much for each incidence as an elimination for this many cells. */
const CELLS_PER_INCIDENCE = 20;
/** Keeps the tables near 200 MB, and one pass under a second. */
const MOST_CELLS = 2 ** 26;

/** What has been proved so far. It is filled in as the work goes on, so that it stands when time runs out. */
export interface Verdict {
  status: StructureStatus;
  eligible?: number[];
  consistentSet?: number[];
  freedom?: StructureResult['degreesOfFreedomLeft'];
  /** An over-specified one, or else one with the most freedom. */
  alternative?: Alternative;
  /** The parts that are not finished, or the one that has no consistent set. */
  open: System[];
}

function surveyorFor(part: System, isFixed: Uint8Array): Surveyor {
  const patterns = Number(combinationsOf({ equations: [], choices: part.choices.filter(hasEquations) }));
  const byMatching: Surveyor = (nowFixed) => surveyByMatching(part, nowFixed);
  if (patterns <= FEW_PATTERNS && combinationsOf(part) <= FEW_PATTERNS ** 2) return byMatching;
  // Logic can make the search for even one alternative long, so it is worth more cells.
  const worth = (part.rules.length > 0 ? Math.max(patterns, FEW_PATTERNS ** 2) : patterns) * incidenceCount(part);
  const mostCells = Math.min(MOST_CELLS, CELLS_PER_INCIDENCE * worth);
  const direct = eliminationSurveyor(part, isFixed, mostCells);
  return direct ?? (patterns > MANY_PATTERNS ? thinningSurveyor(part, isFixed, mostCells) : undefined) ?? byMatching;
}

/** Undefined once the verdict is settled, because there is no alternative or an over-specified one. */
function* surveyParts(isFixed: Uint8Array, verdict: Verdict): Task<SurveyedPart[] | undefined> {
  const surveyed: SurveyedPart[] = [];
  const alternative = new Map<string, string>();
  let isOverSpecified = false;
  for (let part; (part = verdict.open.at(-1)); verdict.open.pop()) {
    // After a fault, only logic still matters: it may rule out the first options, or all.
    if (isOverSpecified && part.rules.length === 0) continue;
    const surveyor = surveyorFor(part, isFixed);
    const survey = yield* surveyor(isFixed);
    if (survey.kind === 'no-alternative') return void Object.assign(verdict, { status: survey.kind, eligible: [] });
    for (const [choice, option] of survey.alternative) alternative.set(choice, option);
    if (survey.kind === 'matchable') surveyed.push({ part, surveyor, survey });
    else isOverSpecified = true;
  }
  verdict.alternative = alternative;
  return isOverSpecified ? void Object.assign(verdict, { status: 'over-specified', eligible: [] }) : surveyed;
}

export async function* reachVerdict(
  system: System,
  given: Uint8Array,
  verdict: Verdict,
  budget: Budget,
): AsyncGenerator<void, void> {
  const isFixed = given.slice();
  verdict.open = independentParts(system, isFixed).reverse();
  const surveyed = yield* surveyParts(isFixed, verdict);
  if (!surveyed) return;
  verdict.eligible = surveyed.flatMap(({ survey }) => [...survey.eligible]);
  verdict.freedom = {
    least: surveyed.reduce((sum, { survey }) => sum + survey.leastFreedom, 0),
    most: surveyed.reduce((sum, { survey }) => sum + survey.mostFreedom, 0),
  };
  const sets: number[][] = [];
  for (const each of surveyed) {
    if (each.survey.mostFreedom === 0) continue;
    verdict.open = [each.part];
    const set = yield* findConsistentSet(each, isFixed, budget);
    if (typeof set === 'string') return void (verdict.status = set === 'none' ? 'inconsistent' : 'limit');
    sets.push(set);
  }
  verdict.consistentSet = sets.flat().sort((a, b) => a - b);
  verdict.status = 'consistent';
}
