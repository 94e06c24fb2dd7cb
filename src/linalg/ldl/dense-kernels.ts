/** The side of the square blocks of the trailing update. */
export const TILE = 4;

/** The inner loops of large fronts, on one array. Arguments are indices into it, and counts are positive. */
export interface DenseKernels {
  readonly data: Float64Array;
  /**
   * C -= L W' for TILE columns of C, `order` apart, from `c` down through `tiles` tiles. W and each tile of L are
   * packed as `width` groups of TILE numbers.
   */
  subtractStrip(c: number, order: number, l: number, w: number, width: number, tiles: number): void;
  /** Subtracts `weight` times the numbers from `source` on from those from `target` on, in `tiles` groups of TILE. */
  subtractMultiple(target: number, source: number, tiles: number, weight: number): void;
  /** The largest magnitude in `tiles` groups of TILE numbers. */
  largest(from: number, tiles: number): number;
}

export function plainKernels(length: number): DenseKernels {
  const data = new Float64Array(length);
  return {
    data,
    subtractStrip: (c, order, l, w, width, tiles) => subtractStrip(data, c, order, l, w, width, tiles),
    subtractMultiple(target, source, tiles, weight) {
      for (let i = 0; i < TILE * tiles; i++) data[target + i] -= data[source + i] * weight;
    },
    largest(from, tiles) {
      let largest = 0;
      for (let p = from; p < from + TILE * tiles; p++) largest = Math.max(largest, Math.abs(data[p]));
      return largest;
    },
  };
}

/** Works in blocks of 4 by 2, whose sums stay in registers. */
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
