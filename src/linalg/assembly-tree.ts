import { identityPermutation } from './arrays.js';

/** The fronts of a multifrontal factorization, children before parents. Variables are numbered in pivot order. */
export interface AssemblyTree {
  /** The original index of each variable. */
  readonly order: Int32Array;
  /** Front f owns the variables `pivotStart[f] .. pivotStart[f + 1]`. */
  readonly pivotStart: Int32Array;
  /** The later variables that front f updates, ascending: `border[borderStart[f] .. borderStart[f + 1])`. */
  readonly borderStart: Int32Array;
  readonly border: Int32Array;
  readonly childCount: Int32Array;
  /** Entries of L below the diagonal if no pivot is delayed. */
  readonly factorEntries: number;
}

/** The whole matrix as one dense front. */
export function singleFront(size: number): AssemblyTree {
  return {
    order: identityPermutation(size),
    pivotStart: Int32Array.of(0, size),
    borderStart: new Int32Array(2),
    border: new Int32Array(0),
    childCount: new Int32Array(1),
    factorEntries: (size * (size - 1)) / 2,
  };
}
