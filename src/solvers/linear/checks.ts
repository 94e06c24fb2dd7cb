import { dot, normInf } from '../../linalg/vectors.js';
import { dualValue, lagrangian } from './duality.js';
import type { LinearProgram, LinearResult } from './program.js';

/** A row may miss by this much, or by this much of its largest coefficient if that is below 1, */
export const FEASIBILITY = 1e-7;
/** and by this much of the magnitude of its terms, fixed ones apart. */
const RELATIVE_FEASIBILITY = 1e-10;
const ABSOLUTE_GAP = 1e-7;
const RELATIVE_GAP = 1e-9;
/** A sum must exceed this much of the magnitude of its terms for its sign to count. */
export const ROUNDING = 1e-14;
/** Multipliers or steps this far below the largest may be the residue of an exact zero. */
const RESIDUE = 1e-11;

export function objectiveAt({ cost, offset }: LinearProgram, x: Float64Array): number {
  return dot(cost, x) + offset;
}

/** Whether x, which is within its bounds, satisfies the rows. */
export function satisfiesRows(program: LinearProgram, x: Float64Array, absolute = FEASIBILITY): boolean {
  const { pattern, entries, rowLower, rowUpper } = program;
  for (let i = 0; i < rowLower.length; i++) {
    let activity = 0;
    let relative = 0;
    let largest = 0;
    for (let p = pattern.rowStart[i]; p < pattern.rowStart[i + 1]; p++) {
      const j = pattern.columns[p];
      const term = entries[p] * x[j];
      activity += term;
      relative += Math.abs(term) * (program.lower[j] === program.upper[j] ? ROUNDING : RELATIVE_FEASIBILITY);
      largest = Math.max(largest, Math.abs(entries[p]));
    }
    const tolerance = absolute * Math.min(1, largest || 1) + relative;
    if (!(activity >= rowLower[i] - tolerance && activity <= rowUpper[i] + tolerance)) return false;
  }
  return x.every(Number.isFinite);
}

/** How far above a lower bound the objective at x may lie and still count as equal to it. */
export function gapTolerance({ cost, offset }: LinearProgram, x: Float64Array): number {
  const scale = cost.reduce((sum, c, j) => sum + Math.abs(c * x[j]), 0);
  return ABSOLUTE_GAP * Math.min(1, normInf(cost) || 1) + RELATIVE_GAP * scale + ROUNDING * Math.abs(offset);
}

export function withoutResidue(vector: Float64Array): Float64Array {
  const floor = RESIDUE * normInf(vector);
  return vector.map((value) => (Math.abs(value) > floor ? value : 0));
}

/** The result, if x is feasible and the multipliers y bound the objective from below at its value. */
export function provedOptimum(program: LinearProgram, x: Float64Array, y: Float64Array): LinearResult | undefined {
  const dual = lagrangian(program, y);
  const { value, scale } = dualValue(program, dual, x);
  const objective = objectiveAt(program, x);
  if (value === -Infinity || !satisfiesRows(program, x)) return undefined;
  // A bound well above the objective means that x profits from violating a row.
  if (!(Math.abs(objective - value) <= gapTolerance(program, x) + ROUNDING * scale)) return undefined;
  const boundMultipliers = dual.reducedCost.map((r, j) =>
    x[j] === (r > 0 ? program.lower[j] : program.upper[j]) ? 0 - r : 0,
  );
  return {
    status: 'optimal',
    x,
    objective,
    bound: Math.min(value, objective),
    rowMultipliers: dual.y,
    boundMultipliers,
  };
}

/** Farkas: whether the rows, weighted by y, sum to a row that no point within the bounds satisfies. */
export function provesInfeasible(program: LinearProgram, x: Float64Array, y: Float64Array): boolean {
  const feasibility = withoutObjective(program);
  const { value, scale } = dualValue(feasibility, lagrangian(feasibility, y), x);
  return value > ROUNDING * scale;
}

export function withoutObjective(program: LinearProgram): LinearProgram {
  return { ...program, cost: new Float64Array(program.cost.length), offset: 0 };
}

/** A result without a point. */
export function outcome(status: Exclude<LinearResult['status'], 'optimal'>, reason?: string): LinearResult {
  return { status, objective: Infinity, bound: status === 'infeasible' ? Infinity : -Infinity, reason };
}

export const OUT_OF_TIME = outcome('limit', 'the time limit was reached');
