/** The parts of the proof that need exact arithmetic. A double stands for the shortest decimal that reads as it. */
import { demand, LIMITS, readList } from './certificate.js';
import type { Problem } from './problem.js';

/** Decimals are held as integer multiples of 10^-400, which is finer than any double's shortest form. */
export const DECIMAL_PLACES = 400;

export function readDecimal(value: unknown, name: string): bigint {
  const text = typeof value === 'number' ? String(value) : value;
  const isShort = typeof text === 'string' && text.length <= LIMITS.digits;
  const parts = isShort && /^(-?\d+)(?:\.(\d+))?(?:e([+-]?\d{1,3}))?$/.exec(text);
  demand(parts, `${name} holds something that is not a decimal number of at most ${LIMITS.digits} characters`);
  const [, whole, fraction = '', exponent = '0'] = parts;
  const shift = DECIMAL_PLACES + Number(exponent) - fraction.length;
  demand(shift >= 0, `${name} holds a number with more than ${DECIMAL_PLACES} decimal places`);
  return BigInt(whole + fraction) * 10n ** BigInt(shift);
}

function decimals(values: unknown, name: string, size: number): bigint[] {
  return readList(values, name, size).map((value) => (value === 0 ? 0n : readDecimal(value, name)));
}

function exactDot(a: readonly bigint[], b: readonly bigint[]): bigint {
  return a.reduce((total, entry, i) => total + entry * b[i], 0n);
}

/** Demands that no amount is negative, and that A (sum of the phases) / divisor = A feed. */
export function checkBalances(problem: Problem, phases: readonly unknown[], divisor: unknown): void {
  const size = problem.feed.length;
  const scale = readDecimal(divisor, 'divisor');
  demand(scale > 0n, 'the divisor is not positive');
  const one = readDecimal(1, 'one');
  const excess = decimals(problem.feed, 'feed', size).map((amount) => -amount * scale);
  for (const moles of phases) {
    for (const [i, amount] of decimals(moles, 'moles', size).entries()) {
      demand(amount >= 0n, 'the state has a negative amount');
      excess[i] += amount * one;
    }
  }
  for (const [row, atoms] of problem.balances.entries()) {
    const balance = `${problem.reacts ? 'element' : 'component'} ${row}`;
    demand(exactDot(decimals(atoms, 'elements', size), excess) === 0n, `the state breaks the balance of ${balance}`);
  }
}

/**
 * The components that a state may hold. If c = A'y >= 0 and c'feed = 0, every state has c'n = y'A n = c'feed = 0,
 * so it holds none of a component with c_i > 0.
 */
export function possibleComponents(problem: Problem, absence: unknown): number[] {
  const y = decimals(absence, 'absence', problem.balances.length);
  return problem.feed.flatMap((amount, i) => {
    const atoms = problem.balances.map((row) => row[i]);
    const c = exactDot(y, decimals(atoms, 'elements', y.length));
    demand(c === 0n || (c > 0n && amount === 0), 'the weights in absence do not prove any component absent');
    return c === 0n ? [i] : [];
  });
}
