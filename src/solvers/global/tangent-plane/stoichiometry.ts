import { balanceMatrix, type Mixture } from '../../../../formulations/thermo/mixture.js';
import { DECIMAL_PLACES, readDecimal } from '../../../verify/balances.js';
import { Elimination, ONE, type SolvedBalances } from './elimination.js';
import { findFormable } from './formable.js';
import { IntegerTableau, quotient, unitRow } from './integer-tableau.js';

/** Moles have at most 220 decimal places, and a certificate may have 400. */
const MOST_SHIFT = 170;

/** The balances of a mixture over the components that can be present. Indices count among those. */
export class Stoichiometry {
  /** The mixture's indices of the components that can be present. */
  readonly held: readonly number[];
  /** Positive moles of them that meet the balances, up to rounding. */
  readonly interior: Float64Array;
  /** The weights that prove the others absent. */
  readonly absence: readonly string[];
  private readonly start: Elimination;
  /** The power of ten that makes A whole. */
  private readonly atomScale: number;
  private withoutReactions?: SolvedBalances;

  constructor(mixture: Mixture) {
    const { atoms, scale } = wholeAtoms(balanceMatrix(mixture));
    const { interior, absence } = findFormable(atoms, mixture.feed);
    const feed = mixture.feed.map((moles) => readDecimal(moles, 'feed'));
    this.atomScale = scale;
    this.held = [...interior.keys()].filter((i) => interior[i] > 0);
    this.interior = Float64Array.from(this.held, (i) => interior[i]);
    this.absence = absence.map(String);
    const rows = atoms.map((row, r) => [
      ...this.held.map((i) => row[i]),
      ...unitRow(atoms.length, r),
      row.reduce((total, count, i) => total + count * feed[i], 0n),
    ]);
    this.start = new Elimination(new IntegerTableau(rows), this.held.length);
  }

  /** Solves the balances for plentiful components, each clearly independent of those chosen before it. */
  solvedFor(amounts: readonly number[]): SolvedBalances {
    if (this.withoutReactions) return this.withoutReactions;
    let elimination = this.start;
    for (let key = elimination.bestKey(amounts); key >= 0; key = elimination.bestKey(amounts)) {
      elimination = elimination.after(key);
    }
    if (elimination.solved.keys.length === amounts.length) this.withoutReactions = elimination.solved;
    return elimination.solved;
  }

  /** The lambda with which A'lambda equals the given potentials at the key components. */
  balancePotentials({ keys, exactRows, divisor }: SolvedBalances, potentials: Float64Array): number[] {
    const inverse = (r: number, balance: number): number => quotient(exactRows[r][this.held.length + balance], divisor);
    return this.absence.map((_, balance) =>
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
