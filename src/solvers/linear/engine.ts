import type { LinearProgram } from './program.js';

/** What a solver library says, before any check. */
export interface Claim {
  readonly status: 'optimal' | 'infeasible' | 'unbounded' | 'limit' | 'failed';
  readonly x?: Float64Array;
  /** Row multipliers, signed as in `LinearResult`. */
  readonly y?: Float64Array;
  /** The lower bound of a tree search. */
  readonly bound?: number;
  readonly iterations: number;
  readonly nodes?: number;
}

export interface SimplexSettings {
  readonly method: 'primal' | 'dual';
  /** On primal and dual feasibility. */
  readonly tolerance: number;
}

/**
 * A solver library. It is only given programs with at least one variable, finite data, bounds in order and no
 * repeated entry. Time limits are in seconds, and may be infinite.
 */
export interface Engine {
  /** Ignores integrality. */
  simplex(program: LinearProgram, settings: SimplexSettings, timeLimit: number): Claim;
  branchAndBound(program: LinearProgram, gap: number, timeLimit: number, shouldStop?: () => boolean): Claim;
}

/** Far more than the simplex method needs unless it cycles. */
export function iterationLimit({ cost, rowLower }: LinearProgram): number {
  return 1000 + 50 * (cost.length + rowLower.length);
}

/** An engine at work on one call of `solve`: its clock, and the effort spent. */
export class EngineRun {
  iterations = 0;
  nodes = 0;
  private readonly deadline: number;

  constructor(
    private readonly engine: Engine,
    timeLimit: number,
    private readonly shouldStop?: () => boolean,
  ) {
    this.deadline = performance.now() + 1000 * timeLimit;
  }

  get secondsLeft(): number {
    return this.shouldStop?.() ? 0 : (this.deadline - performance.now()) / 1000;
  }

  /** This run if it has that many seconds left, or else a new one that has. */
  withAtLeast(seconds: number): EngineRun {
    return this.secondsLeft >= seconds ? this : new EngineRun(this.engine, seconds);
  }

  simplex(program: LinearProgram, settings: SimplexSettings): Claim {
    return this.call((seconds) => this.engine.simplex(program, settings, seconds));
  }

  branchAndBound(program: LinearProgram, gap: number): Claim {
    return this.call((seconds) => this.engine.branchAndBound(program, gap, seconds, this.shouldStop));
  }

  private call(solve: (seconds: number) => Claim): Claim {
    const seconds = this.secondsLeft;
    if (seconds <= 0) return { status: 'limit', iterations: 0 };
    const claim = solve(seconds);
    this.iterations += claim.iterations;
    this.nodes += claim.nodes ?? 0;
    return claim;
  }
}
