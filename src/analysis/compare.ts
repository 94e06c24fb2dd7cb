import { checkCount, checkList } from '../../ad/option-checks.js';
import type { FormulationName } from '../../formulations/formulation.js';
import type { Model } from '../../formulations/model/model.js';
import { randomPoint, startedAt } from '../../formulations/model/starts.js';
import { validateModel } from '../../formulations/model/validate.js';
import { Budget, type RunOptions } from '../solvers/budget.js';
import { loadLinearBackend } from '../solvers/linear/backend.js';
import { seededRandom } from '../solvers/random.js';
import type { Route } from '../solvers/solver.js';
import { bestRow, disagreements, matchesBest } from './disagreement.js';
import { checkRouteOptions, type RouteOptions } from './options.js';
import type { RouteResult } from './result.js';
import { routesNamed } from './routes.js';
import { runRoute } from './run-route.js';

/** `timeLimit` is for each row, and for each random start. */
export interface CompareOptions extends RouteOptions, RunOptions {
  /** Only these; by default all. */
  readonly formulations?: readonly FormulationName[];
  readonly solvers?: readonly string[];
  /** Also run each route from this many random starts within the bounds, the same for every route. */
  readonly starts?: number;
  readonly seed?: number;
  /** Called before each run, with its name and how many runs of how many are done. */
  readonly onRun?: (name: string, done: number, total: number) => void;
}

export interface CompareRow extends RouteResult {
  /** How this row differs from the others, if it does. */
  readonly disagreement?: string;
  /** The share of the random starts that reached a solution, and the best objective of the comparison. */
  readonly successRate?: number;
}

export interface CompareResult {
  readonly rows: readonly CompareRow[];
}

export const DEFAULT_ROW_SECONDS = 20;

function routesFor(model: Model, { formulations = [], solvers = [] }: CompareOptions): Route[] {
  const routes = routesNamed(formulations, solvers);
  // With nothing to rewrite, every formulation is the model itself.
  const isPlain = model.disjunctions.length + model.complements.length === 0;
  const native = routes.filter(({ formulation }) => formulation.name === 'native');
  return isPlain && formulations.length === 0 && native.length > 0 ? native : routes;
}

/** Whether a row has already been run that this route would only repeat. */
function repeatsRow({ formulation, solver }: Route, rows: readonly RouteResult[]): boolean {
  return rows.some(
    (row) =>
      row.formulation === formulation.name && row.solver === solver.handsOverTo && row.status !== 'not-applicable',
  );
}

function checkCompareOptions(options: CompareOptions): void {
  checkRouteOptions(options, ['formulations', 'solvers', 'starts', 'seed', 'onRun']);
  checkList('the formulations', options.formulations);
  checkList('the solvers', options.solvers);
  checkCount('the number of starts', options.starts);
  checkCount('the seed', options.seed);
}

/** Solves one model under every formulation and solver. Rows that fail or do not apply are kept, with their reason. */
export async function compare(given: Model, options: CompareOptions = {}): Promise<CompareResult> {
  checkCompareOptions(options);
  const { solvers = [], starts = 0, seed = 1, timeLimit = DEFAULT_ROW_SECONDS, signal, onProgress } = options;
  validateModel(given);
  const model = given.copy();
  const candidates = routesFor(model, options);
  // Loaded first, so that no row's time includes it.
  await loadLinearBackend(options.lp);

  const whole = new Budget({ signal });
  const run = async (from: Model, route: Route, done: number): Promise<RouteResult> => {
    options.onRun?.(`${route.formulation.name} / ${route.solver.name}`, done, candidates.length * (1 + starts));
    return (await runRoute(from, route, options, whole.child({ timeLimit, onProgress }))).result;
  };
  const places: number[] = [];
  const rows: RouteResult[] = [];
  for (const [place, route] of candidates.entries()) {
    if (solvers.length === 0 && repeatsRow(route, rows)) continue;
    places.push(place);
    rows.push(await run(model, route, place));
  }

  const restarts: RouteResult[][] = rows.map(() => []);
  for (const [i, place] of places.entries()) {
    const random = seededRandom(seed);
    for (let k = 0; k < starts && rows[i].status !== 'not-applicable' && !whole.isSpent; k++) {
      const done = candidates.length + place * starts + k;
      restarts[i].push(await run(startedAt(model, randomPoint(model, random)), candidates[place], done));
    }
  }

  const best = bestRow(model, [...rows, ...restarts.flat()]);
  const successRate = (runs: RouteResult[]): number | undefined =>
    runs.length === 0 ? undefined : runs.filter((each) => matchesBest(each, best, options.gap)).length / runs.length;
  const flags = disagreements(model, rows, options.gap);
  return { rows: rows.map((row, i) => ({ ...row, disagreement: flags[i], successRate: successRate(restarts[i]) })) };
}
