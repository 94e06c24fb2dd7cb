/** Exact Gauss-Jordan elimination in integers, after Bareiss and Edmonds: the true entries are rows / divisor. */
export class IntegerTableau {
  readonly rows: bigint[][];

  constructor(
    rows: readonly (readonly bigint[])[],
    /** Always positive. */
    public divisor = 1n,
  ) {
    this.rows = rows.map((row) => [...row]);
  }

  /** Turns the column into a unit vector with its 1 in the given row. Every division is exact. */
  pivot(pivotRow: number, column: number): void {
    const { rows, divisor } = this;
    if (rows[pivotRow][column] < 0n) rows[pivotRow] = rows[pivotRow].map((entry) => -entry);
    const source = rows[pivotRow];
    const pivot = source[column];
    for (const [r, row] of rows.entries()) {
      const factor = row[column];
      if (r === pivotRow || (factor === 0n && pivot === divisor)) continue;
      rows[r] = row.map((entry, j) => (entry * pivot - factor * source[j]) / divisor);
    }
    this.divisor = pivot;
  }
}

/** a / b as a double, for integers of any length. */
export function quotient(a: bigint, b: bigint): number {
  const [top, bottom] = [Number(a), Number(b)];
  if (a === 0n || (Number.isFinite(top) && Number.isFinite(bottom))) return top / bottom;
  const shift = Math.max(0, Math.ceil((b.toString(16).length - a.toString(16).length) * Math.log10(16)) + 22);
  return Number(`${(a * 10n ** BigInt(shift)) / b}e-${shift}`);
}

/** The unit vector e_row of the given length. */
export function unitRow(length: number, row: number): bigint[] {
  return Array.from({ length }, (_, j) => (j === row ? 1n : 0n));
}
