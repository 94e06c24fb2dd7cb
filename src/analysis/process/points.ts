/** What `flash` and `column` share: the walk over a file's points, and the result that it makes. */
import { checkOptionKeys } from '../../../ad/option-checks.js';
import { settingsOf, type ColumnCase, type FlashCase, type Setting } from '../../../formulations/process/cases.js';
import type { ProcessReading } from '../../io/process-file/cases.js';
import { Budget, RUN_OPTION_KEYS } from '../../solvers/budget.js';
import { checkLinearBackend } from '../../solvers/linear/program.js';
import { Attempts } from './attempts.js';
import type { Point, ProcessOptions, ProcessResult } from './result.js';

export type Answer<Solution> = Pick<Point<Solution>, 'status' | 'reason' | 'solution'>;

const OUT_OF_TIME = { status: 'limit', reason: 'the time limit was reached, or the run was interrupted' } as const;
const MOST_POINTS_NAMED = 5;

export function checkProcessOptions(options: ProcessOptions, ownKeys: readonly string[] = []): void {
  checkOptionKeys(options, [...ownKeys, 'set', 'lp', 'onPoint', ...RUN_OPTION_KEYS]);
  checkLinearBackend(options.lp);
}

/** The warnings are those of the file. */
export async function solveEachPoint<Case extends FlashCase | ColumnCase, Solution>(
  { cases, varied, fluid, estimatedPairs, warnings }: ProcessReading<Case>,
  options: ProcessOptions,
  solve: (point: Case, attempts: Attempts) => Promise<Answer<Solution>>,
): Promise<Omit<ProcessResult<Solution>, 'units'>> {
  const budget = new Budget(options);
  const ofRanges = (point: Case): Setting[] => {
    const all = settingsOf(point);
    return varied.flatMap((name) => all.find((setting) => setting.name === name) ?? []);
  };
  const points: Point<Solution>[] = [];
  for (const point of cases) {
    const attempts = new Attempts(budget, options.lp);
    const answer: Answer<Solution> = (await budget.shouldStop()) ? OUT_OF_TIME : await solve(point, attempts);
    const { solution, ...verdict } = answer.solution || !budget.isSpent ? answer : { ...answer, ...OUT_OF_TIME };
    const settings = Object.fromEntries(ofRanges(point).map(({ name, value }) => [name, value]));
    const { iterations, evaluations, starts } = attempts;
    points.push({ ...verdict, settings, iterations, evaluations, starts, ...(solution && { solution }) });
    options.onPoint?.(points.length, cases.length);
  }
  return {
    status: points.find(({ status }) => status !== 'solved')?.status ?? 'solved',
    name: cases[0].name,
    components: fluid.components.map(({ name }) => name),
    settingUnits: Object.fromEntries(ofRanges(cases[0]).map(({ name, unit }) => [name, unit])),
    points,
    estimatedPairs,
    warnings,
    seconds: budget.seconds,
  };
}

/** `temperature=390, pressure=2` */
export function settingsText(settings: Point<unknown>['settings']): string {
  return Object.entries(settings)
    .map(([name, value]) => `${name}=${value}`)
    .join(', ');
}

/** ` at temperature=390; temperature=392`, or nothing when the file has no ranges. */
export function whereText(points: readonly Point<unknown>[]): string {
  const places = points.map(({ settings }) => settingsText(settings));
  const more = places.length > MOST_POINTS_NAMED ? ` and ${places.length - MOST_POINTS_NAMED} more points` : '';
  return places[0] ? ` at ${places.slice(0, MOST_POINTS_NAMED).join('; ')}${more}` : '';
}
