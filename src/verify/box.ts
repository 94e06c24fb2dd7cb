/** A cell is the set of compositions x with lower <= x <= upper and sum x = 1. */
import type { Split } from './certificate.js';
import { down, up, type Interval } from './interval.js';

export interface Box {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}

export function wholeSimplex(size: number): Box {
  return { lower: new Array<number>(size).fill(0), upper: new Array<number>(size).fill(1) };
}

/** Two cells that together cover the given one. */
export function halves({ lower, upper }: Box, { split, at }: Split): [Box, Box] {
  return [tighten(lower, upper.with(split, at)), tighten(lower.with(split, at), upper)];
}

/** x_i is 1 less the sum of the others, which narrows the box and loses no composition. */
function tighten(lower: readonly number[], upper: readonly number[]): Box {
  const least = lower.reduce((total, x) => down(total + x), 0);
  const most = upper.reduce((total, x) => up(total + x), 0);
  return {
    lower: lower.map((x, i) => Math.max(x, down(1 - up(most - upper[i])))),
    upper: upper.map((x, i) => Math.min(x, up(1 - down(least - lower[i])))),
  };
}

/** Encloses c'x over a cell. */
export function linearRange(c: readonly Interval[]): (box: Box) => Interval {
  const least = linearMinimum(c.map(({ lo }) => lo));
  const negatedMost = linearMinimum(c.map(({ hi }) => -hi));
  return (box) => ({ lo: least(box), hi: -negatedMost(box) });
}

/** For any v, c'x = v + sum (c_i - v) x_i. The best v is the c_i at which filling the cheapest x first reaches 1. */
function linearMinimum(c: readonly number[]): (box: Box) => number {
  const ascending = [...c.keys()].sort((i, j) => c[i] - c[j]);
  const smallest = Math.min(...c);
  return ({ lower, upper }) => {
    let filled = lower.reduce((total, x) => total + x, 0);
    let v = smallest;
    for (const i of ascending) {
      v = c[i];
      filled += upper[i] - lower[i];
      if (filled >= 1) break;
    }
    let bound = v;
    for (let i = 0; i < c.length; i++) {
      const slope = down(c[i] - v);
      bound = down(bound + down(slope * (slope < 0 ? upper[i] : lower[i])));
    }
    return Math.max(bound, smallest);
  };
}
