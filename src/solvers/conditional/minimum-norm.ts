/**
 * Problem 4.7 of Rico-Ramirez (1998): the shortest vector in the convex hull of the gradients of all regions that meet
 * at a point. Its negative descends in every one of them.
 *
 * A region's gradient is a common part plus one part for each disjunction on a boundary. So the hull of 2^k gradients is
 * a sum of k small hulls, and the search runs over one simplex of weights for each disjunction.
 */

/** A sparse vector. */
export type Part = ReadonlyMap<number, number>;

const MOST_SWEEPS = 500;
const SMALLEST_GAIN = 1e-14;

function slopeOf(part: Part, vector: Float64Array): number {
  let total = 0;
  for (const [j, value] of part) total += value * vector[j];
  return total;
}

/** Moves weight from the part that lengthens the sum most to the one that shortens it most. Returns the gain. */
function shiftWeight(parts: readonly Part[], weights: number[], total: Float64Array): number {
  const slopes = parts.map((part) => slopeOf(part, total));
  const to = slopes.indexOf(Math.min(...slopes));
  const from = slopes.indexOf(Math.max(...slopes.filter((_, t) => weights[t] > 0)));
  if (!(slopes[from] > slopes[to])) return 0;
  const difference = new Map(parts[to]);
  for (const [j, value] of parts[from]) difference.set(j, (difference.get(j) ?? 0) - value);
  const squaredLength = [...difference.values()].reduce((sum, value) => sum + value * value, 0);
  const amount = Math.min(weights[from], (slopes[from] - slopes[to]) / squaredLength);
  weights[from] -= amount;
  weights[to] += amount;
  for (const [j, value] of difference) total[j] += amount * value;
  return amount * (slopes[from] - slopes[to]);
}

/** The shortest common + sum over the groups of a convex combination of the group's parts. */
export function shortestCombination(common: Float64Array, groups: readonly (readonly Part[])[]): Float64Array {
  const total = common.slice();
  const weights = groups.map((parts) => parts.map((_, t) => Number(t === 0)));
  for (const [first] of groups) for (const [j, value] of first) total[j] += value;
  const scale = total.reduce((sum, value) => sum + value * value, 0);
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    const gain = groups.reduce((sum, parts, k) => sum + shiftWeight(parts, weights[k], total), 0);
    if (!(gain > SMALLEST_GAIN * scale)) break;
  }
  return total;
}
