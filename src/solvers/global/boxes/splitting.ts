import type { Box } from '../convex/subproblem.js';

/** A split nearer to a face than this share of the width would only cut off a sliver. */
const LEAST_SHARE = 0.1;
/** Relative to the size of its ends, an interval this narrow is a point. */
const LEAST_WIDTH = 1e-12;

export function copyOf({ lower, upper }: Box): Box {
  return { lower: lower.slice(), upper: upper.slice() };
}

export function isWide({ lower, upper }: Box, j: number): boolean {
  return upper[j] - lower[j] > LEAST_WIDTH * Math.max(Math.abs(lower[j]), Math.abs(upper[j]), LEAST_WIDTH);
}

export function isWellInside(box: Box, j: number, value: number): boolean {
  const margin = LEAST_SHARE * (box.upper[j] - box.lower[j]);
  return isWide(box, j) && value > box.lower[j] + margin && value < box.upper[j] - margin;
}

/** The parts of a box below and above a value of one variable. */
export function splitAt(box: Box, j: number, value: number): [Box, Box] {
  const [below, above] = [copyOf(box), copyOf(box)];
  below.upper[j] = above.lower[j] = value;
  return [below, above];
}

export function middleOf({ lower, upper }: Box, j: number): number {
  return (lower[j] + upper[j]) / 2;
}

/** The variables that can still be split, the one that keeps the most of its first width in front. */
export function widestFirst(variables: readonly number[], box: Box, whole: Box): number[] {
  return variables.filter((j) => isWide(box, j)).sort((i, j) => shareOf(j, box, whole) - shareOf(i, box, whole));
}

export function shareOf(j: number, box: Box, whole: Box): number {
  return (box.upper[j] - box.lower[j]) / (whole.upper[j] - whole.lower[j]);
}
