import type { BarrierState } from './barrier-state.js';
import { LineSearch, type StepOutcome } from './line-search.js';

/** A barrier problem counts as solved when its error is at most this multiple of mu. */
const KAPPA_EPSILON = 10;
/** mu then falls to the smaller of KAPPA_MU mu and mu^THETA_MU. */
const KAPPA_MU = 0.2;
const THETA_MU = 1.5;
const TINY_STREAK = 2;

/** Newton steps on a sequence of barrier problems whose parameter mu falls towards 0. */
export class BarrierMethod {
  readonly lineSearch: LineSearch;
  /** mu falls no lower. */
  smallestMu: number;
  private equationError = Infinity;
  private tinyStreak = 0;

  /** The state's current point must be measured and differentiated. */
  constructor(
    readonly state: BarrierState,
    tolerance: number,
    infeasibilityGrowthAllowed: number,
  ) {
    this.lineSearch = new LineSearch(state, infeasibilityGrowthAllowed);
    this.smallestMu = tolerance / (KAPPA_EPSILON + 1);
  }

  /** The scaled error in the optimality conditions at the current point. Call it before each step. */
  measureError(): number {
    this.equationError = this.state.equationError();
    return Math.max(this.equationError, this.state.complementarityError(0));
  }

  /** `tiny` means here that rounding allows no more progress, even at the smallest mu. */
  step(): StepOutcome {
    if (!this.lowerBarrier() && this.tinyStreak >= TINY_STREAK) return 'tiny';
    const outcome = this.lineSearch.step();
    this.tinyStreak = outcome === 'tiny' ? this.tinyStreak + 1 : 0;
    return outcome === 'blocked' ? outcome : 'moved';
  }

  /** Goes on to the next barrier problem whether or not this one is solved. False if it is the last. */
  skipBarrierProblem(): boolean {
    const { state } = this;
    if (state.mu <= this.smallestMu) return false;
    state.mu = Math.max(this.smallestMu, Math.min(KAPPA_MU * state.mu, state.mu ** THETA_MU));
    state.problem.followBarrier?.(state.mu, state.current);
    this.lineSearch.reset();
    this.tinyStreak = 0;
    return true;
  }

  private lowerBarrier(): boolean {
    const { state } = this;
    const before = state.mu;
    while (this.tinyStreak >= TINY_STREAK || this.solvesBarrierProblem()) {
      if (!this.skipBarrierProblem()) break;
    }
    return state.mu < before;
  }

  private solvesBarrierProblem(): boolean {
    const goal = KAPPA_EPSILON * this.state.mu;
    return this.equationError <= goal && this.state.complementarityError(this.state.mu) <= goal;
  }
}
