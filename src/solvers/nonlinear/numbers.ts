import { seededRandom } from '../random.js';

export function clamp(value: number, lower: number, upper: number): number {
  return Math.min(Math.max(value, lower), upper);
}

/** Seeded random numbers between -1 and 1, for directions and starts that share no symmetry with a program. */
export function seededNoise(): () => number {
  const random = seededRandom(1);
  return () => 2 * random() - 1;
}
