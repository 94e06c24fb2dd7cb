/**
 * Solves a column: from the last point's solution, from its own estimate, or else by continuation. That starts at a
 * column with a given reflux and distillate, which nearly always solves, and moves the specifications to their values.
 */
import { evaluateAll } from '../../../ad/evaluate.js';
import { eq } from '../../../ad/relation.js';
import type { Model } from '../../../formulations/model/model.js';
import { startedAt } from '../../../formulations/model/starts.js';
import { pointOf } from '../../../formulations/model/values.js';
import { fromSi, inSi, type Specification } from '../../../formulations/process/cases.js';
import type { ColumnModel } from '../../../formulations/process/column.js';
import type { IteratedLpOutcome } from '../../solvers/iterated-lp/solver.js';
import type { ColumnEstimate } from './column-estimate.js';
import type { TopFlows } from './column-flows.js';
import type { Attempts } from './points.js';

const ITERATIONS = { nearby: 15, fresh: 40, continued: 8 };
/** The least reflux and boil-up, per mole of feed, of the columns that continuation may start from. */
const ANCHOR_FLOWS = [0.3, 1.5, 0.05];
const STRIDE = { first: 0.25, shortest: 1e-3, growth: 1.6, cut: 0.35 };

/** The model's parameters must have the values of the estimate's case. */
export async function searchColumn(
  built: ColumnModel,
  estimate: ColumnEstimate,
  attempts: Attempts,
  previous?: Float64Array,
): Promise<IteratedLpOutcome> {
  const nearby = previous && (await attempts.solve(startedAt(built.model, previous), ITERATIONS.nearby));
  if (nearby?.status === 'solved') return nearby;
  const fresh = await attempts.solve(estimate.started(built), ITERATIONS.fresh);
  if (fresh.status === 'solved') return fresh;

  const { specifications } = estimate.column;
  for (const least of ANCHOR_FLOWS) {
    if (attempts.budget.isSpent) break;
    const flows = estimate.flows(least);
    const anchor = await attempts.solve(withFlowsGiven(built, estimate.started(built, flows), flows), ITERATIONS.fresh);
    if (anchor.status === 'solved') return continueFrom(anchor, built, specifications, attempts);
  }
  const names = specifications.map(({ name }) => name).join(' and ');
  return { ...fresh, status: 'failed', reason: `no start led to a column with this ${names}` };
}

function withFlowsGiven({ stages, distillate }: ColumnModel, model: Model, flows: TopFlows): Model {
  const anchor = model.copy({ constraints: model.constraints.filter(({ name }) => !name.startsWith('given_')) });
  anchor.constraint('given_reflux', eq(stages[0].L, flows.reflux));
  anchor.constraint('given_product', eq(distillate, flows.distillate));
  return anchor;
}

async function continueFrom(
  anchor: IteratedLpOutcome,
  { model, measures }: ColumnModel,
  specifications: readonly Specification[],
  attempts: Attempts,
): Promise<IteratedLpOutcome> {
  const measured = evaluateAll(measures, pointOf(model, anchor.x));
  const valuesAt = (progress: number): number[] =>
    specifications.map((each, k) =>
      progress === 1 ? each.value : fromSi(between(each, measured[k], progress), each.unit),
    );
  let [last, reached, stride] = [anchor, 0, STRIDE.first];
  while (reached < 1 && stride >= STRIDE.shortest && !attempts.budget.isSpent) {
    const progress = Math.min(1, reached + stride);
    const moved = startedAt(model, last.x);
    valuesAt(progress).forEach((value, k) => moved.set(specifications[k].name, value));
    const outcome = await attempts.solve(moved, ITERATIONS.continued);
    if (outcome.status === 'solved') [last, reached, stride] = [outcome, progress, STRIDE.growth * stride];
    else stride = STRIDE.cut * (progress - reached);
  }
  if (reached === 1) return last;
  const listed = (values: readonly number[]): string =>
    specifications
      .map(({ name, unit }, k) => `${name} ${Number(values[k].toPrecision(6))} ${unit.symbol}`.trim())
      .join(' and ');
  const reason = `no column was found with ${listed(valuesAt(1))}; the nearest one found has ${listed(valuesAt(reached))}`;
  return { ...last, status: 'locally-infeasible', reason };
}

/** Part of the way from `from` to the specified value. A purity moves evenly in ln(x / (1 - x)). */
function between(specification: Specification, from: number, progress: number): number {
  const to = inSi(specification);
  if (specification.component === undefined) return from + progress * (to - from);
  const logit = (x: number): number => Math.log(Math.max(x, 1e-12) / Math.max(1 - x, 1e-12));
  return 1 / (1 + Math.exp(-(logit(from) + progress * (logit(to) - logit(from)))));
}
