/** What `flash` and `column` share: the walk over a file's points, and the solves within one. */
import type { Model } from '../../../formulations/model/model.js';
import type { Setting, Unit } from '../../../formulations/process/cases.js';
import type { Budget } from '../../solvers/budget.js';
import type { IterationOptions } from '../../solvers/iterated-lp/method.js';
import { solveByIteratedLp, type IteratedLpOutcome } from '../../solvers/iterated-lp/solver.js';
import type { Status } from '../../solvers/status.js';
import type { Point, ProcessOptions } from './result.js';

export const KELVIN: Unit = { symbol: 'K', factor: 1, offset: 0 };

/** Well below the solver's default: near a critical point the split is a thousand times less sure than the residual. */
const TOLERANCE = 1e-12;
const MOST_POINTS_NAMED = 5;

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

export type Answer<Solution> = Pick<Point<Solution>, 'status' | 'reason' | 'solution'>;

const OUT_OF_TIME = { status: 'limit', reason: 'the time limit was reached, or the run was interrupted' } as const;

export interface Walk<Case, Solution> {
  readonly cases: readonly Case[];
  readonly varied: readonly string[];
  readonly settingsOf: (point: Case) => readonly (Setting | undefined)[];
  readonly solve: (point: Case, attempts: Attempts) => Promise<Answer<Solution>>;
}

export async function solveEachPoint<Case, Solution>(
  { cases, varied, settingsOf, solve }: Walk<Case, Solution>,
  { onPoint, lp }: ProcessOptions,
  budget: Budget,
): Promise<Point<Solution>[]> {
  const points: Point<Solution>[] = [];
  for (const point of cases) {
    const attempts = new Attempts(budget, lp);
    const answer: Answer<Solution> = (await budget.shouldStop()) ? OUT_OF_TIME : await solve(point, attempts);
    const { solution, ...verdict } = answer.solution || !budget.isSpent ? answer : { ...answer, ...OUT_OF_TIME };
    const values = valuesOf(settingsOf(point));
    const settings = Object.fromEntries(varied.map((name) => [name, Number(values.get(name))]));
    const { iterations, evaluations, starts } = attempts;
    points.push({ ...verdict, settings, iterations, evaluations, starts, ...(solution && { solution }) });
    onPoint?.(points.length, cases.length);
  }
  return points;
}

function valuesOf(settings: readonly (Setting | undefined)[]): Map<string, number> {
  return new Map(settings.flatMap((setting) => (setting ? [[setting.name, setting.value]] : [])));
}

/** Gives the model's parameters the values of a point. */
export function applySettings(model: Model, settings: readonly (Setting | undefined)[]): void {
  for (const [name, value] of valuesOf(settings)) model.set(name, value);
}

/** The complements alone determine the phases, so the penalty has nothing left to choose. */
export function withoutPenalty<Built extends { readonly model: Model }>(built: Built): Built {
  return { ...built, model: built.model.copy({ objective: undefined }) };
}

export function overallStatus(points: readonly Point<unknown>[]): Status {
  return points.find(({ status }) => status !== 'solved')?.status ?? 'solved';
}

/** ` at temperature=390; temperature=392`, or nothing when the file has no ranges. */
export function whereText(points: readonly Point<unknown>[]): string {
  const places = points.map(({ settings }) =>
    Object.entries(settings)
      .map(([name, value]) => `${name}=${value}`)
      .join(', '),
  );
  const more = places.length > MOST_POINTS_NAMED ? ` and ${places.length - MOST_POINTS_NAMED} more points` : '';
  return places[0] ? ` at ${places.slice(0, MOST_POINTS_NAMED).join('; ')}${more}` : '';
}
