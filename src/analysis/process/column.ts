import { evaluateAll } from '../../../ad/evaluate.js';
import { pointOf } from '../../../formulations/model/values.js';
import { inSi, stageNumber, type ColumnCase, type Setting, type Unit } from '../../../formulations/process/cases.js';
import { columnModel, JOULES_PER_KILOJOULE, type ColumnModel } from '../../../formulations/process/column.js';
import { statesAt, type StageState } from '../../../formulations/process/equilibrium-stage.js';
import { rangeWarnings } from '../../../formulations/thermo/fluid.js';
import { totalMoles } from '../../../formulations/thermo/mixture.js';
import { documentOf, readColumnCases, type ProcessInput } from '../../io/process-cases.js';
import { Budget } from '../../solvers/budget.js';
import type { IteratedLpOutcome } from '../../solvers/iterated-lp/solver.js';
import { ColumnEstimate } from './column-estimate.js';
import { searchColumn } from './column-search.js';
import {
  applySettings,
  KELVIN,
  overallStatus,
  solveEachPoint,
  whereText,
  withoutPenalty,
  type Answer,
  type Attempts,
} from './points.js';
import { propertiesOf } from './properties.js';
import type { ColumnResult, ColumnSolution, ColumnStage, Point, ProcessOptions } from './result.js';
import { testStability } from './stability.js';

const KILOWATT: Unit = { symbol: 'kW', factor: 1000, offset: 0 };
/** Per mole of feed, a flow this small is the solver's own error. */
const NO_FLOW = 1e-12;

/** Solves a distillation column whose trays may run dry or vaporless. Takes a column file's text, or the same as data. */
export async function column(input: ProcessInput, options: ProcessOptions = {}): Promise<ColumnResult> {
  const { cases, varied, fluid, estimatedPairs, warnings } = readColumnCases(documentOf(input), options.set);
  const budget = new Budget(options);
  const solver = new ColumnSolver();
  const solve = (point: ColumnCase, attempts: Attempts): Promise<Answer<ColumnSolution>> =>
    solver.solve(point, attempts);
  const points = await solveEachPoint({ cases, varied, settingsOf, solve }, options, budget);

  const [{ name, feeds, pressure, specifications }] = cases;
  const temperatures = [
    ...solver.feedTemperatures,
    ...points.flatMap(({ solution }) => solution?.stages.map((stage) => stage.temperature) ?? []),
  ];
  return {
    status: overallStatus(points),
    name,
    components: fluid.components.map((component) => component.name),
    units: {
      temperature: feeds.find(({ conditions }) => conditions.temperature)?.conditions.temperature?.unit ?? KELVIN,
      pressure: pressure.top.unit,
      flow: feeds[0].flow.unit,
      duty: specifications.find(({ kind }) => kind.endsWith('Duty'))?.unit ?? KILOWATT,
    },
    points,
    estimatedPairs,
    warnings: [
      ...operatingWarnings(points),
      ...Array.from(
        solver.unstableFeeds,
        (k) =>
          `a second liquid would form in feed ${k + 1}, so its enthalpy is that of a state which is not the equilibrium`,
      ),
      ...warnings,
      ...rangeWarnings(fluid, { forEquilibrium: temperatures, forEnthalpy: temperatures }),
    ],
    seconds: budget.seconds,
  };
}

function settingsOf({ pressure, feeds, specifications }: ColumnCase): (Setting | undefined)[] {
  const ofFeeds = feeds.flatMap(({ flow, fractions, conditions }) => [
    flow,
    ...fractions,
    ...Object.values(conditions),
  ]);
  return [...Object.values(pressure), ...ofFeeds, ...specifications];
}

/** Keeps the model and the last solution from one point to the next. */
class ColumnSolver {
  readonly feedTemperatures: number[] = [];
  readonly unstableFeeds = new Set<number>();
  private kept?: { readonly feedPhases: string; readonly built: ColumnModel; last?: Float64Array };

  async solve(point: ColumnCase, attempts: Attempts): Promise<Answer<ColumnSolution>> {
    const estimate = new ColumnEstimate(point);
    const feedPhases = estimate.feeds.map(({ lonePhase }) => lonePhase);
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
    return { status: 'solved', solution: describe(point, built, outcome) };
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

function describe(point: ColumnCase, built: ColumnModel, { x, violation }: IteratedLpOutcome): ColumnSolution {
  const values = pointOf(built.model, x);
  const [total, share, ...heats] = evaluateAll([built.totalFeed, built.distillate, ...built.heats], values);
  const stages = statesAt(built.stages, values).map((state, j) => describeStage(point, state, j, total));
  const [top, bottom] = [stages[0], stages[stages.length - 1]];
  const numbersOf = (state: ColumnStage['state']): number[] =>
    stages.flatMap((stage) => (stage.state === state ? stage.number : [])).sort((a, b) => a - b);
  return {
    stages,
    distillate: {
      flow: share * total,
      temperature: top.temperature,
      moleFractions: point.condenser === 'total' ? top.x : top.y,
    },
    bottoms: { flow: bottom.liquid, temperature: bottom.temperature, moleFractions: bottom.x },
    refluxRatio: top.liquid / (share * total),
    boilupRatio: bottom.vapor / bottom.liquid,
    condenserDuty: heats[0] * total * JOULES_PER_KILOJOULE,
    reboilerDuty: heats[1] * total * JOULES_PER_KILOJOULE,
    dryStages: numbersOf('dry'),
    vaporlessStages: numbersOf('vaporless'),
    violation,
  };
}

function describeStage(point: ColumnCase, state: StageState, index: number, total: number): ColumnStage {
  const { T, P, x, y, shift } = state;
  const [L, V] = [state.L, state.V].map((flow) => (flow > NO_FLOW ? flow : 0));
  const isCondensing = index === 0 && point.condenser === 'total';
  return {
    number: stageNumber(point, index),
    kind: index === 0 ? 'condenser' : index === point.stages - 1 ? 'reboiler' : 'tray',
    state: isCondensing ? 'condensing' : L === 0 ? 'dry' : V === 0 ? 'vaporless' : 'two-phase',
    temperature: T,
    pressure: P,
    pseudoPressure: P * Math.exp(shift),
    feed: totalMoles(point.feeds.filter(({ stage }) => stage === index).map(({ flow }) => inSi(flow))),
    liquid: L * total,
    vapor: V * total,
    x,
    y,
    stability: testStability(propertiesOf(point.fluid), { ...state, shift: L === 0 || V === 0 ? shift : 0 }).stability,
  };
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
