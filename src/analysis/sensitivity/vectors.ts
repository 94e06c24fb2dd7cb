/** Vectors that may hold infinite slopes, and sets as vectors of 0 and 1. */
import { seededRandom } from '../../solvers/random.js';

/** A zero of x cancels even an infinite entry, as in the sparse products. */
export function guardedDot(entries: Float64Array, x: Float64Array): number {
  let total = 0;
  for (let j = 0; j < x.length; j++) if (x[j] !== 0) total += entries[j] * x[j];
  return total;
}

/** The largest finite absolute value of each entry among vectors of one length. */
export function largestMagnitudes(vectors: readonly Float64Array[]): Float64Array {
  const sizes = new Float64Array(vectors[0].length);
  for (const vector of vectors) {
    for (let k = 0; k < sizes.length; k++) {
      const size = Math.abs(vector[k]);
      if (size > sizes[k] && size < Infinity) sizes[k] = size;
    }
  }
  return sizes;
}

/** Absolute values, with 0 for those that are not finite. */
export function magnitudes(values: Float64Array): Float64Array {
  const sizes = new Float64Array(values.length);
  for (let k = 0; k < values.length; k++) sizes[k] = Number.isFinite(values[k]) ? Math.abs(values[k]) : 0;
  return sizes;
}

/** Entries of either sign and of a size from 1/2 to 1, so that no sum of them cancels by design. */
export function randomVector(length: number, seed = 1): Float64Array {
  const random = seededRandom(seed);
  const vector = new Float64Array(length);
  for (let k = 0; k < length; k++) {
    const draw = random();
    vector[k] = draw < 0.5 ? draw - 1 : draw;
  }
  return vector;
}

/** The indices of the set entries. */
export function membersOf(set: ArrayLike<number>): number[] {
  const members: number[] = [];
  for (let i = 0; i < set.length; i++) if (set[i]) members.push(i);
  return members;
}

export function isSameSet(a: Uint8Array, b: Uint8Array): boolean {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** target[indices[k]] = values[first + k]. */
export function scatter(values: Float64Array, first: number, indices: readonly number[], target: Float64Array): void {
  for (let k = 0; k < indices.length; k++) target[indices[k]] = values[first + k];
}

/** target[first + k] = values[indices[k]]. */
export function gather(values: Float64Array, indices: readonly number[], target: Float64Array, first: number): void {
  for (let k = 0; k < indices.length; k++) target[first + k] = values[indices[k]];
}

/** Each value times a random factor of about this level. */
export function shaken(sizes: Float64Array, level: number, seed: number): Float64Array {
  const draws = randomVector(sizes.length, seed);
  for (let k = 0; k < draws.length; k++) draws[k] *= level * sizes[k];
  return draws;
}
