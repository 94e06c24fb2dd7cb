/** Follows a two-phase region of a ternary mixture from one tie line, a certified equilibrium at each step. */
import { moleFractions } from '../../../formulations/thermo/mixture.js';
import type { Flasher } from './flasher.js';
import { alignedWith, firstCrossing, midpoint, separation, sidesOf } from './geometry.js';
import type { Coexistence } from './types.js';

/** A region ends where a step this short leaves it. At a plait point the last tie line is about its root in length. */
const SHORTEST_STEP = 2e-6;
const MOST_TIE_LINES = 5000;

export interface Trace {
  readonly ties: readonly Coexistence[];
  /** The three-phase regions that were met. */
  readonly triangles: readonly Coexistence[];
}

export interface TraceRequest {
  readonly seed: Coexistence;
  /** No end moves farther than this from one tie line to the next. */
  readonly spacing: number;
  /** The triangles found so far. A step could pass over a thin one, and is cut short to land in it. */
  readonly known: readonly Coexistence[];
}

export async function traceRegion(flasher: Flasher, request: TraceRequest): Promise<Trace> {
  const { seed } = request;
  const forward = await follow(flasher, request, 1);
  if (forward.ties.at(-1) === seed) return { ...forward, ties: [seed, ...forward.ties] };
  const backward = await follow(flasher, request, -1);
  return {
    ties: [...backward.ties.toReversed(), seed, ...forward.ties],
    triangles: [...backward.triangles, ...forward.triangles],
  };
}

/** The tie lines on one side of the seed, up to an edge, a plait point, a triangle, or the seed again. */
async function follow(flasher: Flasher, { seed, spacing, known }: TraceRequest, side: number): Promise<Trace> {
  const ties: Coexistence[] = [];
  const triangles: Coexistence[] = [];
  let last = seed;
  let heading = across(seed, side);
  let step = spacing / 2;
  while (step > SHORTEST_STEP && ties.length < MOST_TIE_LINES) {
    const from = midpoint(last);
    const aim = moleFractions(from.map((x, i) => Math.max(0, x + step * heading[i])));
    const feed = firstCrossing(from, aim, known) ?? aim;
    const phases = await flasher.phasesAt(feed);
    if (phases.length === 3) triangles.push(phases);
    const next = nearest(last, phases.length === 3 ? sidesOf(phases) : [phases]);
    const moved = separation(last, next);
    const isEnd = phases.length === 3 || feed.includes(0);
    if (isEnd && moved < SHORTEST_STEP) return { ties: ties.length > 0 ? ties.with(-1, next) : ties, triangles };
    if (moved > spacing || !isAhead(last, next, side)) {
      step /= 2;
      continue;
    }
    if (ties.length > 1 && passes(last, next, seed, side)) return { ties: [...ties, seed], triangles };
    ties.push(next);
    if (isEnd) break;
    heading = unit(midpoint(next).map((x, i) => x - from[i]));
    step *= Math.min(2, (0.8 * spacing) / moved);
    last = next;
  }
  return { ties, triangles };
}

function nearest(reference: Coexistence, candidates: readonly Coexistence[]): Coexistence {
  return candidates
    .map((tie) => alignedWith(reference, tie))
    .reduce((best, tie) => (separation(reference, tie) < separation(reference, best) ? tie : best));
}

/** Whether the step from `last` to `next` goes over the tie line `mark`. */
function passes(last: Coexistence, next: Coexistence, mark: Coexistence, side: number): boolean {
  return separation(last, mark) <= separation(last, next) && isAhead(last, mark, side);
}

function isAhead(tie: Coexistence, other: Coexistence, side: number): boolean {
  const [from, to] = [midpoint(tie), midpoint(other)];
  return across(tie, side).reduce((total, direction, i) => total + direction * (to[i] - from[i]), 0) > 0;
}

/** The unit vector in the plane sum x = 1 at right angles to the tie line: its cross product with (1, 1, 1). */
function across([a, b]: Coexistence, side: number): number[] {
  const [u, v, w] = a.moleFractions.map((x, i) => side * (b.moleFractions[i] - x));
  return unit([v - w, w - u, u - v]);
}

function unit(vector: readonly number[]): number[] {
  const length = Math.hypot(...vector) || 1;
  return vector.map((entry) => entry / length);
}
