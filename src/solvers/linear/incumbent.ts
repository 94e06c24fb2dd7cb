import { clampToBox } from '../../linalg/vectors.js';
import { gapTolerance, outcome } from './checks.js';
import { solveContinuous } from './continuous.js';
import type { EngineRun } from './engine.js';
import { presolved } from './presolve.js';
import type { LinearProgram, LinearResult } from './program.js';

/** Seconds granted past the time limit to turn the last point found into a checked one. */
const GRACE = 1;

/** The best checked point of a mixed-integer program. */
export class Incumbent {
  x?: Float64Array;
  objective = Infinity;
  private tolerance = 0;

  constructor(
    private readonly run: EngineRun,
    private readonly program: LinearProgram,
    readonly gap: number,
  ) {}

  /** Rounds the integers of `point`, solves for the other variables with them fixed, and keeps an improvement. */
  offer(point: Float64Array): void {
    const { program } = this;
    const rounded = clampToBox(point.map(Math.round), program);
    const fix = (bound: number, j: number): number => (program.isInteger?.[j] ? rounded[j] : bound);
    const rest = presolved({ ...program, lower: program.lower.map(fix), upper: program.upper.map(fix) });
    const result = rest ? solveContinuous(this.run.withAtLeast(GRACE), rest) : outcome('infeasible');
    if (!result.x || result.objective >= this.objective) return;
    this.x = result.x;
    this.objective = result.objective;
    this.tolerance = gapTolerance(program, result.x);
  }

  /** Whether nothing above `bound` can improve on it by more than the gap, or by `leeway` times the tolerance. */
  meets(bound: number, leeway = 1): boolean {
    if (!this.x) return bound === Infinity;
    return this.objective - bound <= this.gap * Math.abs(this.objective) + leeway * this.tolerance;
  }

  /** Whether `bound` can be a lower bound, given this point. */
  admits(bound: number, leeway: number): boolean {
    return bound < Infinity && bound <= this.objective + leeway * this.tolerance;
  }

  result(status: LinearResult['status'], bound: number, reason?: string): LinearResult {
    return { status, x: this.x, objective: this.objective, bound: Math.min(bound, this.objective), reason };
  }
}
