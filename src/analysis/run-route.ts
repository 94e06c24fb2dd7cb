/** Runs one formulation and solver, and lets the user's own model decide what may be claimed. */
import { InputError, NotApplicableError } from '../../ad/errors.js';
import { evaluate, evaluateAll } from '../../ad/evaluate.js';
import type { Reformulation } from '../../formulations/formulation.js';
import { checkPoint, type Verdict } from '../../formulations/model/check.js';
import { holdTerms } from '../../formulations/model/hold-terms.js';
import type { Model } from '../../formulations/model/model.js';
import { objectiveSignOf, sizeOf } from '../../formulations/model/parts.js';
import type { Budget } from '../solvers/budget.js';
import type { Outcome, Route } from '../solvers/solver.js';
import { claimsSolution, deniesPoint } from '../solvers/status.js';
import { History } from './history.js';
import type { RouteOptions } from './options.js';
import type { RouteResult } from './result.js';

/** A route's result, with the error behind a `not-applicable` one. */
export interface RouteRun {
  readonly result: RouteResult;
  readonly refusal?: NotApplicableError;
}

const RELAXATION_SLACK = 1e-5;

/** The solver's claim, cut down to what the check bears out. */
function judge(model: Model, { status, reason }: Outcome, verdict?: Verdict): Pick<Outcome, 'status' | 'reason'> {
  if (claimsSolution(status) ? verdict?.isFeasible : verdict?.isClearlyFeasible) {
    if (!model.objective) return { status: 'solved' };
    return deniesPoint(status)
      ? { status: 'failed', reason: 'the solver stopped at a feasible point that it did not improve' }
      : { status, reason };
  }
  if (!claimsSolution(status)) return { status, reason };
  const fault = verdict
    ? `its point violates ${verdict.worst} by ${verdict.violation.toPrecision(2)}`
    : 'it gave no point';
  return { status: 'failed', reason: `the solver converged, but ${fault}` };
}

function finiteOrNull(value?: number): number | null {
  return value !== undefined && Number.isFinite(value) ? value : null;
}

/** A nonconvex relaxation is solved only locally. A value that a feasible point beats is plainly not its optimum. */
function credibleRelaxation(model: Model, relaxation: number | null, objective: number | null): number | null {
  if (relaxation === null || objective === null) return model.objective ? relaxation : null;
  const excess = objectiveSignOf(model) * (relaxation - objective);
  return excess > RELAXATION_SLACK * Math.max(1, Math.abs(objective)) ? null : relaxation;
}

type Answer = Omit<RouteResult, 'formulation' | 'solver' | 'seconds' | 'history'>;

function answerOf(model: Model, outcome: Outcome, reformulation?: Reformulation): Answer {
  const { x, multipliers } = outcome;
  const verdict = x && checkPoint(model, x, outcome.terms ?? reformulation?.termsAt(x));
  const point = verdict?.point;
  const claim = judge(model, outcome, verdict);
  const hasObjective = verdict?.isFeasible && claim.status !== 'unbounded' && !deniesPoint(claim.status);
  const objective = hasObjective ? finiteOrNull(verdict.objective) : null;
  const isSolution = claimsSolution(claim.status);
  const expressionValues = point
    ? evaluateAll(
        model.expressions.map(({ expr }) => expr),
        point,
      )
    : [];
  return {
    ...claim,
    objective,
    bound: model.objective ? finiteOrNull(outcome.bound) : null,
    relaxation: credibleRelaxation(model, finiteOrNull(outcome.relaxation), objective),
    variables: x ? Object.fromEntries(model.variables.map(({ name }, j) => [name, x[j] + 0])) : {},
    expressions: Object.fromEntries(expressionValues.map((value, i) => [model.expressions[i].name, value])),
    terms: Object.fromEntries(verdict?.terms ?? []),
    multipliers: (isSolution && model.objective && multipliers?.constraints) || {},
    boundMultipliers: (isSolution && model.objective && multipliers?.bounds) || {},
    violation: finiteOrNull(verdict?.violation),
    iterations: outcome.iterations,
    nodes: outcome.nodes ?? null,
    size: reformulation ? sizeOf(reformulation.model) : null,
    value(item) {
      if (!point)
        throw new InputError(`a result with the status ${claim.status} has no point`, 'Look at the status first');
      return evaluate(typeof item === 'string' ? model.get(item) : item, point);
    },
  };
}

/** `model` must be valid. */
export async function runRoute(model: Model, route: Route, options: RouteOptions, budget: Budget): Promise<RouteRun> {
  const history = new History();
  const own = budget.child({
    onProgress: (progress) => {
      history.add(progress);
      budget.report(progress);
    },
  });
  let reformulation: Reformulation | undefined;
  let refusal: NotApplicableError | undefined;
  let outcome: Outcome = { status: 'limit', reason: 'the run was aborted before this route began', iterations: 0 };
  try {
    if (!budget.isAborted) {
      reformulation = route.formulation.apply(model.pins.size > 0 ? holdTerms(model, model.pins) : model, options);
      outcome = await route.solver.run(reformulation, options, own);
    }
  } catch (error) {
    if (!(error instanceof NotApplicableError)) throw error;
    refusal = error;
    outcome = { status: 'not-applicable', reason: error.reason, iterations: 0 };
  }
  const answer = answerOf(model, outcome, reformulation);
  const names = { formulation: route.formulation.name, solver: route.solver.name };
  return { result: { ...names, ...answer, seconds: own.seconds, history: history.entries }, refusal };
}
