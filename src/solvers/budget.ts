import { InputError } from '../../ad/errors.js';

/** The state of a solver after an iteration or a node. */
export interface Progress {
  readonly iteration: number;
  /** The current or best objective. */
  readonly objective?: number;
  /** The proved bound on the other side of the objective. */
  readonly bound?: number;
  /** The largest constraint violation or residual. */
  readonly violation?: number;
}

/** The options that every long computation takes. */
export interface RunOptions {
  /** Seconds. At the limit the best point and bound so far come back with the status `limit`. */
  readonly timeLimit?: number;
  /** Ends the run as the time limit does. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

export const RUN_OPTION_KEYS: readonly (keyof RunOptions)[] = ['timeLimit', 'signal', 'onProgress'];

const MILLISECONDS_BETWEEN_YIELDS = 100;

/** The clock, abort signal and progress callback of one run. */
export class Budget {
  private readonly started = performance.now();
  private readonly deadline: number;

  constructor(
    private readonly options: RunOptions = {},
    /** Shared with every child, so that many short runs yield as often as one long run. */
    private readonly lastYield = { at: performance.now() },
  ) {
    const { timeLimit = Infinity } = options;
    if (!(timeLimit >= 0)) throw new InputError(`the time limit is ${timeLimit}`, 'Give zero or more seconds');
    this.deadline = this.started + 1000 * timeLimit;
  }

  get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  get secondsLeft(): number {
    return Math.max(0, (this.deadline - performance.now()) / 1000);
  }

  get isAborted(): boolean {
    return this.options.signal?.aborted === true;
  }

  get isSpent(): boolean {
    return this.isAborted || performance.now() >= this.deadline;
  }

  /** Call once per iteration. With a signal it yields to the event loop now and then, so that an abort can arrive. */
  async shouldStop(): Promise<boolean> {
    if (this.options.signal && performance.now() - this.lastYield.at > MILLISECONDS_BETWEEN_YIELDS) {
      await new Promise((resume) => setTimeout(resume));
      this.lastYield.at = performance.now();
    }
    return this.isSpent;
  }

  report(progress: Progress): void {
    this.options.onProgress?.(progress);
  }

  /** A budget for part of the work: the same signal, at most the time left, and its own progress callback or none. */
  child({ timeLimit = Infinity, onProgress }: Omit<RunOptions, 'signal'> = {}): Budget {
    const { signal } = this.options;
    return new Budget({ timeLimit: Math.min(timeLimit, this.secondsLeft), signal, onProgress }, this.lastYield);
  }
}
