/** Finds the rows of a comparison that do not agree with the rest. */
import type { Model } from '../../formulations/model/model.js';
import { objectiveSignOf } from '../../formulations/model/parts.js';
import { claimsSolution } from '../solvers/status.js';
import type { RouteResult } from './result.js';

const AGREEMENT = 1e-5;

function differ(a: number, b: number, tolerance: number): boolean {
  return Math.abs(a - b) > tolerance * Math.max(1, Math.abs(a), Math.abs(b));
}

function label({ formulation, solver }: RouteResult): string {
  return `${formulation} / ${solver}`;
}

/** The row with the best objective at a feasible point. */
export function bestRow(model: Model, rows: readonly RouteResult[]): RouteResult | undefined {
  const sign = objectiveSignOf(model);
  const feasible = rows.filter((row) => row.objective !== null);
  return feasible.sort((a, b) => sign * ((a.objective ?? 0) - (b.objective ?? 0)))[0];
}

/** Whether the row has a solution and, if there is an objective, one as good as the best row's. */
export function matchesBest(row: RouteResult, best: RouteResult | undefined, gap = 0): boolean {
  return claimsSolution(row.status) && !differ(row.objective ?? 0, best?.objective ?? 0, Math.max(AGREEMENT, gap));
}

function isSamePoint(a: RouteResult, b: RouteResult): boolean {
  return Object.entries(a.variables).every(([name, value]) => !differ(value, b.variables[name], AGREEMENT));
}

/** For each row, how it disagrees with the others, if it does. */
export function disagreements(model: Model, rows: readonly RouteResult[], gap?: number): (string | undefined)[] {
  const solutions = rows.filter((row) => claimsSolution(row.status));
  const support = solutions.map((row) => solutions.filter((other) => isSamePoint(row, other)).length);
  const reference = model.objective ? bestRow(model, rows) : solutions[support.indexOf(Math.max(...support))];
  const unbounded = rows.find((row) => row.status === 'unbounded');
  return rows.map((row) => {
    if (row.status === 'infeasible' && reference) return `contradicted by the feasible point of ${label(reference)}`;
    if (!reference || !claimsSolution(row.status)) return undefined;
    if (!model.objective)
      return isSamePoint(row, reference) ? undefined : `another solution than that of ${label(reference)}`;
    const better = unbounded ?? (matchesBest(row, reference, gap) ? undefined : reference);
    return (
      better &&
      `${row.status === 'local' ? 'a worse objective than that of' : 'contradicted by the better objective of'} ${label(better)}`
    );
  });
}
