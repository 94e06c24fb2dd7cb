/** The true solution beside a predicted one. */
import type { Model } from '../../../../formulations/model/model.js';
import { startedAt } from '../../../../formulations/model/starts.js';
import type { Budget } from '../../../solvers/budget.js';
import { claimsSolution } from '../../../solvers/status.js';
import { solve, type SolveOptions } from '../../solve.js';
import { byName, describeActiveSet } from '../names.js';
import { locateOptimum } from '../optimum/locate.js';
import type { ByName, Prediction, PredictionCheck } from '../result.js';

/** Starts from the old solution, so that a local solver stays on its branch. */
export async function solveAgain(
  changed: Model,
  { old, predicted }: { old: ByName; predicted: Prediction },
  options: SolveOptions,
  budget: Budget,
): Promise<PredictionCheck> {
  const start = changed.variables.map(({ name }) => old[name]);
  const solved = await solve(startedAt(changed, start), options);
  const { status, terms } = solved;
  if (!claimsSolution(status)) return { status, objective: null, variables: {}, terms: {}, active: null, error: null };
  const located = await locateOptimum(changed, solved, { parameters: [], mayImprove: true, lp: options.lp }, budget);
  const errorOf = (variables: ByName): number | null =>
    predicted.isComplete ? largestError(predicted.variables, variables) : null;
  if (typeof located === 'string') {
    const { objective, variables } = solved;
    return { status, objective, variables, terms, active: null, error: errorOf(variables) };
  }
  const { system, isTight, multipliers } = located.optimum;
  const variables = byName(changed.variables, system.at.point);
  const { active } = describeActiveSet(system.program, isTight, multipliers);
  return { status, objective: located.verdict.objective ?? null, variables, terms, active, error: errorOf(variables) };
}

export function largestError(predicted: ByName, found: ByName): number {
  return Object.entries(found).reduce(
    (most, [name, value]) => Math.max(most, Math.abs(predicted[name] - value) / Math.max(1, Math.abs(value))),
    0,
  );
}
