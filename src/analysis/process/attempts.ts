import type { Model } from '../../../formulations/model/model.js';
import type { Setting } from '../../../formulations/process/cases.js';
import type { Budget } from '../../solvers/budget.js';
import type { IterationOptions } from '../../solvers/iterated-lp/method.js';
import { solveByIteratedLp, type IteratedLpOutcome } from '../../solvers/iterated-lp/solver.js';
import type { ProcessOptions } from './result.js';

/** Well below the solver's default: near a critical point the split is a thousand times less sure than the residual. */
const TOLERANCE = 1e-12;

/** The solves of one point, with their costs added up. */
export class Attempts {
  iterations = 0;
  evaluations = 0;
  starts = 0;

  constructor(
    readonly budget: Budget,
    private readonly lp?: ProcessOptions['lp'],
  ) {}

  async solve(model: Model, limits: IterationOptions): Promise<IteratedLpOutcome> {
    const outcome = await solveByIteratedLp(model, { tolerance: TOLERANCE, lp: this.lp, ...limits }, this.budget);
    this.iterations += outcome.iterations;
    this.evaluations += outcome.evaluations;
    this.starts++;
    return outcome;
  }
}

export function applySettings(model: Model, settings: readonly Setting[]): void {
  for (const { name, value } of settings) model.set(name, value);
}

/** The complements alone determine the phases, so the penalty has nothing left to choose. */
export function withoutPenalty<Built extends { readonly model: Model }>(built: Built): Built {
  return { ...built, model: built.model.copy({ objective: undefined }) };
}
