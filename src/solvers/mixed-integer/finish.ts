/** Solves the user's own model with its terms, pairs and integers held, so that no M or epsilon touches an answer. */
import { constant } from '../../../ad/graph.js';
import { smoothed } from '../../../formulations/disjunctive/smoothed.js';
import { holdPairs } from '../../../formulations/disjunctive/pairs.js';
import { checkPoint } from '../../../formulations/model/check.js';
import { holdTerms } from '../../../formulations/model/hold-terms.js';
import type { Model } from '../../../formulations/model/model.js';
import { randomPoint } from '../../../formulations/model/starts.js';
import type { Selection } from '../../../formulations/model/types.js';
import { boundsOf } from '../../../formulations/model/values.js';
import { clamp } from '../../linalg/vectors.js';
import type { Budget } from '../budget.js';
import { ContinuousSolver, type Finding } from '../continuous/continuous-solver.js';
import { Convexity } from '../continuous/convexity.js';
import { ownMultipliers } from '../continuous/outcome.js';
import { provesUnbounded } from '../continuous/unbounded.js';
import { loadLinearBackend } from '../linear/backend.js';
import { programOf } from '../model-program.js';
import { seededRandom } from '../random.js';
import type { Multipliers, SolverOptions } from '../solver.js';

/** A point that passed the check against the user's model. */
export interface Solution {
  readonly x: Float64Array;
  readonly terms: Selection;
  /** Negated for a maximum. */
  readonly objective: number;
  /** Missing if the point is only feasible, not stationary. */
  readonly multipliers?: Multipliers;
}

export interface Finish {
  readonly finding: Finding;
  readonly solution?: Solution;
  readonly iterations: number;
}

export interface Candidate {
  /** Starts with the user's variables. */
  readonly x: Float64Array;
  /** A term for every disjunction that applies, and a member of every pair. */
  readonly terms: Selection;
  /** How many other starts to try if the result is not proved. */
  readonly restarts?: number;
}

function heldModel(model: Model, { x, terms }: Candidate): Model {
  const variables = model.variables.map((variable, j) =>
    variable.type === 'continuous' ? variable : { ...variable, fixed: constant(Math.round(x[j]) + 0) },
  );
  // What is left of the logic is about fixed binaries, and the check decides it.
  return holdPairs(holdTerms(model, terms), terms).copy({ variables, rules: [] });
}

function isSettled({ status }: Finding): boolean {
  return status !== 'local' && status !== 'locally-infeasible' && status !== 'failed';
}

export async function finish(
  model: Model,
  candidate: Candidate,
  options: SolverOptions,
  budget: Budget,
): Promise<Finish> {
  const held = heldModel(model, candidate);
  const smooth = smoothed(held);
  const program = programOf(smooth);
  const solver = new ContinuousSolver(program, options);
  const count = model.variables.length;
  const given = program.start.map((start, j) =>
    j < count ? clamp(candidate.x[j], program.lower[j], program.upper[j]) : start,
  );
  let finding = await solver.solve(program, { start: given }, budget);
  const random = seededRandom(1);
  for (let k = 0; k < (candidate.restarts ?? 0) && !isSettled(finding); k++) {
    const start = k === 0 ? program.start : randomPoint(smooth, random);
    const other = await solver.solve(program, { start, isOneOfMany: true }, budget);
    if (other.objective < finding.objective || (isSettled(other) && other.status !== 'limit')) finding = other;
  }

  const checked = (point?: Float64Array, multipliers?: Multipliers): Solution | undefined => {
    const verdict = point && checkPoint(model, point, candidate.terms);
    // Only a point that the solver converged to has multipliers.
    if (!point || !verdict || !(multipliers ? verdict.isFeasible : verdict.isClearlyFeasible)) return undefined;
    return {
      x: point.slice(0, count),
      terms: verdict.terms,
      objective: program.objectiveSign * (verdict.objective ?? 0),
      multipliers,
    };
  };
  const multipliers = finding.solution && ownMultipliers(held, program, finding.solution);
  return { finding, solution: checked(finding.x, multipliers) ?? checked(given), iterations: solver.iterations };
}

/**
 * Whether the objective falls without end from a solution as integers without bounds move. A ray of rational slope
 * through an integer point passes through ever more of them.
 */
export async function fallsWithIntegers(
  model: Model,
  { x, terms }: Solution,
  far: Float64Array,
  options: SolverOptions,
  budget: Budget,
): Promise<boolean> {
  const { lower, upper } = boundsOf(model);
  const isEndless = (j: number): boolean => model.variables[j].type === 'integer' && upper[j] - lower[j] === Infinity;
  if (!model.variables.some((_, j) => isEndless(j))) return false;
  const held = heldModel(model, { x, terms });
  const program = programOf(
    held.copy({ variables: held.variables.map((each, j) => (isEndless(j) ? model.variables[j] : each)) }),
  );
  const points = { x, far: far.slice(0, x.length) };
  return provesUnbounded(
    program,
    new Convexity(program).bodies,
    program,
    points,
    await loadLinearBackend(options.lp),
    budget.secondsLeft,
  );
}
