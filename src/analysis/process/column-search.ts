/**
 * Solves a column: from the last point's solution, from its own estimates, or else by continuation. That starts at a
 * column with a given reflux and distillate, which nearly always solves, and moves the specifications to their values.
 */
import { evaluateAll } from '../../../ad/evaluate.js';
import { startedAt } from '../../../formulations/model/starts.js';
import { pointOf } from '../../../formulations/model/values.js';
import { inSi, NO_UNIT, type Specification } from '../../../formulations/process/cases.js';
import { columnModel, respecified, type ColumnModel } from '../../../formulations/process/column.js';
import { statesAt } from '../../../formulations/process/equilibrium-stage.js';
import type { IteratedLpOutcome } from '../../solvers/iterated-lp/solver.js';
import { applySettings, withoutPenalty, type Attempts } from './attempts.js';
import { ColumnEstimate, type Profile } from './column-estimate.js';
import { failureText } from './column-failure.js';
import { continueFrom, NEARBY, type Leg, type Reach } from './continuation.js';
import { lengthened, shortened } from './shorter-column.js';

/** Another start is cheaper than the simplex method, and succeeds more often. */
const FRESH = { maxIterations: 40, maxSimplexSteps: 0 };
/** Continuation starts with at least this reflux and boil-up per mole of feed, and otherwise at most this ratio. */
const ANCHORS = [
  { least: 0.3, ratio: 3 },
  { least: 0.1, ratio: 0.7 },
  { least: 1.5, ratio: 10 },
];
/** What takes the place of a purity in a scan: the values that are tried first, and the ends of its range. */
const STAND_INS = {
  refluxRatio: { firsts: [3, 30, 0.3], ends: [1e-3, 1e3], scale: 'log' },
  distillateToFeed: { firsts: [0.5, 0.9, 0.1], ends: [1e-3, 1 - 1e-3], scale: 'logit' },
} as const;
const LONGEST_SCAN_STRIDE = 0.1;

/** The model's parameters must have the values of the estimate's case. */
export async function searchColumn(
  built: ColumnModel,
  estimate: ColumnEstimate,
  attempts: Attempts,
  previous?: Float64Array,
): Promise<IteratedLpOutcome> {
  const nearby = previous && (await attempts.solve(startedAt(built.model, previous), NEARBY));
  return nearby?.status === 'solved' ? nearby : new ColumnSearch(built, estimate, attempts).run();
}

class ColumnSearch {
  /** Of the columns that continuation found, the one that came farthest. */
  private nearest?: Reach;

  constructor(
    private readonly built: ColumnModel,
    private readonly estimate: ColumnEstimate,
    private readonly attempts: Attempts,
  ) {}

  async run(): Promise<IteratedLpOutcome> {
    const { built, estimate } = this;
    const [likeliest, ...others] = estimate.profiles();
    const fresh = await this.attempts.solve(estimate.started(built, likeliest), FRESH);
    if (fresh.status === 'solved') return fresh;
    const found =
      (await this.fromOtherProfiles(others)) ??
      (await this.fromAnchors()) ??
      (await this.byScans()) ??
      (await this.fromShorterColumn());
    const { nearest } = this;
    return (
      found ?? {
        ...fresh,
        status: nearest ? 'locally-infeasible' : 'failed',
        reason: failureText(built, estimate, nearest),
      }
    );
  }

  private get isHopeless(): boolean {
    return this.attempts.budget.isSpent || this.estimate.impossibility !== undefined;
  }

  private async fromProfile(built: ColumnModel, profile: Profile): Promise<IteratedLpOutcome | undefined> {
    const outcome = await this.attempts.solve(this.estimate.started(built, profile), FRESH);
    return outcome.status === 'solved' ? outcome : undefined;
  }

  private async fromOtherProfiles(profiles: readonly Profile[]): Promise<IteratedLpOutcome | undefined> {
    if (this.isHopeless) return undefined;
    for (const profile of profiles) {
      const outcome = await this.fromProfile(this.built, profile);
      if (outcome) return outcome;
    }
    return this.fromProfile(this.built, this.estimate.balancedProfile());
  }

  private async fromAnchors(): Promise<IteratedLpOutcome | undefined> {
    for (const { least, ratio } of ANCHORS) {
      if (this.attempts.budget.isSpent || (this.isHopeless && this.nearest)) break;
      const flows = this.estimate.anchorFlows(least, ratio);
      const easy = this.given([
        ratioOf('refluxRatio', flows.reflux / flows.distillate),
        ratioOf('distillateToFeed', flows.distillate),
      ]);
      const anchor = await this.fromProfile(easy, this.estimate.profile(flows));
      const outcome = anchor && (await this.toSpecifications(anchor));
      if (outcome) return outcome;
    }
    return undefined;
  }

  /**
   * A purity need not rise steadily with the reflux or the distillate, so continuation in it can end at a turning point.
   * A scan holds the other specification, and moves one of those two until the purity passes its value.
   */
  private async byScans(): Promise<IteratedLpOutcome | undefined> {
    const { specifications } = this.estimate.column;
    for (const [k, { component }] of specifications.entries()) {
      const outcome = component === undefined || this.isHopeless ? undefined : await this.scan(k);
      if (outcome) return outcome;
    }
    return undefined;
  }

  private async scan(purity: number): Promise<IteratedLpOutcome | undefined> {
    const { specifications } = this.estimate.column;
    const held = specifications[1 - purity];
    const kind = /Ratio|Duty/.test(held.kind) ? 'distillateToFeed' : 'refluxRatio';
    const { firsts, ends, scale } = STAND_INS[kind];
    const isAbove = (x: Float64Array): boolean => this.measured(x)[purity] > specifications[purity].value;
    for (const from of firsts) {
      const pair = [held, ratioOf(kind, from)];
      const easy = this.given(pair);
      const anchor = await this.fromProfile(easy, this.estimate.profile(this.estimate.flows(pair)));
      if (!anchor) continue;
      const hasArrived = (x: Float64Array): boolean => isAbove(x) !== isAbove(anchor.x);
      for (const end of ends) {
        const path = { legs: [{ from, to: ratioOf(kind, end), scale }], longest: LONGEST_SCAN_STRIDE, hasArrived };
        const passed = (await continueFrom(anchor, easy.model, path, this.attempts)).outcome;
        const outcome = hasArrived(passed.x) && (await this.toSpecifications(passed));
        if (outcome) return outcome;
      }
      break;
    }
    return undefined;
  }

  private async fromShorterColumn(): Promise<IteratedLpOutcome | undefined> {
    const { column, feedPhases } = this.estimate;
    const short = shortened(column);
    if (!short || this.isHopeless) return undefined;
    const built = withoutPenalty(columnModel(short, 'pseudo-pressure', feedPhases));
    const { status, x } = await searchColumn(built, new ColumnEstimate(short), this.attempts);
    if (status !== 'solved') return undefined;
    const states = lengthened(statesAt(built.stages, pointOf(built.model, x)), short, column);
    const flows = { reflux: states[0].L, distillate: 1 - states[states.length - 1].L };
    return this.fromProfile(this.built, { flows, states });
  }

  /** Continuation from a column that meets other specifications. */
  private async toSpecifications(anchor: IteratedLpOutcome): Promise<IteratedLpOutcome | undefined> {
    const measured = this.measured(anchor.x);
    const legs = this.estimate.column.specifications.map((to, k): Leg => {
      const from = measured[k];
      // What falls may fall to 0, which has no logarithm.
      return { from, to, scale: to.component !== undefined ? 'logit' : from > 0 && inSi(to) > from ? 'log' : 'linear' };
    });
    const reach = await continueFrom(anchor, this.built.model, { legs }, this.attempts);
    if (reach.progress === 1) return reach.outcome;
    if (!this.nearest || reach.progress > this.nearest.progress) this.nearest = reach;
    return undefined;
  }

  private measured(x: Float64Array): ArrayLike<number> {
    return evaluateAll(this.built.measures, pointOf(this.built.model, x));
  }

  private given(specifications: readonly Specification[]): ColumnModel {
    const built = respecified({ ...this.estimate.column, specifications }, this.built);
    applySettings(built.model, specifications);
    return built;
  }
}

function ratioOf(kind: keyof typeof STAND_INS, value: number): Specification {
  return { kind, name: kind, value, unit: NO_UNIT };
}
