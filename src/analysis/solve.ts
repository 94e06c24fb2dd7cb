import type { NotApplicableError } from '../../ad/errors.js';
import type { FormulationName } from '../../formulations/formulation.js';
import type { Model } from '../../formulations/model/model.js';
import { objectiveSignOf } from '../../formulations/model/parts.js';
import { randomPoint, startedAt } from '../../formulations/model/starts.js';
import { validateModel } from '../../formulations/model/validate.js';
import { Budget, type RunOptions } from '../solvers/budget.js';
import { isPiecewiseLinear } from '../solvers/mixed-integer/model-class.js';
import { seededRandom } from '../solvers/random.js';
import type { Route } from '../solvers/solver.js';
import { claimsSolution } from '../solvers/status.js';
import { checkRouteOptions, type RouteOptions } from './options.js';
import type { RouteResult } from './result.js';
import { defaultRoutes, routesNamed } from './routes.js';
import { runRoute } from './run-route.js';
import { diagnoseSpecification } from './structure/diagnose.js';

export interface SolveOptions extends RouteOptions, RunOptions {
  readonly formulation?: FormulationName;
  readonly solver?: string;
}

export type Attempt = Pick<RouteResult, 'formulation' | 'solver' | 'status' | 'reason'> & {
  /** Set when the route began at a seeded random point, not at the model's start. */
  readonly isRestart?: true;
};

export interface SolveResult extends RouteResult {
  /** Every route that was run, in order. */
  readonly attempts: readonly Attempt[];
  readonly warnings: readonly string[];
}

const RESTARTS = 5;
/** Without a time limit, each fallback gets this long, or this many times the time of the first route. */
const FALLBACK_SECONDS = 10;
const FALLBACK_TIMES_FIRST = 10;

function isConclusive({ status }: RouteResult): boolean {
  return claimsSolution(status) || status === 'infeasible' || status === 'unbounded';
}

/** An answer before none, a proof before a local optimum; then the better objective or the smaller violation. */
function isBetter(model: Model, a: RouteResult, b: RouteResult): boolean {
  if (isConclusive(a) !== isConclusive(b)) return isConclusive(a);
  if (a.status === 'optimal' || a.status === 'unbounded') return true;
  if (a.objective === null && b.objective === null) return (a.violation ?? Infinity) < 0.99 * (b.violation ?? Infinity);
  if (a.objective === null || b.objective === null) return b.objective === null;
  return objectiveSignOf(model) * (a.objective - b.objective) < 0;
}

/** Only rounding keeps a search of a linear model from closing its gap, and another formulation may be spared it. */
function mayBeProved(model: Model, { status, bound }: RouteResult): boolean {
  return status === 'local' && bound !== null && isPiecewiseLinear(model);
}

/** Tries routes one after another, and keeps the best result. */
class Search {
  best?: RouteResult;
  firstRoute?: Route;
  readonly attempts: Attempt[] = [];
  readonly refusals: NotApplicableError[] = [];
  private fallbackSeconds = Infinity;

  constructor(
    private readonly options: SolveOptions,
    private readonly budget: Budget,
  ) {}

  get isOver(): boolean {
    if (!this.best) return false;
    const hasUsedIterations = this.options.maxIterations !== undefined && this.best.status === 'limit';
    return isConclusive(this.best) || hasUsedIterations || this.budget.isSpent;
  }

  needsAnotherRoute(model: Model): boolean {
    if (!this.best || !this.isOver) return true;
    return !this.budget.isSpent && mayBeProved(model, this.best);
  }

  async attempt(model: Model, route: Route, isRestart?: true): Promise<void> {
    const { options } = this;
    const budget = this.budget.child({ timeLimit: this.fallbackSeconds, onProgress: options.onProgress });
    const { result, refusal } = await runRoute(model, route, options, budget);
    if (refusal) return void this.refusals.push(refusal);
    const { formulation, solver, status, reason } = result;
    this.attempts.push({ formulation, solver, status, reason, isRestart });
    if (!this.best || isBetter(model, result, this.best)) this.best = result;
    if (this.firstRoute) return;
    this.firstRoute = route;
    if (options.timeLimit === undefined)
      this.fallbackSeconds = Math.max(FALLBACK_SECONDS, FALLBACK_TIMES_FIRST * result.seconds);
  }
}

function namedRoutes({ formulation, solver }: SolveOptions): Route[] {
  return routesNamed(formulation === undefined ? [] : [formulation], solver === undefined ? [] : [solver]);
}

export function checkSolveOptions(options: SolveOptions): void {
  checkRouteOptions(options, ['formulation', 'solver']);
  namedRoutes(options);
}

function candidateRoutes(model: Model, options: SolveOptions): Iterable<Route> {
  if (options.formulation === undefined && options.solver === undefined) return defaultRoutes(model);
  const named = namedRoutes(options);
  if (named.length === 1) return named;
  const preferred = [...defaultRoutes(model)];
  const rank = (route: Route): number => {
    const place = preferred.findIndex((each) => each.formulation === route.formulation && each.solver === route.solver);
    return place < 0 ? preferred.length : place;
  };
  return named.sort((a, b) => rank(a) - rank(b));
}

/** Names the equations or variables at fault in a system of equations, or in a model that got no answer. */
function specificationWarnings(model: Model, { status }: RouteResult): string[] {
  return model.objective && claimsSolution(status) ? [] : diagnoseSpecification(model).map(({ message }) => message);
}

/**
 * Solves a model. With no formulation or solver named, it picks a route, and falls back to others and to seeded
 * restarts when that fails. Throws NotApplicableError when no allowed route can take the model.
 */
export async function solve(given: Model, options: SolveOptions = {}): Promise<SolveResult> {
  checkSolveOptions(options);
  const budget = new Budget(options);
  validateModel(given);
  // The caller may change the model while this runs.
  const model = given.copy();

  const search = new Search(options, budget);
  for (const route of candidateRoutes(model, options)) {
    await search.attempt(model, route);
    if (!search.needsAnotherRoute(model)) break;
  }
  if (search.firstRoute && options.formulation === undefined && options.solver === undefined) {
    const random = seededRandom(1);
    for (let i = 0; i < RESTARTS && !search.isOver && search.attempts[0].status !== 'limit'; i++) {
      await search.attempt(startedAt(model, randomPoint(model, random)), search.firstRoute, true);
    }
  }

  const { best, attempts, refusals } = search;
  if (!best) throw refusals.find((refusal) => refusal.origin) ?? refusals[0];
  const wasCutShort = budget.isSpent && !isConclusive(best);
  const warnings = specificationWarnings(model, best);
  return { ...best, status: wasCutShort ? 'limit' : best.status, seconds: budget.seconds, attempts, warnings };
}
