import { normInf } from '../../../linalg/vectors.js';
import { measure, tryStep } from './problem.js';
import type { BarrierState } from './state.js';
import { Filter, type Reference } from './filter.js';
import { Direction, Iterate } from './iterate.js';

const MOST_CORRECTIONS = 4;
/** Each second-order correction must cut the infeasibility by this factor. */
const CORRECTION_PROGRESS = 0.99;
const MOST_HALVINGS = 60;
/** After this many shortened steps in a row, the watchdog takes a few full ones on trust. */
const WATCHDOG_TRIGGER = 10;
const WATCHDOG_STEPS = 3;
const MOST_SOFT_STEPS = 10;
const SOFT_PROGRESS = 0.9999;
const NEGLIGIBLE_RESIDUAL = 1e-7;
const NEGLIGIBLE_RISE = 1e-7;
/** y catches up with z when the step of x is less than this fraction of theirs. */
const LAGGING = 0.05;
const MENDING_PROGRESS = 0.5;

/** `tiny`: the step is lost in rounding. `blocked`: no step is acceptable, and the point is unchanged. */
export type StepOutcome = 'moved' | 'tiny' | 'blocked';

/** Where the watchdog goes back to if its full steps come to nothing. */
interface Checkpoint {
  readonly point: Iterate;
  readonly direction: Direction;
  readonly reference: Reference;
  readonly length: number;
  stepsLeft: number;
}

/** The filter line search, with second-order corrections, the watchdog, and soft restoration. */
export class LineSearch {
  readonly filter: Filter;
  /** The length of the latest step. */
  length = NaN;
  private readonly corrected: Direction;
  private checkpoint?: Checkpoint;
  private shortenedStreak = 0;
  private softSteps = 0;

  constructor(
    private readonly state: BarrierState,
    infeasibilityGrowthAllowed: number,
  ) {
    this.filter = new Filter(state.current.infeasibility, infeasibilityGrowthAllowed);
    this.corrected = new Direction(state.problem.layout);
  }

  /** Forgets the past, which says nothing about a changed barrier function. */
  reset(): void {
    this.filter.clear();
    this.checkpoint = undefined;
    this.shortenedStreak = 0;
    this.softSteps = 0;
  }

  /** Computes a Newton direction and moves along it. */
  step(): StepOutcome {
    const hasDirection = this.state.computeDirection();
    if (this.checkpoint) return this.continueWatchdog(this.checkpoint, hasDirection);
    if (!hasDirection) return this.block();
    if (this.isTiny() && this.takeFullStep()) return 'tiny';
    if (this.softSteps > 0) return this.softStep();
    if (this.shortenedStreak >= WATCHDOG_TRIGGER) return this.continueWatchdog(this.startWatchdog(), true);
    return this.backtrack(true) ? 'moved' : this.softStep();
  }

  private reference(): Reference {
    const { current, direction } = this.state;
    return { theta: current.infeasibility, phi: this.state.phi(current), slope: direction.slope };
  }

  private longestStep({ dx }: Direction): number {
    return this.state.problem.bounds.longestStep(this.state.current, dx, this.state.tau);
  }

  private reach({ dx }: Direction, length: number): boolean {
    return tryStep(this.state.problem, this.state.current, dx, length, this.state.trial);
  }

  private trialIsAcceptable(reference: Reference, length: number): boolean {
    return this.filter.accepts(reference, length, this.state.trial.infeasibility, this.state.phi(this.state.trial));
  }

  /** Makes the trial point current, unless the derivatives are undefined there. */
  private moveToTrial({ dx, dy }: Direction, length: number): boolean {
    const { state } = this;
    if (!state.problem.differentiate(state.trial)) return false;
    const dualLength = state.longestDualStep(dx);
    state.advanceMultipliers(dy, length, dualLength);
    if (length < LAGGING * dualLength) state.catchUpRowMultipliers(dy, dualLength - length);
    state.acceptTrial();
    this.length = length;
    return true;
  }

  private takeFullStep(): boolean {
    const { direction } = this.state;
    const length = this.longestStep(direction);
    return this.reach(direction, length) && this.moveToTrial(direction, length);
  }

  private isTiny(): boolean {
    const { current, direction } = this.state;
    for (let j = 0; j < current.x.length; j++) {
      if (Math.abs(direction.dx[j]) > 10 * Number.EPSILON * Math.abs(current.x[j]) + 1e-30) return false;
    }
    return normInf(current.residuals) <= 1e-4;
  }

  /** Halves the step until the filter accepts it. */
  private backtrack(tryFullStep: boolean): boolean {
    const { state, filter } = this;
    const { direction } = state;
    const reference = this.reference();
    const shortest = filter.shortestStep(reference);
    const longest = this.longestStep(direction);
    for (let halvings = tryFullStep ? 0 : 1; halvings <= MOST_HALVINGS; halvings++) {
      const length = longest / 2 ** halvings;
      if (halvings > 0 && length < shortest) break;
      if (!this.reach(direction, length)) {
        if (this.withdrawMargins()) return true;
        continue;
      }
      const moved = this.trialIsAcceptable(reference, length)
        ? this.moveToTrial(direction, length)
        : halvings === 0 && (this.mendMultipliers(length) || this.correctSecondOrder(reference, length));
      if (!moved) continue;
      filter.record(reference, length, state.phi(state.current));
      this.shortenedStreak = halvings === 0 ? 0 : this.shortenedStreak + 1;
      return true;
    }
    return false;
  }

  /** A function may be undefined just beyond a bound: then the bound is made exact, and the step is computed anew. */
  private withdrawMargins(): boolean {
    const { problem, current, trial } = this.state;
    if (!problem.bounds.withdrawMargins(current, trial)) return false;
    measure(problem, current);
    this.reset();
    return true;
  }

  /**
   * Near a solution a step may mainly mend the multipliers, while theta and phi change by noise alone. It is taken if
   * it all but solves the optimality conditions.
   */
  private mendMultipliers(length: number): boolean {
    const { state } = this;
    const { current, trial, direction } = state;
    if (state.correction.deltaW > 0 || normInf(trial.residuals) > NEGLIGIBLE_RESIDUAL) return false;
    const rise = state.phi(trial) - state.phi(current);
    if (rise > NEGLIGIBLE_RISE * Math.max(1, Math.abs(current.objective))) return false;
    if (!state.problem.differentiate(trial)) return false;
    state.advanceMultipliers(direction.dy, length, state.longestDualStep(direction.dx));
    return (
      state.totalError(trial) <= MENDING_PROGRESS * state.totalError(current) && this.moveToTrial(direction, length)
    );
  }

  /** Solves again with the residuals of the refused trial point added, which bends the step along curved rows. */
  private correctSecondOrder(reference: Reference, firstLength: number): boolean {
    const { corrected } = this;
    const { system, trial } = this.state;
    if (trial.infeasibility < reference.theta || trial.infeasibility === 0) return false;
    let length = firstLength;
    for (let round = 0; round < MOST_CORRECTIONS; round++) {
      const before = trial.infeasibility;
      for (let i = 0; i < trial.residuals.length; i++)
        system.bottom[i] = length * system.bottom[i] - trial.residuals[i];
      system.solve(corrected);
      length = this.longestStep(corrected);
      if (!this.reach(corrected, length)) return false;
      if (this.trialIsAcceptable(reference, firstLength)) return this.moveToTrial(corrected, length);
      if (trial.infeasibility > CORRECTION_PROGRESS * before) return false;
    }
    return false;
  }

  private startWatchdog(): Checkpoint {
    const { layout, bounds } = this.state.problem;
    const point = new Iterate(layout, bounds.count);
    const direction = new Direction(layout);
    point.copyFrom(this.state.current);
    direction.copyFrom(this.state.direction);
    this.shortenedStreak = 0;
    const length = this.longestStep(direction);
    this.checkpoint = { point, direction, reference: this.reference(), length, stepsLeft: WATCHDOG_STEPS };
    return this.checkpoint;
  }

  private continueWatchdog(checkpoint: Checkpoint, hasDirection: boolean): StepOutcome {
    const { state, filter } = this;
    if (hasDirection && this.takeFullStep()) {
      const phi = state.phi(state.current);
      if (filter.accepts(checkpoint.reference, checkpoint.length, state.current.infeasibility, phi)) {
        filter.record(checkpoint.reference, checkpoint.length, phi);
        this.checkpoint = undefined;
        return 'moved';
      }
      if (checkpoint.stepsLeft-- > 0 && state.current.infeasibility <= filter.largestTheta) return 'moved';
    }
    this.checkpoint = undefined;
    state.current.copyFrom(checkpoint.point);
    state.direction.copyFrom(checkpoint.direction);
    return this.backtrack(false) ? 'moved' : this.softStep();
  }

  /** Where the filter accepts nothing, a full step may still bring the optimality conditions nearer. */
  private softStep(): StepOutcome {
    const { state } = this;
    const { direction, problem, trial, current } = state;
    const reference = this.reference();
    if (this.softSteps === 0) this.filter.add(reference);
    const length = Math.min(this.longestStep(direction), state.longestDualStep(direction.dx));
    if (++this.softSteps > MOST_SOFT_STEPS || !this.reach(direction, length) || !problem.differentiate(trial)) {
      return this.block();
    }
    state.advanceMultipliers(direction.dy, length, length);
    if (this.trialIsAcceptable(reference, 0)) this.softSteps = 0;
    else if (!(state.totalError(trial) <= SOFT_PROGRESS * state.totalError(current))) return this.block();
    state.acceptTrial();
    this.length = length;
    return 'moved';
  }

  private block(): StepOutcome {
    this.softSteps = 0;
    this.shortenedStreak = 0;
    return 'blocked';
  }
}
