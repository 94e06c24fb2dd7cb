import { normInf } from '../../../linalg/vectors.js';
import type { BarrierState } from './state.js';
import { LineSearch, type StepOutcome } from './line-search.js';

/** A barrier problem counts as solved when its error is at most this multiple of mu. */
const KAPPA_EPSILON = 10;
/** mu then falls to the smaller of KAPPA_MU mu and mu^THETA_MU. */
const KAPPA_MU = 0.2;
const THETA_MU = 1.5;
const TINY_STREAK = 2;
/** The signs of a missing interior: the largest z is above SQUEEZED_Z and has grown by this factor so many times. */
const SQUEEZE_GROWTH = 1.5;
const SQUEEZE_STREAK = 2;
const SQUEEZED_Z = 100;

/** Newton steps on a sequence of barrier problems whose parameter mu falls towards 0. */
export class BarrierMethod {
  readonly lineSearch: LineSearch;
  /** mu falls no lower. */
  smallestMu: number;
  private equationError = Infinity;
  private tinyStreak = 0;
  private squeezeStreak = 0;
  private largestZ = Infinity;
  private infeasibility = Infinity;

  /** The state's current point must be measured and differentiated. */
  constructor(
    readonly state: BarrierState,
    private readonly tolerance: number,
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
    this.lowerTo(Math.min(KAPPA_MU * state.mu, state.mu ** THETA_MU));
    return true;
  }

  private lowerTo(mu: number): void {
    const { state } = this;
    if (state.mu <= this.smallestMu) return;
    state.mu = Math.max(this.smallestMu, mu);
    state.problem.followBarrier?.(state.mu, state.current);
    this.lineSearch.reset();
    this.tinyStreak = 0;
  }

  private lowerBarrier(): boolean {
    const { state } = this;
    const before = state.mu;
    if (this.lacksInterior()) {
      this.lowerTo(KAPPA_MU * state.mu);
      if (normInf(state.current.residuals) <= this.tolerance) state.correction.softenRows();
    }
    while (this.tinyStreak >= TINY_STREAK || this.solvesBarrierProblem()) {
      if (!this.skipBarrierProblem()) break;
    }
    return state.mu < before;
  }

  /**
   * Where the rows pin a variable to its bound, the barrier problem has no solution: each step that cuts the
   * residuals brings the bound nearer, and z = mu / distance grows without end. Then mu must fall with the residuals.
   */
  private lacksInterior(): boolean {
    const { current, mu } = this.state;
    const largestZ = normInf(current.z);
    const isSqueezed = largestZ > SQUEEZE_GROWTH * this.largestZ && current.infeasibility < this.infeasibility;
    this.squeezeStreak = isSqueezed && this.lineSearch.length < 1 ? this.squeezeStreak + 1 : 0;
    this.largestZ = largestZ;
    this.infeasibility = current.infeasibility;
    return this.squeezeStreak >= SQUEEZE_STREAK && largestZ > SQUEEZED_Z && normInf(current.residuals) <= mu;
  }

  private solvesBarrierProblem(): boolean {
    const goal = KAPPA_EPSILON * this.state.mu;
    return this.equationError <= goal && this.state.complementarityError(this.state.mu) <= goal;
  }
}
