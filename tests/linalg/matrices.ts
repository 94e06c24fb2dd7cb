/** Uniform numbers in [0, 1) from a linear congruential generator. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 2654435761);
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** A symmetric matrix from [row, column, value] triplets in either triangle. */
export function symmetric(size, triplets) {
  return {
    size,
    rows: Int32Array.from(triplets, ([i, j]) => Math.max(i, j)),
    columns: Int32Array.from(triplets, ([i, j]) => Math.min(i, j)),
    values: Float64Array.from(triplets, (triplet) => triplet[2]),
  };
}

/** [H J'; J 0] with H positive definite and J of full rank, but for `repeats` rows that are multiples of others. */
export function randomKkt(random, n, m, { perRow = 3, decades = [0, 0], repeats = 0 } = {}) {
  const triplets = [];
  const pick = (count) => Math.floor(random() * count);
  for (let j = 0; j < n; j++) {
    triplets.push([j, j, 10 ** (decades[0] + random() * (decades[1] - decades[0]))]);
    const i = pick(n);
    if (i !== j && random() < 0.5) triplets.push([i, i, 1], [j, j, 1], [i, j, -1]);
  }
  const jacobian = Array.from({ length: m }, (_, i) => [
    [i, perRow + random()],
    ...Array.from({ length: perRow - 1 }, () => [pick(n), 2 * random() - 1]),
  ]);
  for (let r = 0; r < repeats; r++) {
    const factor = 0.5 + random();
    jacobian.push(jacobian[pick(m)].map(([j, value]) => [j, factor * value]));
  }
  jacobian.forEach((row, i) => row.forEach(([j, value]) => triplets.push([n + i, j, value])));
  return symmetric(n + m + repeats, triplets);
}

export function times({ size, rows, columns, values }, x) {
  const y = new Float64Array(size);
  values.forEach((value, k) => {
    y[rows[k]] += value * x[columns[k]];
    if (rows[k] !== columns[k]) y[columns[k]] += value * x[rows[k]];
  });
  return y;
}

/** The componentwise backward error of x as a solution of A x = b. */
export function backwardError(matrix, x, b) {
  const scale = times({ ...matrix, values: matrix.values.map(Math.abs) }, x.map(Math.abs));
  return times(matrix, x).reduce(
    (worst, y, i) => Math.max(worst, Math.abs(y - b[i]) / (scale[i] + Math.abs(b[i]) || 1)),
    0,
  );
}

/** Compressed sparse rows from lists of [column, value]. */
export function compressed(rows) {
  const rowStart = new Int32Array(rows.length + 1);
  rows.forEach((row, i) => (rowStart[i + 1] = rowStart[i] + row.length));
  const flat = rows.flat();
  return {
    pattern: { rowStart, columns: Int32Array.from(flat, ([j]) => j) },
    entries: Float64Array.from(flat, ([, value]) => value),
  };
}
