import { balanceMatrix, type Mixture } from '../../../../formulations/thermo/mixture.js';
import { DECIMAL_PLACES, readDecimal } from '../../../verify/balances.js';
import { findFormable } from './formable.js';
import { IntegerTableau, quotient, unitRow } from './integer-tableau.js';

const ONE = 10n ** BigInt(DECIMAL_PLACES);
/** Moles have at most 220 decimal places, and a certificate may have 400. */
const MOST_SHIFT = 170;

/**
 * The balances solved for some key components: n[keys[r]] + sum over the others of coefficients[r][i] n[i] = totals[r].
 * Worked out exactly and then rounded, so a trace is not lost beside a major component of the same elements.
 */
export interface SolvedBalances {
  readonly keys: readonly number[];
  readonly coefficients: readonly (readonly number[])[];
  readonly totals: readonly number[];
  /** Per key: the exact coefficients, the row of the basis inverse, and the total; all times `divisor`. */
  readonly exactRows: readonly (readonly bigint[])[];
  readonly divisor: bigint;
}

/** The balances of a mixture over the components that can be present. Indices count among those. */
export class Stoichiometry {
  /** The mixture's indices of the components that can be present. */
  readonly held: readonly number[];
  /** Positive moles of them that meet the balances, up to rounding. */
  readonly interior: Float64Array;
  /** The weights that prove the others absent. */
  readonly absence: readonly string[];
  /** [A | I | A feed], with A made whole by `atomScale` and the feed by ONE. */
  private readonly rows: bigint[][];
  private readonly atomScale: number;
  private readonly solved = new Map<string, SolvedBalances>();
  private withoutReactions?: SolvedBalances;

  constructor(mixture: Mixture) {
    const { atoms, scale } = wholeAtoms(balanceMatrix(mixture));
    const { interior, absence } = findFormable(atoms, mixture.feed);
    const feed = mixture.feed.map((moles) => readDecimal(moles, 'feed'));
    this.atomScale = scale;
    this.held = [...interior.keys()].filter((i) => interior[i] > 0);
    this.interior = Float64Array.from(this.held, (i) => interior[i]);
    this.absence = absence.map(String);
    this.rows = atoms.map((row, r) => [
      ...this.held.map((i) => row[i]),
      ...unitRow(atoms.length, r),
      row.reduce((total, count, i) => total + count * feed[i], 0n),
    ]);
  }

  /** Solves the balances for the most plentiful independent components. */
  solvedFor(amounts: ArrayLike<number>): SolvedBalances {
    if (this.withoutReactions) return this.withoutReactions;
    const order = [...this.held.keys()].sort((i, j) => amounts[j] - amounts[i]);
    const balances = this.solved.get(order.join()) ?? this.eliminate(order);
    this.solved.set(order.join(), balances);
    if (balances.keys.length === order.length) this.withoutReactions = balances;
    return balances;
  }

  /** The lambda with which A'lambda equals the given potentials at the key components. */
  balancePotentials({ keys, exactRows, divisor }: SolvedBalances, potentials: Float64Array): number[] {
    const inverse = (r: number, balance: number): number => quotient(exactRows[r][this.held.length + balance], divisor);
    return this.rows.map((_, balance) =>
      keys.reduce((total, key, r) => total + this.atomScale * inverse(r, balance) * potentials[key], 0),
    );
  }

  /**
   * The moles of the phases as decimals over a divisor, meeting the balances exactly.
   * The rounding error of each key component is taken up by the phase that `holders` names for it.
   */
  exactMoles(
    { keys, exactRows, divisor }: SolvedBalances,
    phases: readonly Float64Array[],
    holders: readonly number[],
  ): { moles: string[][]; divisor: string } {
    const moles = phases.map((phase) => Array.from(phase, (amount) => readDecimal(amount, 'moles')));
    const totals = this.held.map((_, i) => moles.reduce((total, phase) => total + phase[i], 0n));
    const scaled = moles.map((phase) => phase.map((amount) => amount * divisor));
    for (const [r, row] of exactRows.entries()) {
      scaled[holders[r]][keys[r]] += totals.reduce((rest, total, i) => rest - row[i] * total, row[row.length - 1]);
    }
    // Both are shifted by the divisor's length, which keeps them within the range of doubles.
    const shift = Math.min(String(divisor).length - 1, MOST_SHIFT);
    return {
      moles: scaled.map((phase) => phase.map((amount) => decimalText(amount, DECIMAL_PLACES + shift))),
      divisor: decimalText(divisor, shift),
    };
  }

  private eliminate(order: readonly number[]): SolvedBalances {
    const tableau = new IntegerTableau(this.rows);
    const keys: number[] = [];
    const pivotRows: number[] = [];
    for (const column of order) {
      const row = tableau.rows.findIndex((entries, r) => entries[column] !== 0n && !pivotRows.includes(r));
      if (row < 0) continue;
      tableau.pivot(row, column);
      keys.push(column);
      pivotRows.push(row);
    }
    const { divisor } = tableau;
    const exactRows = pivotRows.map((r) => tableau.rows[r]);
    return {
      keys,
      coefficients: exactRows.map((row) => this.held.map((_, i) => quotient(row[i], divisor))),
      totals: exactRows.map((row) => quotient(row[row.length - 1], divisor * ONE)),
      exactRows,
      divisor,
    };
  }
}

/** The matrix times the least power of ten that makes it whole. */
function wholeAtoms(matrix: readonly (readonly number[])[]): { atoms: bigint[][]; scale: number } {
  if (matrix.flat().every(Number.isSafeInteger)) return { atoms: matrix.map((row) => row.map(BigInt)), scale: 1 };
  const decimals = matrix.map((row) => row.map((count) => readDecimal(count, 'elements')));
  let unit = ONE;
  while (decimals.flat().some((count) => count % unit !== 0n)) unit /= 10n;
  return { atoms: decimals.map((row) => row.map((count) => count / unit)), scale: Number(ONE / unit) };
}

/** integer / 10^places, in scientific notation. */
function decimalText(integer: bigint, places: number): string {
  const digits = String(integer);
  const significant = digits.replace(/0+$/, '') || '0';
  const exponent = digits.length - 1 - places;
  const fraction = significant.length > 1 ? `.${significant.slice(1)}` : '';
  return `${significant[0]}${fraction}${exponent === 0 ? '' : `e${exponent}`}`;
}
