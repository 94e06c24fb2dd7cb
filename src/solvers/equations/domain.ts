import { seededRandom } from '../random.js';
import type { EquationSystem } from './system.js';

const MOST_SHIFTS = 30;
const [FIRST_REACH, REACH_GROWTH] = [0.01, 1.5];

/** The given point, or else the first of some seeded points ever farther from it, that passes the test. */
export function nearestDefined(
  { lower, upper, userCount }: EquationSystem,
  given: Float64Array,
  isDefined: (x: Float64Array) => boolean,
): Float64Array | undefined {
  const random = seededRandom(1);
  const x = given.slice();
  for (let shifts = 0; shifts <= MOST_SHIFTS; shifts++) {
    if (isDefined(x)) return x;
    for (let j = 0; j < userCount; j++) {
      const reach = FIRST_REACH * REACH_GROWTH ** shifts * Math.max(1, Math.abs(given[j]));
      // Every other try moves only up, away from the 0 of a logarithm or a root.
      const from = Math.max(lower[j], given[j] - (shifts % 2 === 0 && given[j] < upper[j] ? 0 : reach));
      x[j] = from + random() * (Math.min(upper[j], given[j] + reach) - from);
    }
  }
  return undefined;
}
