/** A solved column model as the data that `column` returns. */
import { evaluateAll } from '../../../ad/evaluate.js';
import { pointOf } from '../../../formulations/model/values.js';
import { inSi, stageNumber, type ColumnCase } from '../../../formulations/process/cases.js';
import { JOULES_PER_KILOJOULE, type ColumnModel } from '../../../formulations/process/column.js';
import { statesAt, type StageState } from '../../../formulations/process/equilibrium-stage.js';
import { totalMoles } from '../../../formulations/thermo/mixture.js';
import type { IteratedLpOutcome } from '../../solvers/iterated-lp/solver.js';
import { propertiesOf } from './properties.js';
import type { ColumnSolution, ColumnStage } from './result.js';
import { testStability } from './stability.js';

/** Per mole of feed, a flow this small is the solver's own error. */
const NO_FLOW = 1e-12;

export function columnSolution(
  point: ColumnCase,
  built: ColumnModel,
  { x, violation }: IteratedLpOutcome,
): ColumnSolution {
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
