import { pointOf } from '../../../formulations/model/values.js';
import { settingsOf, type ColumnCase } from '../../../formulations/process/cases.js';
import { columnModel, type ColumnModel } from '../../../formulations/process/column.js';
import { statesAt } from '../../../formulations/process/equilibrium-stage.js';
import { rangeWarnings } from '../../../formulations/thermo/fluid.js';
import { documentOf, readColumnCases, type ProcessInput } from '../../io/process-file/cases.js';
import { DEFAULT_UNITS } from '../../io/units.js';
import { applySettings, withoutPenalty, type Attempts } from './attempts.js';
import { ColumnEstimate } from './column-estimate.js';
import { searchColumn } from './column-search.js';
import { columnSolution } from './column-solution.js';
import { checkProcessOptions, solveEachPoint, whereText, type Answer } from './points.js';
import { propertiesOf } from './properties.js';
import type { ColumnResult, ColumnSolution, ColumnStage, Point, ProcessOptions } from './result.js';
import { testStability } from './stability.js';

/** Solves a distillation column whose trays may run dry or vaporless. Takes a column file's text, or the same as data. */
export async function column(input: ProcessInput, options: ProcessOptions = {}): Promise<ColumnResult> {
  checkProcessOptions(options);
  const reading = readColumnCases(documentOf(input), options.set);
  const solver = new ColumnSolver();
  const result = await solveEachPoint(reading, options, (point, attempts) => solver.solve(point, attempts));

  const [{ fluid, feeds, pressure, specifications }] = reading.cases;
  const temperatures = [
    ...solver.feedTemperatures,
    ...result.points.flatMap(({ solution }) => solution?.stages.map((stage) => stage.temperature) ?? []),
  ];
  return {
    ...result,
    units: {
      temperature:
        feeds.flatMap(({ conditions }) => conditions.temperature?.unit ?? [])[0] ?? DEFAULT_UNITS.temperature,
      pressure: pressure.top.unit,
      flow: feeds[0].flow.unit,
      duty: specifications.find(({ kind }) => kind.endsWith('Duty'))?.unit ?? DEFAULT_UNITS.duty,
    },
    warnings: [
      ...operatingWarnings(result.points),
      ...Array.from(
        solver.unstableFeeds,
        (k) =>
          `a second liquid would form in feed ${k + 1}, so its enthalpy is that of a state which is not the equilibrium`,
      ),
      ...result.warnings,
      ...rangeWarnings(fluid, { forEquilibrium: temperatures, forEnthalpy: temperatures }),
    ],
  };
}

/** Keeps the model and the last solution from one point to the next. */
class ColumnSolver {
  readonly feedTemperatures: number[] = [];
  readonly unstableFeeds = new Set<number>();
  private kept?: { readonly feedPhases: string; readonly built: ColumnModel; last?: Float64Array };

  async solve(point: ColumnCase, attempts: Attempts): Promise<Answer<ColumnSolution>> {
    const estimate = new ColumnEstimate(point);
    const { feedPhases } = estimate;
    if (this.kept?.feedPhases !== feedPhases.join()) {
      this.kept = {
        feedPhases: feedPhases.join(),
        built: withoutPenalty(columnModel(point, 'pseudo-pressure', feedPhases)),
      };
    }
    const { built, last } = this.kept;
    applySettings(built.model, settingsOf(point));
    const outcome = await searchColumn(built, estimate, attempts, last);
    if (outcome.status !== 'solved') return { status: outcome.status, reason: outcome.reason };
    this.kept.last = outcome.x;
    this.noteFeeds(point, built, estimate, outcome.x);
    return { status: 'solved', solution: columnSolution(point, built, outcome) };
  }

  private noteFeeds(
    { fluid }: ColumnCase,
    { model, feeds }: ColumnModel,
    estimate: ColumnEstimate,
    x: Float64Array,
  ): void {
    const point = pointOf(model, x);
    feeds.forEach((stage, k) => {
      const [state] = stage ? statesAt([stage], point) : [estimate.feeds[k].state];
      this.feedTemperatures.push(state.T);
      if (stage && testStability(propertiesOf(fluid), state).trial) this.unstableFeeds.add(k);
    });
  }
}

/** `2-6, 9` */
export function stageList(numbers: readonly number[]): string {
  const firsts = numbers.filter((number, k) => numbers[k - 1] !== number - 1);
  const lasts = numbers.filter((number, k) => numbers[k + 1] !== number + 1);
  return firsts.map((first, k) => (first === lasts[k] ? first : `${first}-${lasts[k]}`)).join(', ');
}

function operatingWarnings(points: readonly Point<ColumnSolution>[]): string[] {
  const warning = (holds: (solution: ColumnSolution) => boolean, text: (where: string) => string): string[] => {
    const affected = points.filter(({ solution }) => solution && holds(solution));
    return affected.length > 0 ? [text(whereText(affected))] : [];
  };
  const isUnstable = ({ stability }: ColumnStage): boolean => stability === 'unstable';
  const split = points.flatMap(({ solution }) => solution?.stages.filter(isUnstable).map(({ number }) => number) ?? []);
  const stages = stageList([...new Set(split)].sort((a, b) => a - b));
  return [
    ...warning(
      (solution) => solution.stages.some(isUnstable),
      (where) => `a second liquid would form on stage ${stages}${where}, so the profile is not the equilibrium one`,
    ),
    ...warning(
      ({ reboilerDuty }) => reboilerDuty < -1e-6,
      (where) => `the reboiler has to cool${where}: its duty is negative`,
    ),
    ...warning(
      ({ condenserDuty }) => condenserDuty < -1e-6,
      (where) => `the condenser has to heat${where}: its duty is negative`,
    ),
  ];
}
