/**
 * Solves a column: from the last point's solution, from its own estimates, or else by continuation. That starts at a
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
import type { Attempts } from './attempts.js';
import type { ColumnEstimate } from './column-estimate.js';
import { impossibilityOf, type TopFlows } from './column-flows.js';

/** Another start is cheaper than the simplex method, so that comes last. */
const LIMITS = {
  nearby: { maxIterations: 10, maxSimplexSteps: 0 },
  fresh: { maxIterations: 40, maxSimplexSteps: 0 },
  last: { maxIterations: 60, maxSimplexSteps: 12 },
};
/** The simplex method takes seconds a step on a model with more variables. */
const LARGEST_FOR_SIMPLEX = 1000;
/** Continuation starts with at least this reflux and boil-up per mole of feed, and otherwise at most this ratio. */
const ANCHORS = [
  { least: 0.3, ratio: 3 },
  { least: 0.1, ratio: 0.7 },
  { least: 1.5, ratio: 10 },
];
const STRIDE = { first: 0.25, shortest: 1e-3, growth: 1.6, cut: 0.35, most: 40 };

/** The model's parameters must have the values of the estimate's case. */
export async function searchColumn(
  built: ColumnModel,
  estimate: ColumnEstimate,
  attempts: Attempts,
  previous?: Float64Array,
): Promise<IteratedLpOutcome> {
  const nearby = previous && (await attempts.solve(startedAt(built.model, previous), LIMITS.nearby));
  if (nearby?.status === 'solved') return nearby;
  const [first, ...others] = estimate.profiles();
  const likeliest = estimate.started(built, first);
  const fresh = await attempts.solve(likeliest, LIMITS.fresh);
  if (fresh.status === 'solved') return fresh;

  const { specifications } = estimate.column;
  const impossibility = impossibilityOf(estimate.column, estimate.shape.facts);
  for (const profile of impossibility || attempts.budget.isSpent ? [] : [...others, estimate.balancedProfile()]) {
    const outcome = await attempts.solve(estimate.started(built, profile), LIMITS.fresh);
    if (outcome.status === 'solved') return outcome;
  }
  let nearest: Reach | undefined;
  for (const { least, ratio } of ANCHORS) {
    if (attempts.budget.isSpent || (impossibility && nearest)) break;
    const profile = estimate.profile(estimate.flows(least, ratio));
    const anchor = await attempts.solve(
      withFlowsGiven(built, estimate.started(built, profile), profile.flows),
      LIMITS.fresh,
    );
    if (anchor.status !== 'solved') continue;
    const reach = await continueFrom(anchor, built, specifications, attempts);
    if (reach.progress === 1) return reach.outcome;
    if (!nearest || reach.progress > nearest.progress) nearest = reach;
  }
  if (!impossibility && built.model.variables.length <= LARGEST_FOR_SIMPLEX) {
    const last = await attempts.solve(nearest ? startedAt(built.model, nearest.outcome.x) : likeliest, LIMITS.last);
    if (last.status === 'solved') return last;
  }
  return {
    ...fresh,
    status: nearest ? 'locally-infeasible' : 'failed',
    reason: failureText(specifications, impossibility, nearest),
  };
}

function failureText(specifications: readonly Specification[], cause?: string, nearest?: Reach): string {
  const listed = (values: readonly number[]): string =>
    specifications
      .map(({ name, unit }, k) => `${name} ${Number(values[k].toPrecision(6))} ${unit.symbol}`.trim())
      .join(' and ');
  const wanted = `no column was found with ${listed(specifications.map(({ value }) => value))}`;
  return `${wanted}${cause ? `: ${cause}` : ''}${nearest ? `; the nearest one found has ${listed(nearest.values)}` : ''}`;
}

function withFlowsGiven({ stages, distillate }: ColumnModel, model: Model, flows: TopFlows): Model {
  const anchor = model.copy({ constraints: model.constraints.filter(({ name }) => !name.startsWith('given_')) });
  anchor.constraint('given_reflux', eq(stages[0].L, flows.reflux));
  anchor.constraint('given_product', eq(distillate, flows.distillate));
  return anchor;
}

/** The last column that continuation solved, how far along it lies, and its values of the specifications. */
interface Reach {
  readonly outcome: IteratedLpOutcome;
  readonly progress: number;
  readonly values: readonly number[];
}

async function continueFrom(
  anchor: IteratedLpOutcome,
  { model, measures }: ColumnModel,
  specifications: readonly Specification[],
  attempts: Attempts,
): Promise<Reach> {
  const measured = evaluateAll(measures, pointOf(model, anchor.x));
  const valuesAt = (progress: number): number[] =>
    specifications.map((each, k) =>
      progress === 1 ? each.value : fromSi(between(each, measured[k], progress), each.unit),
    );
  let reach: Reach = { outcome: anchor, progress: 0, values: valuesAt(0) };
  let stride = STRIDE.first;
  for (let count = 0; count < STRIDE.most && reach.progress < 1 && stride >= STRIDE.shortest; count++) {
    if (attempts.budget.isSpent) break;
    const progress = Math.min(1, reach.progress + stride);
    const [moved, values] = [startedAt(model, reach.outcome.x), valuesAt(progress)];
    values.forEach((value, k) => moved.set(specifications[k].name, value));
    const outcome = await attempts.solve(moved, LIMITS.nearby);
    stride = (outcome.status === 'solved' ? STRIDE.growth : STRIDE.cut) * (progress - reach.progress);
    if (outcome.status === 'solved') reach = { outcome, progress, values };
  }
  return reach;
}

/** Part of the way to the specified value. What rises does so evenly in its logarithm, a purity in ln(x / (1 - x)). */
function between(specification: Specification, from: number, progress: number): number {
  const to = inSi(specification);
  if (specification.component === undefined)
    return from > 0 && to > from ? from * (to / from) ** progress : from + progress * (to - from);
  const logit = (x: number): number => Math.log(Math.max(x, 1e-12) / Math.max(1 - x, 1e-12));
  return 1 / (1 + Math.exp(-(logit(from) + progress * (logit(to) - logit(from)))));
}
