import { clamp } from '../../linalg/vectors.js';
import { FEASIBILITY } from './checks.js';
import type { LinearProgram } from './program.js';

const MAX_SWEEPS = 8;
/** An integer's bound this near a whole number is rounded to it, not past it. */
const INTEGER_SLACK = 1e-9;

/** One row without its fixed variables, and the range of its activity over the bounds of the others. */
interface Row {
  readonly lower: number;
  readonly upper: number;
  readonly least: number;
  readonly most: number;
  /** How far the activity can rise from `least`, and fall from `most`, with tolerance and rounding allowed for. */
  readonly roomAbove: number;
  readonly roomBelow: number;
  /** The positions of its remaining entries. */
  readonly free: readonly number[];
}

/**
 * An equivalent mixed-integer program on the same variables, or undefined if there is plainly no solution. Integer
 * bounds are rounded and tightened, fixed variables move to the right-hand side, rows of one variable become bounds,
 * and rows that always hold go. So a big M leaves the matrix as soon as its binary is fixed, and cannot leak.
 */
export function presolved(program: LinearProgram): LinearProgram | undefined {
  const { isInteger } = program;
  const box = {
    ...program,
    lower: program.lower.map((bound, j) => (isInteger?.[j] ? Math.ceil(bound - INTEGER_SLACK) + 0 : bound)),
    upper: program.upper.map((bound, j) => (isInteger?.[j] ? Math.floor(bound + INTEGER_SLACK) : bound)),
  };
  const isDropped = new Uint8Array(program.rowLower.length);
  for (let sweep = 0, isChanging = true; sweep < MAX_SWEEPS && isChanging; sweep++) {
    isChanging = false;
    if (box.lower.some((bound, j) => bound > box.upper[j])) return undefined;
    for (let i = 0; i < isDropped.length; i++) {
      if (isDropped[i]) continue;
      const row = readRow(box, i);
      if (row.roomAbove < 0 || row.roomBelow < 0 || row.lower > row.upper) return undefined;
      if (row.free.length === 0 || (row.least >= row.lower && row.most <= row.upper)) {
        isDropped[i] = 1;
      } else if (row.free.length === 1 && !isInteger?.[box.pattern.columns[row.free[0]]]) {
        turnIntoBounds(box, row);
        isDropped[i] = 1;
        isChanging = true;
      } else if (tightenIntegers(box, row)) {
        isChanging = true;
      }
    }
  }
  return box.lower.some((bound, j) => bound > box.upper[j]) ? undefined : withRemainingRows(box, isDropped);
}

function readRow(program: LinearProgram, i: number): Row {
  const { pattern, entries, lower, upper, isInteger } = program;
  const free: number[] = [];
  let isWhole = true;
  let [fixed, least, most, largest, divisor] = [0, 0, 0, 0, 0];
  let [fixedScale, leastScale, mostScale] = [0, 0, 0];
  for (let p = pattern.rowStart[i]; p < pattern.rowStart[i + 1]; p++) {
    const j = pattern.columns[p];
    const a = entries[p];
    const low = a * (a > 0 ? lower[j] : upper[j]);
    const high = a * (a > 0 ? upper[j] : lower[j]);
    largest = Math.max(largest, Math.abs(a));
    if (lower[j] === upper[j]) {
      fixed += low;
      fixedScale += Math.abs(low);
      continue;
    }
    free.push(p);
    least += low;
    most += high;
    leastScale += Math.abs(low);
    mostScale += Math.abs(high);
    isWhole &&= Boolean(isInteger?.[j]) && Number.isSafeInteger(a);
    if (isWhole) divisor = greatestCommonDivisor(divisor, Math.abs(a));
  }
  const rounding = (pattern.rowStart[i + 1] - pattern.rowStart[i]) * Number.EPSILON;
  const slack = FEASIBILITY * Math.min(1, largest || 1) + rounding * fixedScale;
  const sides = { lower: program.rowLower[i] - fixed, upper: program.rowUpper[i] - fixed };
  if (isWhole && divisor > 0) {
    // The activity of whole multiples of integers is a multiple of their common divisor.
    sides.lower = divisor * Math.ceil((sides.lower - slack) / divisor);
    sides.upper = divisor * Math.floor((sides.upper + slack) / divisor);
  }
  const roomAbove = sides.upper - least + slack + rounding * leastScale;
  const roomBelow = most - sides.lower + slack + rounding * mostScale;
  return { lower: sides.lower, upper: sides.upper, least, most, roomAbove, roomBelow, free };
}

function greatestCommonDivisor(a: number, b: number): number {
  while (b > 0) [a, b] = [b, a % b];
  return a;
}

/** The row is known to be within tolerance of the bounds, so crossing is only rounding, and is clamped away. */
function turnIntoBounds({ pattern, entries, lower, upper }: LinearProgram, row: Row): void {
  const a = entries[row.free[0]];
  const j = pattern.columns[row.free[0]];
  const sides = a > 0 ? [row.lower, row.upper] : [row.upper, row.lower];
  [lower[j], upper[j]] = sides.map((side) => clamp(side / a, lower[j], upper[j]));
}

/** An integer can move from its best end only as far as the room that the row leaves. True if a bound moved. */
function tightenIntegers({ pattern, entries, lower, upper, isInteger }: LinearProgram, row: Row): boolean {
  const { roomAbove, roomBelow } = row;
  let hasMoved = false;
  for (const p of row.free) {
    const j = pattern.columns[p];
    if (!isInteger?.[j]) continue;
    const a = entries[p];
    const highest = lower[j] + Math.floor((a > 0 ? roomAbove : roomBelow) / Math.abs(a));
    const lowest = upper[j] - Math.floor((a > 0 ? roomBelow : roomAbove) / Math.abs(a));
    hasMoved ||= highest < upper[j] || lowest > lower[j];
    if (highest < upper[j]) upper[j] = highest;
    if (lowest > lower[j]) lower[j] = lowest;
  }
  return hasMoved;
}

function withRemainingRows(program: LinearProgram, isDropped: Uint8Array): LinearProgram | undefined {
  const rows: Row[] = [];
  for (let i = 0; i < isDropped.length; i++) if (!isDropped[i]) rows.push(readRow(program, i));
  if (rows.some((row) => row.lower > row.upper)) return undefined;
  const rowStart = new Int32Array(rows.length + 1);
  rows.forEach((row, i) => (rowStart[i + 1] = rowStart[i] + row.free.length));
  const kept = new Int32Array(rowStart[rows.length]);
  rows.forEach((row, i) => kept.set(row.free, rowStart[i]));
  return {
    ...program,
    pattern: { rowStart, columns: kept.map((p) => program.pattern.columns[p]) },
    entries: new Float64Array(kept).map((p) => program.entries[p]),
    rowLower: new Float64Array(rows.map((row) => row.lower)),
    rowUpper: new Float64Array(rows.map((row) => row.upper)),
  };
}
