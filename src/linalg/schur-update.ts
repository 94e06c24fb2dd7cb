import type { LdlFactors } from './ldl-factors.js';

/** Pivots taken between two updates of the trailing block; a 2x2 pivot may add one. */
export const PANEL_WIDTH = 32;
const TILE = 4;

/** One front is open at a time, so all factorizations share this: the front, then the packed panels. */
let storage = new Float64Array(0);

/** Room for a front of the given order, from index 0. Earlier contents are lost. */
export function frontStorage(order: number): Float64Array {
  const length = (order + TILE) * (order + TILE + 2 * (PANEL_WIDTH + 1));
  if (length > storage.length) storage = new Float64Array(Math.ceil(1.25 * length));
  return storage;
}

/**
 * C -= W D^-1 W' for the block C of the front from row and column `from` on. W is the `width` columns from `first`,
 * and D belongs to the last `width` steps of `factors`.
 */
export function updateTrailingBlock(
  order: number,
  first: number,
  width: number,
  from: number,
  factors: LdlFactors,
): void {
  const tiles = Math.ceil((order - from) / TILE);
  if (width === 0 || tiles === 0) return;
  const packedL = (order + TILE) * (order + TILE);
  const packedW = packedL + tiles * TILE * width;
  const { inverseDiagonal, inverseCoupling } = factors;
  const data = storage;
  for (let k = 0; k < width; k++) {
    const step = factors.steps - width + k;
    const column = (first + k) * order + from;
    const closesPair = k > 0 && inverseCoupling[step - 1] !== 0;
    const coupling = inverseCoupling[closesPair ? step - 1 : step];
    const other = coupling === 0 ? column : closesPair ? column - order : column + order;
    const inverse = inverseDiagonal[step];
    for (let i = 0; i < tiles * TILE; i++) {
      const target = (i >> 2) * TILE * width + k * TILE + (i & 3);
      const isInside = i < order - from;
      data[packedW + target] = isInside ? data[column + i] : 0;
      data[packedL + target] = isInside ? data[column + i] * inverse + data[other + i] * coupling : 0;
    }
  }
  for (let j = 0; j < tiles; j++) {
    const offset = j * TILE * width;
    const corner = (from + j * TILE) * (order + 1);
    subtractStrip(data, corner, order, packedL + offset, packedW + offset, width, tiles - j);
  }
}

/** Four columns of C, from `c` down through `tiles` tiles, in 4x2 blocks that stay in registers. */
function subtractStrip(
  data: Float64Array,
  c: number,
  order: number,
  l: number,
  w: number,
  width: number,
  tiles: number,
): void {
  for (let tile = 0; tile < tiles; tile++, c += TILE, l += TILE * width) {
    for (let half = 0; half < TILE; half += 2) {
      let s0 = 0,
        s1 = 0,
        s2 = 0,
        s3 = 0,
        t0 = 0,
        t1 = 0,
        t2 = 0,
        t3 = 0;
      for (let p = l, q = w + half, end = l + TILE * width; p < end; p += TILE, q += TILE) {
        const u = data[q],
          v = data[q + 1];
        const l0 = data[p],
          l1 = data[p + 1],
          l2 = data[p + 2],
          l3 = data[p + 3];
        s0 += l0 * u;
        s1 += l1 * u;
        s2 += l2 * u;
        s3 += l3 * u;
        t0 += l0 * v;
        t1 += l1 * v;
        t2 += l2 * v;
        t3 += l3 * v;
      }
      const s = c + half * order,
        t = s + order;
      data[s] -= s0;
      data[s + 1] -= s1;
      data[s + 2] -= s2;
      data[s + 3] -= s3;
      data[t] -= t0;
      data[t + 1] -= t1;
      data[t + 2] -= t2;
      data[t + 3] -= t3;
    }
  }
}
