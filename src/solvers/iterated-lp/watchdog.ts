/**
 * Where the matrix is badly conditioned, a step that comes nearer to the solution can raise the residuals many times.
 * So a Newton step may also pass Deuflhard's natural monotonicity test: the next correction, by the same matrix, is
 * shorter. That test has no fixed measure of progress and can cycle, so the residuals must soon fall after all.
 */
import type { Linearization, PenaltyFunction } from './penalty-function.js';

/** Within this many steps, the residuals must fall to this part of what they were before the first uphill step. */
const PATIENCE = 12;
const RECOVERY = 0.9;

export class Watchdog {
  /** Until the iteration has had to turn back once. */
  allowsUphill = true;
  private checkpoint?: Linearization;
  private stepsAway = 0;

  constructor(private readonly penalty: PenaltyFunction) {}

  get isOverdue(): boolean {
    return this.checkpoint !== undefined && this.stepsAway >= PATIENCE;
  }

  noteStep(from: Linearization, to: Linearization, isUphill: boolean): void {
    if (isUphill && !this.checkpoint) [this.checkpoint, this.stepsAway] = [from, 0];
    if (!this.checkpoint) return;
    this.stepsAway++;
    const [now, before] = [to, this.checkpoint].map(({ x, values }) => this.penalty.infeasibility(x, values));
    if (now < RECOVERY * before) this.checkpoint = undefined;
  }

  /** The point to return to, if the uphill steps have not paid off yet. */
  turnBack(): Linearization | undefined {
    const { checkpoint } = this;
    if (checkpoint) [this.checkpoint, this.allowsUphill] = [undefined, false];
    return checkpoint;
  }
}
