/** Small dense matrices, stored by rows: entry (i, j) of an n by n matrix is `a[i * n + j]`. */
import { exchange } from './arrays.js';

const MAX_JACOBI_SWEEPS = 60;

/**
 * Overwrites `a` with L and U of P A = L U, by partial pivoting. Step k exchanged rows k and `pivots[k]`.
 * False if a pivot is zero or not finite.
 */
export function factorLu(a: Float64Array, n: number, pivots: Int32Array): boolean {
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k + 1; i < n; i++) if (Math.abs(a[i * n + k]) > Math.abs(a[best * n + k])) best = i;
    pivots[k] = best;
    const pivot = a[best * n + k];
    if (pivot === 0 || !Number.isFinite(pivot)) return false;
    if (best !== k) for (let j = 0; j < n; j++) exchange(a, k * n + j, best * n + j);
    for (let i = k + 1; i < n; i++) {
      const multiplier = (a[i * n + k] /= pivot);
      for (let j = k + 1; j < n; j++) a[i * n + j] -= multiplier * a[k * n + j];
    }
  }
  return true;
}

/** b := A^-1 b, from the output of `factorLu`. */
export function solveLu(lu: Float64Array, n: number, pivots: Int32Array, b: Float64Array): void {
  for (let i = 0; i < n; i++) {
    exchange(b, i, pivots[i]);
    for (let j = 0; j < i; j++) b[i] -= lu[i * n + j] * b[j];
  }
  for (let i = n - 1; i >= 0; i--) {
    for (let j = i + 1; j < n; j++) b[i] -= lu[i * n + j] * b[j];
    b[i] /= lu[i * n + i];
  }
}

/** Overwrites the lower triangle of `a` with L of A = L L'. False if A is not positive definite. */
export function factorCholesky(a: Float64Array, n: number): boolean {
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = a[i * n + j];
      for (let k = 0; k < j; k++) sum -= a[i * n + k] * a[j * n + k];
      if (j === i && !(sum > 0 && sum < Infinity)) return false;
      a[i * n + j] = j === i ? Math.sqrt(sum) : sum / a[j * n + j];
    }
  }
  return true;
}

export interface Eigensystem {
  /** Ascending. */
  readonly values: Float64Array;
  /** Orthonormal; `vectors[k]` belongs to `values[k]`. */
  readonly vectors: readonly Float64Array[];
}

/** The eigensystem of the symmetric matrix whose lower triangle is in `lower`, by cyclic Jacobi rotations. */
export function symmetricEigen(lower: Float64Array, n: number): Eigensystem {
  const a = new Float64Array(n * n);
  const basis = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    basis[i * n + i] = 1;
    for (let j = 0; j <= i; j++) a[i * n + j] = a[j * n + i] = lower[i * n + j];
  }
  if (!a.every(Number.isFinite)) a.fill(NaN);
  for (let sweep = 0, rotations = 1; sweep < MAX_JACOBI_SWEEPS && rotations > 0; sweep++) {
    rotations = 0;
    for (let p = 0; p < n; p++) for (let q = p + 1; q < n; q++) if (annihilate(a, basis, n, p, q)) rotations++;
  }
  const order = Array.from({ length: n }, (_, k) => k).sort((i, j) => a[i * n + i] - a[j * n + j]);
  return {
    values: Float64Array.from(order, (k) => a[k * n + k]),
    vectors: order.map((k) => basis.slice(k * n, (k + 1) * n)),
  };
}

/** Rotates in the plane (p, q) so that a_pq becomes 0. False if it was negligible already. */
function annihilate(a: Float64Array, basis: Float64Array, n: number, p: number, q: number): boolean {
  const app = a[p * n + p];
  const aqq = a[q * n + q];
  const apq = a[p * n + q];
  if (!(Math.abs(apq) > Number.EPSILON * Math.sqrt(Math.abs(app)) * Math.sqrt(Math.abs(aqq)))) return false;
  const theta = (aqq - app) / (2 * apq);
  const tangent = (theta < 0 ? -1 : 1) / (Math.abs(theta) + Math.hypot(theta, 1));
  const cosine = 1 / Math.sqrt(tangent * tangent + 1);
  rotateRows(a, n, p, q, cosine, tangent * cosine);
  rotateRows(basis, n, p, q, cosine, tangent * cosine);
  for (let k = 0; k < n; k++) {
    a[k * n + p] = a[p * n + k];
    a[k * n + q] = a[q * n + k];
  }
  a[p * n + p] = app - tangent * apq;
  a[q * n + q] = aqq + tangent * apq;
  a[p * n + q] = a[q * n + p] = 0;
  return true;
}

function rotateRows(a: Float64Array, n: number, p: number, q: number, cosine: number, sine: number): void {
  for (let k = 0; k < n; k++) {
    const first = a[p * n + k];
    a[p * n + k] = cosine * first - sine * a[q * n + k];
    a[q * n + k] = sine * first + cosine * a[q * n + k];
  }
}
