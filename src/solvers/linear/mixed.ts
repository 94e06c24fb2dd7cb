import { objectiveAt, OUT_OF_TIME, outcome, withoutObjective } from './checks.js';
import { solveContinuous } from './continuous.js';
import type { EngineRun } from './engine.js';
import { branchExactly } from './exact-branching.js';
import { Incumbent } from './incumbent.js';
import { presolved } from './presolve.js';
import type { LinearProgram, LinearResult } from './program.js';
import { rowScaling, scaled } from './scaling.js';

/** The widest spread of coefficients in a row, and in the objective, at which a library's tree search is believed. */
const TRUSTED_ROW_SPREAD = 1e6;
const TRUSTED_COST_SPREAD = 1e7;
/** The libraries' searches work to this many times the tolerance of a checked optimum. */
const LIBRARY_LEEWAY = 10;

/** Solves a mixed-integer program: by the library's search where that is sound, and else by exact branching. */
export function solveMixed(run: EngineRun, original: LinearProgram, gap: number): LinearResult {
  const program = presolved(original);
  if (!program) return outcome('infeasible');
  const root = solveContinuous(run, program);
  if (root.status === 'infeasible' || root.status === 'limit') return root;
  if (root.status === 'unbounded') return solveWithUnboundedRelaxation(run, program);
  const incumbent = new Incumbent(run, program, gap);
  if (root.x) incumbent.offer(root.x);
  if (incumbent.meets(root.bound)) return incumbent.result('optimal', root.bound);
  const result = root.x && isWellScaled(program) ? searchWithLibrary(run, program, incumbent, root.bound) : undefined;
  return result ?? branchExactly(run, program, incumbent, root.bound);
}

/** With rational data, such a program is unbounded as soon as it has a point (Meyer, 1974). */
function solveWithUnboundedRelaxation(run: EngineRun, program: LinearProgram): LinearResult {
  const { status, x, reason } = solveMixed(run, withoutObjective(program), 0);
  if (x) return { status: 'unbounded', x, objective: objectiveAt(program, x), bound: -Infinity };
  return outcome(status === 'optimal' ? 'failed' : status, reason);
}

/** Undefined if the claim does not survive fixing the integers, as when a big M leaks through their tolerance. */
function searchWithLibrary(
  run: EngineRun,
  program: LinearProgram,
  incumbent: Incumbent,
  rootBound: number,
): LinearResult | undefined {
  const scaling = rowScaling(program);
  // Only a relative gap needs the offset, which would otherwise just coarsen the library's pruning.
  const omitted = incumbent.gap > 0 ? 0 : program.offset;
  const claim = run.branchAndBound(scaled({ ...program, offset: program.offset - omitted }, scaling), incumbent.gap);
  if (claim.x) incumbent.offer(claim.x);
  if (claim.status === 'infeasible') return incumbent.x ? undefined : outcome('infeasible');
  const bound = Math.max(rootBound, (claim.bound ?? -Infinity) / scaling.objective + omitted);
  if (!incumbent.admits(bound, LIBRARY_LEEWAY)) return undefined;
  if (claim.status === 'limit') return incumbent.result('limit', bound, OUT_OF_TIME.reason);
  return claim.status === 'optimal' && incumbent.meets(bound, LIBRARY_LEEWAY)
    ? incumbent.result('optimal', bound)
    : undefined;
}

/** A small coefficient only widens the spread if its variable ranges far enough to make it matter. */
function isWellScaled({ pattern, entries, cost, lower, upper, rowLower }: LinearProgram): boolean {
  const spread = (coefficients: Float64Array, variable: (k: number) => number): number => {
    let least = Infinity;
    let most = 0;
    coefficients.forEach((a, k) => {
      const range = upper[variable(k)] - lower[variable(k)];
      if (a === 0 || range === 0) return;
      most = Math.max(most, Math.abs(a));
      least = Math.min(least, Math.max(Math.abs(a), 1 / range));
    });
    return most / least;
  };
  const { rowStart, columns } = pattern;
  return (
    spread(cost, (j) => j) <= TRUSTED_COST_SPREAD &&
    rowLower.every(
      (_, i) =>
        spread(entries.subarray(rowStart[i], rowStart[i + 1]), (k) => columns[rowStart[i] + k]) <= TRUSTED_ROW_SPREAD,
    )
  );
}
