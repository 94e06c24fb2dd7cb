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
