/** Pivots of a matrix scaled to a diagonal near 1 are rounding noise below this. */
const SMALLEST_PIVOT = 1e-15;

/**
 * Overwrites `gradient` with -M^-1 gradient, where M is the LDL' of the Hessian with each pivot made positive.
 * That is Newton's step where the Hessian is positive definite, and leads downhill everywhere.
 * The Hessian's lower triangle is read by rows of length `size`, and destroyed.
 */
export function downhillStep(hessian: Float64Array, gradient: Float64Array, size: number): void {
  for (let k = 0; k < size; k++) {
    const pivot = Math.max(Math.abs(hessian[k * size + k]), SMALLEST_PIVOT);
    hessian[k * size + k] = pivot;
    for (let i = k + 1; i < size; i++) {
      const factor = hessian[i * size + k] / pivot;
      for (let j = k + 1; j <= i; j++) hessian[i * size + j] -= factor * hessian[j * size + k];
      gradient[i] -= factor * gradient[k];
    }
  }
  for (let k = size - 1; k >= 0; k--) {
    let residual = gradient[k];
    for (let i = k + 1; i < size; i++) residual += hessian[i * size + k] * gradient[i];
    gradient[k] = -residual / hessian[k * size + k];
  }
}
