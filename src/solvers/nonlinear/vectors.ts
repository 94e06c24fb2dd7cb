export function norm1(vector: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < vector.length; i++) sum += Math.abs(vector[i]);
  return sum;
}

/** NaN if any entry is. */
export function normInfinity(vector: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < vector.length; i++) largest = Math.max(largest, Math.abs(vector[i]));
  return largest;
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function clamp(value: number, lower: number, upper: number): number {
  return Math.min(Math.max(value, lower), upper);
}

/** The index-th number of a sequence that fills (-1, 1) evenly and without symmetry: multiples of the golden ratio. */
export function scatter(index: number): number {
  return 2 * (((index + 1) * 0.6180339887498949) % 1) - 1;
}
