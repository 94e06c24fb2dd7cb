import type { SymmetricPattern } from './symmetric.js';
import { axpy, normInf } from './vectors.js';

/** A square system A, by its product and an approximate inverse such as a factorization. */
export interface RefinableSystem {
  /** product = A x. */
  multiply(x: Float64Array, product: Float64Array): void;
  solve(rightHandSide: Float64Array): void;
}

/** A huge solution must not excuse a large residual: it counts for at most this many right-hand sides. */
const LARGEST_AMPLIFICATION = 1e6;

/** Iterative refinement in working precision, with its own work space. */
export class IterativeRefinement {
  private readonly residual: Float64Array;
  private readonly previous: Float64Array;

  constructor(
    size: number,
    private readonly tolerance = 1e-12,
    private readonly maxSteps = 10,
  ) {
    this.residual = new Float64Array(size);
    this.previous = new Float64Array(size);
  }

  /**
   * Writes the best solution of A x = b that it finds, and returns its |b - A x| / (|x| + |b|) in the maximum norm.
   * It stops at the tolerance, or when a step no longer halves that ratio. NaN means a non-finite solution.
   */
  solve(system: RefinableSystem, b: Float64Array, x: Float64Array): number {
    const { residual, previous } = this;
    const scale = normInf(b);
    x.set(b);
    system.solve(x);
    let error = this.measure(system, b, x, scale);
    for (let step = 0; step < this.maxSteps && error > this.tolerance; step++) {
      previous.set(x);
      system.solve(residual);
      axpy(1, residual, x);
      const next = this.measure(system, b, x, scale);
      if (!(next < error)) {
        x.set(previous);
        break;
      }
      if (next > 0.5 * error) return next;
      error = next;
    }
    return error;
  }

  private measure(system: RefinableSystem, b: Float64Array, x: Float64Array, scale: number): number {
    const { residual } = this;
    system.multiply(x, residual);
    for (let i = 0; i < b.length; i++) residual[i] = b[i] - residual[i];
    return normInf(residual) / (Math.min(normInf(x), LARGEST_AMPLIFICATION * scale) + scale || 1);
  }
}

/** y = A x for a symmetric matrix in the triplet form that `analyzeSymmetric` takes. */
export function multiplyTriplets(
  { rows, columns }: SymmetricPattern,
  values: Float64Array,
  x: Float64Array,
  y: Float64Array,
): void {
  y.fill(0);
  for (let k = 0; k < rows.length; k++) {
    const i = rows[k];
    const j = columns[k];
    y[i] += values[k] * x[j];
    if (i !== j) y[j] += values[k] * x[i];
  }
}
