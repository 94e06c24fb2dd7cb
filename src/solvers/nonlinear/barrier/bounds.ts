import { INFINITE_BOUND } from '../program.js';
import type { Iterate } from './iterate.js';

/** A bound this far out does not stop the barrier from pushing a variable away from the opposite bound. */
const FAR_BOUND = 1e8;
const DAMPING = 1e-5;
/** A narrow range tells of a variable in large units, to which the usual margin would be no trifle. */
const MARGIN_PER_WIDTH = 1e-4;
/** Below this fraction of a bound's size, x minus the bound has too few digits to serve as a distance. */
const RESOLUTION = 1e3 * Number.EPSILON;

/**
 * All finite bounds in one list. Bound k says that distance_k = side_k (x[variable_k] - value_k) is positive, and
 * adds mu (damping_k distance_k - log distance_k) to the barrier function.
 */
export class Bounds {
  count = 0;
  readonly variable: Int32Array;
  /** 1 for a lower bound, -1 for an upper one. */
  readonly side: Int8Array;
  readonly value: Float64Array;
  /** Where the bound goes back to if a function proves undefined in the margin by which it was relaxed. */
  readonly strictValue: Float64Array;
  readonly damping: Float64Array;

  constructor(capacity: number) {
    this.variable = new Int32Array(capacity);
    this.side = new Int8Array(capacity);
    this.value = new Float64Array(capacity);
    this.strictValue = new Float64Array(capacity);
    this.damping = new Float64Array(capacity);
  }

  /** Adds the finite ends of a range, each moved outwards by a margin. */
  addRange(variable: number, lower: number, upper: number, largestMargin: number, mayLimitDomain: boolean): void {
    const margin = Math.min(largestMargin, MARGIN_PER_WIDTH * (upper - lower));
    if (lower > -INFINITE_BOUND) this.add(variable, 1, lower, upper, margin, mayLimitDomain);
    if (upper < INFINITE_BOUND) this.add(variable, -1, upper, lower, margin, mayLimitDomain);
  }

  /** A copy with room for `extra` more bounds. */
  extended(extra: number): Bounds {
    const copy = new Bounds(this.count + extra);
    for (const key of ['variable', 'side', 'value', 'strictValue', 'damping'] as const) {
      copy[key].set(this[key].subarray(0, this.count));
    }
    copy.count = this.count;
    return copy;
  }

  /** Sets the distances of `trial`, which is `from` plus `length` times `dx`. */
  advance(from: Iterate, dx: Float64Array, length: number, trial: Iterate): void {
    const { variable, side, value } = this;
    for (let k = 0; k < this.count; k++) {
      const j = variable[k];
      const distance = side[k] * (trial.x[j] - value[k]);
      const resolution = RESOLUTION * Math.abs(value[k]);
      if (distance > resolution) {
        trial.distance[k] = distance;
      } else {
        trial.distance[k] = Math.max(from.distance[k] + length * side[k] * dx[j], 1e-16 * from.distance[k]);
        if (distance < 0) trial.x[j] = value[k];
      }
    }
  }

  /** The longest step along dx, at most 1, that uses up no more than the fraction tau of any distance. */
  longestStep({ distance }: Iterate, dx: Float64Array, tau: number): number {
    const { variable, side } = this;
    let length = 1;
    for (let k = 0; k < this.count; k++) {
      const approach = -side[k] * dx[variable[k]];
      if (length * approach > tau * distance[k]) length = (tau * distance[k]) / approach;
    }
    return length;
  }

  /** The barrier terms over mu, up to a constant. */
  barrier({ x, distance }: Iterate): number {
    const { variable, side, damping } = this;
    let sum = 0;
    for (let k = 0; k < this.count; k++) sum += damping[k] * side[k] * x[variable[k]] - Math.log(distance[k]);
    return sum;
  }

  /** Takes back the margin of each bound that lies between `current` and `trial`. True if there was one. */
  withdrawMargins(current: Iterate, trial: Iterate): boolean {
    const { variable, side, value, strictValue } = this;
    let withdrawn = false;
    for (let k = 0; k < this.count; k++) {
      if (value[k] === strictValue[k]) continue;
      const inside = side[k] * (current.x[variable[k]] - strictValue[k]);
      if (inside <= 0 || side[k] * (trial.x[variable[k]] - strictValue[k]) > 0) continue;
      value[k] = strictValue[k];
      current.distance[k] = inside;
      withdrawn = true;
    }
    return withdrawn;
  }

  private add(j: number, side: number, value: number, opposite: number, margin: number, strict: boolean): void {
    const k = this.count++;
    this.variable[k] = j;
    this.side[k] = side;
    // A bound such as x >= 1e-12 is there to keep x from 0, so its margin stops short of 0.
    const guardsZero = strict && side * value > 0;
    this.value[k] = value - side * (guardsZero ? Math.min(margin, 0.9 * Math.abs(value)) : margin);
    this.strictValue[k] = strict ? value : this.value[k];
    this.damping[k] = Math.abs(opposite) >= FAR_BOUND ? Math.min(DAMPING, 1 / Math.abs(value)) : 0;
  }
}
