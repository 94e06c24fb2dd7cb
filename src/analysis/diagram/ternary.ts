import { alignedWith, firstCrossing, midpoint, separation, sidesOf } from './geometry.js';
import type { DiagramWork, Perform } from './task.js';
import type { Coexistence, DiagramGeometry } from './types.js';

/** Two results within this of each other are one equilibrium. */
const SAME = 1e-6;
const EDGES = [
  [0, 1],
  [1, 2],
  [0, 2],
] as const;

/**
 * Surveys the three edges and a grid of feeds, and then traces each two-phase region once. A region that touches
 * neither an edge nor a three-phase region, and slips through the grid, is missed.
 */
export async function ternaryDiagram(perform: Perform, resolution: number): Promise<DiagramGeometry> {
  const spacing = 1 / resolution;
  const survey = await perform([
    ...EDGES.map((pair): DiagramWork => ({ kind: 'slice', pair })),
    ...innerGrid(Math.ceil(resolution / 2)).map((feed): DiagramWork => ({ kind: 'feed', feed })),
  ]);
  let regions: (readonly Coexistence[])[] = [];
  const triangles: Coexistence[] = [];
  const regionEnds = survey.slice(0, EDGES.length).flatMap(({ ties }) => ties);
  let innerTies = survey.slice(EDGES.length).flatMap(({ ties }) => ties);
  const isTraced = (tie: Coexistence, within: number): boolean =>
    regions.some((region) => region.some((other) => separation(other, alignedWith(other, tie)) <= within));
  const addTriangle = (triangle: Coexistence): void => {
    if (triangles.some((other) => separation(other, triangle) < SAME)) return;
    triangles.push(triangle);
    regionEnds.push(...sidesOf(triangle));
    // A region that stepped over it is traced again.
    regions = regions.filter((ties) => !runsThrough(ties, triangle));
  };

  survey.flatMap((part) => part.triangles).forEach(addTriangle);
  for (;;) {
    const seed = regionEnds.find((tie) => !isTraced(tie, SAME)) ?? innerTies.find((tie) => !isTraced(tie, spacing));
    if (!seed) break;
    const [trace] = await perform([{ kind: 'trace', seed, spacing, known: triangles }]);
    regions.push(trace.ties.length > 0 ? trace.ties : [seed]);
    trace.triangles.forEach(addTriangle);
    // Once the run is stopped, each tie line of the grid would pass for a region of its own.
    if (trace.equilibria === 0) innerTies = [];
  }
  return {
    kind: 'ternary',
    regions: regions.map((ties) => ties.map((phases) => ({ phases }))),
    threePhase: triangles.map((phases) => ({ phases })),
  };
}

function runsThrough(ties: readonly Coexistence[], triangle: Coexistence): boolean {
  return ties.slice(1).some((tie, k) => firstCrossing(midpoint(ties[k]), midpoint(tie), [triangle]));
}

/** The centres of the upright triangles of a grid with this many along each edge. */
function innerGrid(steps: number): number[][] {
  const feeds: number[][] = [];
  for (let i = 0; i < steps; i++) {
    for (let j = 0; i + j < steps; j++) feeds.push([i, j, steps - 1 - i - j].map((k) => (k + 1 / 3) / steps));
  }
  return feeds;
}
