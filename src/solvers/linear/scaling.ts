import type { LinearProgram } from './program.js';

const GEOMETRIC_SWEEPS = 3;
/** Entries within this factor of 1 need no scaling. */
const WELL_SCALED = 64;

/** The scaled program has the matrix R A C, the cost `objective` C c, and the variables x / C. All are powers of 2. */
export interface Scaling {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
  readonly objective: number;
}

function nearestPowerOfTwo(x: number): number {
  return x > 0 && x < Infinity ? 2 ** Math.round(Math.log2(x)) : 1;
}

/** Lifts a small objective to order 1. Shrinking a large one would coarsen the solvers' absolute tolerances. */
function objectiveScale(cost: Float64Array, columns: Float64Array): number {
  const largest = cost.reduce((most, c, j) => Math.max(most, Math.abs(c) * columns[j]), 0);
  return largest < 1 ? nearestPowerOfTwo(1 / largest) : 1;
}

/** Scales rows alone, and as little as makes the range of each row's entries reach 1. It keeps integers integer. */
export function rowScaling(program: LinearProgram): Scaling {
  const columns = new Float64Array(program.cost.length).fill(1);
  const rows = scaleRows(program, columns, (least, most) => nearestPowerOfTwo(1 / Math.min(most, Math.max(least, 1))));
  return { rows, columns, objective: objectiveScale(program.cost, columns) };
}

/** Brings the geometric mean of the extreme entries of each row and column near 1. */
export function geometricScaling(program: LinearProgram): Scaling {
  const { pattern, entries, cost } = program;
  if (entries.every((a) => Math.abs(a) <= WELL_SCALED && Math.abs(a) >= 1 / WELL_SCALED)) return rowScaling(program);
  const balance = (least: number, most: number): number => nearestPowerOfTwo(1 / (Math.sqrt(least) * Math.sqrt(most)));
  const columns = new Float64Array(cost.length).fill(1);
  const least = new Float64Array(cost.length);
  const most = new Float64Array(cost.length);
  let rows = scaleRows(program, columns, balance);
  for (let sweep = 0; sweep < GEOMETRIC_SWEEPS; sweep++) {
    least.fill(Infinity);
    most.fill(0);
    for (let i = 0; i < rows.length; i++) {
      for (let p = pattern.rowStart[i]; p < pattern.rowStart[i + 1]; p++) {
        const j = pattern.columns[p];
        least[j] = Math.min(least[j], Math.abs(entries[p]) * rows[i]);
        most[j] = Math.max(most[j], Math.abs(entries[p]) * rows[i]);
      }
    }
    for (let j = 0; j < cost.length; j++) columns[j] = balance(least[j], most[j]);
    rows = scaleRows(program, columns, balance);
  }
  return { rows, columns, objective: objectiveScale(cost, columns) };
}

function scaleRows(
  { pattern, entries, rowLower }: LinearProgram,
  columns: Float64Array,
  rule: (least: number, most: number) => number,
): Float64Array {
  return rowLower.map((_, i) => {
    let least = Infinity;
    let most = 0;
    for (let p = pattern.rowStart[i]; p < pattern.rowStart[i + 1]; p++) {
      const size = Math.abs(entries[p]) * columns[pattern.columns[p]];
      least = Math.min(least, size);
      most = Math.max(most, size);
    }
    return rule(least, most);
  });
}

export function scaled(program: LinearProgram, { rows, columns, objective }: Scaling): LinearProgram {
  if (objective === 1 && rows.every((r) => r === 1) && columns.every((c) => c === 1)) return program;
  const { pattern } = program;
  const entries = program.entries.slice();
  for (let i = 0; i < rows.length; i++) {
    for (let p = pattern.rowStart[i]; p < pattern.rowStart[i + 1]; p++)
      entries[p] *= rows[i] * columns[pattern.columns[p]];
  }
  return {
    ...program,
    entries,
    cost: program.cost.map((c, j) => c * columns[j] * objective),
    offset: program.offset * objective,
    lower: program.lower.map((bound, j) => bound / columns[j]),
    upper: program.upper.map((bound, j) => bound / columns[j]),
    rowLower: program.rowLower.map((bound, i) => bound * rows[i]),
    rowUpper: program.rowUpper.map((bound, i) => bound * rows[i]),
  };
}
