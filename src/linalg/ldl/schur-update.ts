import { plainKernels, TILE, type DenseKernels } from './dense-kernels.js';
import type { LdlFactors } from './factors.js';
import { simdKernels } from './simd-kernels.js';

/** Pivots taken between two updates of the trailing block; a 2x2 pivot may add one. */
export const PANEL_WIDTH = 24;

/** Where work space starts, after the front and the margin that whole tiles spill into. */
export function workStart(order: number): number {
  return (order + TILE) * (order + TILE);
}

/** `kernels` if its array holds a blocked front of this order with its packed panels, or else larger ones. */
export function kernelsFor(order: number, kernels: DenseKernels | undefined): DenseKernels {
  const length = workStart(order) + 2 * (order + TILE) * (PANEL_WIDTH + 1);
  if (kernels && length <= kernels.data.length) return kernels;
  const generous = Math.ceil(1.5 * length);
  return simdKernels(generous) ?? plainKernels(generous);
}

/**
 * C -= W D^-1 W' for the block C of the front from row and column `from` on. W is the `width` columns from `first`,
 * and D belongs to the last `width` steps of `factors`.
 */
export function updateTrailingBlock(
  kernels: DenseKernels,
  order: number,
  first: number,
  width: number,
  from: number,
  factors: LdlFactors,
): void {
  const height = order - from;
  if (width === 0 || height === 0) return;
  const tiles = Math.ceil(height / TILE);
  const packedL = workStart(order);
  const packedW = packedL + tiles * TILE * width;
  const { inverseDiagonal, inverseCoupling } = factors;
  const { data } = kernels;
  for (let k = 0; k < width; k++) {
    const step = factors.steps - width + k;
    const column = (first + k) * order + from;
    const closesPair = k > 0 && inverseCoupling[step - 1] !== 0;
    const coupling = inverseCoupling[closesPair ? step - 1 : step];
    const other = coupling === 0 ? column : closesPair ? column - order : column + order;
    const inverse = inverseDiagonal[step];
    for (let i = 0; i < tiles * TILE; i++) {
      const target = (i & -TILE) * width + k * TILE + (i & (TILE - 1));
      data[packedW + target] = i < height ? data[column + i] : 0;
      data[packedL + target] = i < height ? data[column + i] * inverse + data[other + i] * coupling : 0;
    }
  }
  for (let j = 0; j < tiles; j++) {
    const offset = j * TILE * width;
    kernels.subtractStrip((from + j * TILE) * (order + 1), order, packedL + offset, packedW + offset, width, tiles - j);
  }
}
