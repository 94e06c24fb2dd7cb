import { seededRandom } from '../random.js';

/** Seeded random numbers between -1 and 1, for directions and starts that share no symmetry with a program. */
export function seededNoise(): () => number {
  const random = seededRandom(1);
  return () => 2 * random() - 1;
}
