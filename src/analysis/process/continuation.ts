/** Moves some settings of a solved model to other values, in strides that grow while each solve succeeds. */
import type { Model } from '../../../formulations/model/model.js';
import { startedAt } from '../../../formulations/model/starts.js';
import { fromSi, inSi, type Setting } from '../../../formulations/process/cases.js';
import type { IteratedLpOutcome } from '../../solvers/iterated-lp/solver.js';
import { applySettings, type Attempts } from './attempts.js';

/** For a start that is a solution of a similar problem. If that takes longer, a shorter stride is cheaper. */
export const NEARBY = { maxIterations: 10, maxSimplexSteps: 0 };
const STRIDE = { first: 0.25, shortest: 1e-3, growth: 1.6, cut: 0.35, most: 40 };

/** The way of one setting to its value. */
export interface Leg {
  /** In SI units. */
  readonly from: number;
  readonly to: Setting;
  /** What changes evenly: the value, its logarithm, or ln(x / (1 - x)). */
  readonly scale: keyof typeof SCALES;
}

export interface Path {
  readonly legs: readonly Leg[];
  /** The longest stride, as a part of the whole way. */
  readonly longest?: number;
  /** Ends the path early, at a solution. */
  readonly hasArrived?: (x: Float64Array) => boolean;
}

/** The last solution on a path, how far along it lies from 0 to 1, and its settings. */
export interface Reach {
  readonly outcome: IteratedLpOutcome;
  readonly progress: number;
  readonly settings: readonly Setting[];
}

const SCALES = {
  linear: [(x: number): number => x, (u: number): number => u],
  log: [Math.log, Math.exp],
  logit: [
    (x: number): number => Math.log(Math.max(x, 1e-12) / Math.max(1 - x, 1e-12)),
    (u: number): number => 1 / (1 + Math.exp(-u)),
  ],
} as const;

export async function continueFrom(
  anchor: IteratedLpOutcome,
  model: Model,
  { legs, longest = 1, hasArrived }: Path,
  attempts: Attempts,
): Promise<Reach> {
  const settingsAt = (progress: number): Setting[] => legs.map((leg) => partWay(leg, progress));
  let reach: Reach = { outcome: anchor, progress: 0, settings: settingsAt(0) };
  let stride = STRIDE.first;
  for (let count = 0; count < STRIDE.most && reach.progress < 1 && stride >= STRIDE.shortest; count++) {
    if (attempts.budget.isSpent || hasArrived?.(reach.outcome.x)) break;
    const progress = Math.min(1, reach.progress + Math.min(stride, longest));
    const [moved, settings] = [startedAt(model, reach.outcome.x), settingsAt(progress)];
    applySettings(moved, settings);
    const outcome = await attempts.solve(moved, NEARBY);
    stride = (outcome.status === 'solved' ? STRIDE.growth : STRIDE.cut) * (progress - reach.progress);
    if (outcome.status === 'solved') reach = { outcome, progress, settings };
  }
  return reach;
}

function partWay({ from, to, scale }: Leg, progress: number): Setting {
  if (progress === 1) return to;
  const [forth, back] = SCALES[scale];
  return { ...to, value: fromSi(back(forth(from) + progress * (forth(inSi(to)) - forth(from))), to.unit) };
}
