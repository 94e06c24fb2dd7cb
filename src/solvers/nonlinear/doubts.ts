/** The ways in which a point that passes the first-order test can fail to be a minimum, and the remedy for each. */
import { normInf } from '../../linalg/vectors.js';
import { Curvature } from './barrier/curvature.js';
import { type CheckedPoint, checkFirstOrder, isProfiteering, isSolution, negligibleGain } from './first-order.js';
import type { NonlinearProgram } from './program.js';
import type { Search } from './search.js';
import { isBetter, type Searcher, type SearchResult } from './searcher.js';
import { slide, type Slide } from './slide.js';

const MOST_ESCAPES = 4;
/** In the scaled problem, whose gradients are at most 100 at the start. */
const HUGE_MULTIPLIER = 1e6;
const FAINT_SLOPE = 'the objective falls along a slope that is too faint for the search to follow';

/** Takes what a search found to a point that no remedy improves, or to the reason why there is none. */
export async function settleDoubts(
  searcher: Searcher,
  program: NonlinearProgram,
  first: SearchResult,
): Promise<SearchResult> {
  const hasHugeMultipliers = first.doubtful && normInf(first.doubtful.state.current.y) > HUGE_MULTIPLIER;
  let best = hasHugeMultipliers ? await searchWithSoftRows(searcher, program, first) : first;
  for (let round = 0; best.doubtful; round++) {
    best = await escape(searcher, program, best.point, best.doubtful, round < MOST_ESCAPES);
  }
  return best.status === 'local' && isProfiteering(best.point) ? removeProfit(searcher, program, best.point) : best;
}

/** Rows that are dependent wherever they hold can balance any gradient, with huge multipliers that all but cancel. */
async function searchWithSoftRows(
  searcher: Searcher,
  program: NonlinearProgram,
  first: SearchResult,
): Promise<SearchResult> {
  const next = await searcher.search(program, { from: first.point.x, hasSoftRows: true });
  const isLower =
    next.point.objective + next.point.profit < first.point.objective - negligibleGain(first.point.objective);
  if (next.status === 'limit') return { ...next, point: first.point };
  return isLower && next.status === 'local' ? next : first;
}

/** Searches again from a way down, if there is one: off a saddle, or along a faint slope. */
async function escape(
  searcher: Searcher,
  program: NonlinearProgram,
  point: CheckedPoint,
  search: Search,
  maySearch: boolean,
): Promise<SearchResult> {
  const curvature = new Curvature(search.state);
  const isSaddle = maySearch && curvature.leaveSaddle();
  const lower = isSaddle ? undefined : findSlide(point, search, curvature);
  const fallback: SearchResult = lower
    ? { status: 'failed', point: lower.point, reason: FAINT_SLOPE, diverged: true }
    : { status: 'local', point };
  if (!isSaddle && (!lower || lower.isEndless || !maySearch)) return fallback;

  const next = await searcher.search(program, { from: lower?.point ?? search.state.current.variables });
  if (next.status === 'limit') return isBetter(next.point, fallback.point) ? next : { ...next, point: fallback.point };
  return next.diverged || (next.status === 'local' && next.point.objective < point.objective) ? next : fallback;
}

/** A gain counts only beyond the tolerance, and beyond what the barrier withholds. */
function findSlide(
  point: CheckedPoint,
  { problem, withheld, tolerance }: Search,
  curvature: Curvature,
): Slide | undefined {
  const leastGain = negligibleGain(point.objective, tolerance) + 2 * withheld;
  for (const descent of curvature.descents(10 * leastGain * problem.objectiveScale)) {
    const lower = slide(problem.program, point, descent, leastGain);
    if (lower) return lower;
  }
  return undefined;
}

/**
 * Where a multiplier is large, as for x^2 <= 0, even the margin of the bounds shows in the objective. So the violated
 * rows become equations, which need no interior, and the bounds become exact.
 */
async function removeProfit(
  searcher: Searcher,
  program: NonlinearProgram,
  relaxed: CheckedPoint,
): Promise<SearchResult> {
  const values = new Float64Array(program.functions.rowCount);
  program.functions.values(relaxed.x, values);
  const rowLower = program.rowLower.map((lower, i) => (values[i] > program.rowUpper[i] ? program.rowUpper[i] : lower));
  const rowUpper = program.rowUpper.map((upper, i) => (values[i] < program.rowLower[i] ? program.rowLower[i] : upper));
  const next = await searcher.search({ ...program, rowLower, rowUpper }, { from: relaxed, hasExactBounds: true });
  const exact = checkFirstOrder(program, next.point.x, next.point.rowMultipliers);
  const point = isSolution(exact, searcher.tolerance) && exact.profit < relaxed.profit ? exact : relaxed;
  if (!isProfiteering(point)) return { status: 'local', point };
  const [violation, profit] = [point.violation.toPrecision(1), point.profit.toPrecision(1)];
  const reason = `a violation of ${violation}, though within the tolerance, improves the objective by ${profit} or more`;
  return { status: 'local', point, reason };
}
