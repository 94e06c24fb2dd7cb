import { InputError } from '../../ad/errors.js';

export function checkLength(name: string, array: ArrayLike<number>, length: number): void {
  if (array.length !== length) throw new InputError(`${name} has length ${array.length}`, `Give it length ${length}`);
}

/** `array` itself if it holds `length` entries, or else a copy with that much room and some to spare. */
export function withCapacity<T extends Float64Array | Int32Array>(array: T, length: number): T {
  if (length <= array.length) return array;
  const grown = new (array.constructor as new (length: number) => T)(Math.max(length, Math.ceil(1.5 * array.length)));
  grown.set(array);
  return grown;
}

/** 0, 1, ..., size - 1. */
export function identityPermutation(size: number): Int32Array {
  const permutation = new Int32Array(size);
  for (let i = 0; i < size; i++) permutation[i] = i;
  return permutation;
}

export function inversePermutation(permutation: Int32Array): Int32Array {
  const inverse = new Int32Array(permutation.length);
  for (let i = 0; i < permutation.length; i++) inverse[permutation[i]] = i;
  return inverse;
}

/** Items sorted into groups: group g is `items[start[g] .. start[g + 1])`. */
export interface Groups {
  readonly start: Int32Array;
  readonly items: Int32Array;
}

/** The indices of `keys`, grouped by key with a stable counting sort. Negative keys are left out. */
export function groupByKey(keys: Int32Array, groupCount: number): Groups {
  const start = new Int32Array(groupCount + 2);
  for (let k = 0; k < keys.length; k++) if (keys[k] >= 0) start[keys[k] + 2]++;
  for (let g = 2; g < start.length; g++) start[g] += start[g - 1];
  const items = new Int32Array(start[groupCount + 1]);
  for (let k = 0; k < keys.length; k++) if (keys[k] >= 0) items[start[keys[k] + 1]++] = k;
  return { start: start.subarray(0, groupCount + 1), items };
}

export function exchange(array: Float64Array, p: number, q: number): void {
  const value = array[p];
  array[p] = array[q];
  array[q] = value;
}
