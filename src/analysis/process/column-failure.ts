/** Why no column was found. It explains a failure, and proves nothing. */
import { evaluateAll } from '../../../ad/evaluate.js';
import type { Expr } from '../../../ad/graph.js';
import { pointOf } from '../../../formulations/model/values.js';
import { quantityText, stageNumber, type ColumnCase, type Setting } from '../../../formulations/process/cases.js';
import type { ColumnModel } from '../../../formulations/process/column.js';
import { pseudoCritical } from '../../../formulations/thermo/srk.js';
import type { ColumnEstimate } from './column-estimate.js';
import type { Reach } from './continuation.js';

/** Per mole of feed. Continuation comes about this near to a flow of 0. */
const VANISHING = 2e-3;
const SUPERCRITICAL = 'the pressure is above the pseudocritical one of the feed';

export function failureText(built: ColumnModel, estimate: ColumnEstimate, nearest?: Reach): string {
  const { column } = estimate;
  const cause = !nearest && isSupercritical(estimate) ? SUPERCRITICAL : estimate.impossibility;
  const listed = (settings: readonly Setting[]): string =>
    settings.map((setting) => `${setting.name} ${quantityText(setting, 6)}`).join(' and ');
  const wanted = `no column was found with ${listed(column.specifications)}${cause ? `: ${cause}` : ''}`;
  if (!nearest) return wanted;
  const obstacle = obstacleAt(column, built, nearest.outcome.x);
  return `${wanted}; the nearest one found has ${listed(nearest.settings)}${obstacle ? `, and next to no ${obstacle}` : ''}`;
}

function isSupercritical({ column: { fluid }, shape }: ColumnEstimate): boolean {
  return fluid.kind === 'srk' && Math.max(...shape.pressures) > pseudoCritical(fluid.components, 'Pc', shape.facts.z);
}

/** The flow that has all but vanished where continuation ended. */
function obstacleAt(
  column: ColumnCase,
  { model, stages, distillate }: ColumnModel,
  x: Float64Array,
): string | undefined {
  const flows: (readonly [name: string, flow: Expr])[] = [
    ['distillate', distillate],
    ['bottoms', stages[stages.length - 1].L],
    ['reflux', stages[0].L],
    ['boil-up', stages[stages.length - 1].V],
    ...stages.slice(1).flatMap(({ L, V }, j) => {
      const place = `on stage ${stageNumber(column, j + 1)}`;
      return [[`liquid ${place}`, L] as const, [`vapor ${place}`, V] as const];
    }),
  ];
  const values = evaluateAll(
    flows.map(([, flow]) => flow),
    pointOf(model, x),
  );
  return flows.find((_, k) => values[k] < VANISHING)?.[0];
}
