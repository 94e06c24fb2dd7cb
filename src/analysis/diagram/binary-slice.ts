/** The two-phase regions of a pair of components at one temperature. */
import type { Mixture, PhaseKind } from '../../../formulations/thermo/mixture.js';
import { surfacesOf } from '../../solvers/global/tangent-plane/system.js';
import type { Flasher } from './flasher.js';
import type { Coexistence } from './types.js';

export type Pair = readonly [number, number];

const GRID_STEPS = 1000;
/** The nearest that the grid comes to a pure component. */
const EDGE = 1e-12;
const BISECTIONS = 50;

/** The G/RT of each kind of phase against the mole fraction of the pair's first component. */
export function binaryEnergies(mixture: Mixture, pair: Pair): { kind: PhaseKind; at: (x: number) => number }[] {
  const surfaces = surfacesOf(mixture, pair);
  const point = new Float64Array(2);
  return (['liquid', 'vapor'] as const).flatMap((kind) => {
    const surface = surfaces[kind];
    if (!surface) return [];
    const at = (x: number): number => {
      point[0] = Math.max(x, Number.MIN_VALUE);
      point[1] = Math.max(1 - x, Number.MIN_VALUE);
      return surface.evaluate(point);
    };
    return { kind, at };
  });
}

/** Points from 0 to 1 that crowd towards both ends, where the energy bends most. */
export function crowdedGrid(steps: number): number[] {
  return Array.from({ length: steps + 1 }, (_, k) => Math.sin((Math.PI * k) / (2 * steps)) ** 2);
}

/** The tie lines from left to right, each with its left end first. */
export async function binarySlice(flasher: Flasher, pair: Pair): Promise<Coexistence[]> {
  const [first, second] = pair;
  const position = (tie: Coexistence, end: number): number => tie[end].moleFractions[first];
  const ties: Coexistence[] = [];
  for (const x of unstableFeeds(flasher.mixture, pair)) {
    if (ties.some((tie) => position(tie, 0) <= x && x <= position(tie, 1))) continue;
    const phases = await flasher.phasesAt(
      flasher.mixture.feed.map((_, i) => (i === first ? x : i === second ? 1 - x : 0)),
    );
    if (phases.length === 2) ties.push(phases.toSorted((a, b) => a.moleFractions[first] - b.moleFractions[first]));
  }
  return ties.sort((a, b) => position(a, 0) - position(b, 0));
}

/**
 * Every two-phase region holds a point where the least energy is not convex: where a curve bends the wrong way, or
 * where two curves cross. Crossings are bisected, since the region around one can be narrower than any grid.
 */
function unstableFeeds(mixture: Mixture, pair: Pair): number[] {
  const energies = binaryEnergies(mixture, pair);
  const grid = crowdedGrid(GRID_STEPS).map((x) => Math.min(1 - EDGE, Math.max(EDGE, x)));
  const values = energies.map(({ at }) => grid.map(at));
  const least = grid.map((_, k) => Math.min(...values.map((curve) => curve[k])));
  const slope = (k: number): number => (least[k + 1] - least[k]) / (grid[k + 1] - grid[k]);
  const feeds: number[] = [];
  for (let k = 0; k < GRID_STEPS; k++) {
    if (values.length === 2 && values[0][k] < values[1][k] !== values[0][k + 1] < values[1][k + 1]) {
      feeds.unshift(signChange((x) => energies[0].at(x) - energies[1].at(x), grid[k], grid[k + 1]));
    }
    if (k > 0 && slope(k) < slope(k - 1)) feeds.push(grid[k]);
  }
  return feeds;
}

function signChange(f: (x: number) => number, from: number, to: number): number {
  const startsNegative = f(from) < 0;
  let [left, right] = [from, to];
  for (let k = 0; k < BISECTIONS; k++) {
    const middle = (left + right) / 2;
    if (f(middle) < 0 === startsNegative) left = middle;
    else right = middle;
  }
  return left;
}
