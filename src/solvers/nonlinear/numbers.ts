export function clamp(value: number, lower: number, upper: number): number {
  return Math.min(Math.max(value, lower), upper);
}

/** The index-th number of a sequence that fills (-1, 1) evenly and without symmetry: multiples of the golden ratio. */
export function scatter(index: number): number {
  return 2 * (((index + 1) * 0.6180339887498949) % 1) - 1;
}
