import { normInf } from '../../linalg/vectors.js';
import { BarrierMethod } from './barrier/method.js';
import { measure } from './barrier/problem.js';
import { BarrierState } from './barrier/state.js';
import { Curvature } from './barrier/curvature.js';
import { RestorationProblem, VIOLATION_WEIGHT } from './restoration-problem.js';
import type { ScaledProblem } from './scaled-problem.js';
import { resetBoundMultipliers } from './starting-point.js';

const INFEASIBILITY_GROWTH_ALLOWED = 1e8;
const LARGEST_KEPT_MULTIPLIER = 1e3;
/** After so short a step with residuals left, p and n are made to take them up. */
const CRAWLING_LENGTH = 1e-6;
const MOST_SADDLES = 5;
/** A search that can go no further counts as converged if its error is below this. */
const ACCEPTABLE_ERROR = 1e-4;

/** `restored`: the main filter accepts the point. `converged`: the violation is locally least. */
export type RestorationOutcome = 'moved' | 'restored' | 'converged' | 'stuck';

/** Feasibility restoration: the barrier method on the problem of least violation. It moves the main search's point. */
export class Restoration {
  private readonly problem: RestorationProblem;
  private readonly method: BarrierMethod;
  private readonly goal: number;
  private wasBlocked = false;
  private saddles = 0;

  constructor(
    private readonly original: ScaledProblem,
    private readonly main: BarrierMethod,
    private readonly tolerance: number,
    /** The infeasibility must fall to this fraction before the main search takes over again. */
    reduction: number,
  ) {
    const from = main.state.current;
    this.goal = reduction * from.infeasibility;
    this.problem = new RestorationProblem(original, from);
    const state = new BarrierState(this.problem, main.state.system.matrix);
    state.mu = Math.max(main.state.mu, normInf(from.residuals));
    state.current.x.set(from.x);
    state.current.distance.set(from.distance);
    state.current.z.set(from.z.map((z) => Math.min(z, VIOLATION_WEIGHT)));
    this.problem.centreElastics(state.current, state.mu);
    this.method = new BarrierMethod(state, tolerance, INFEASIBILITY_GROWTH_ALLOWED);
  }

  step(): RestorationOutcome {
    const { method } = this;
    const error = method.measureError();
    const outcome = error <= this.tolerance ? 'tiny' : method.step();
    if (outcome === 'tiny' || (outcome === 'blocked' && this.wasBlocked)) {
      if (!this.leaveSaddle()) return error <= ACCEPTABLE_ERROR ? 'converged' : 'stuck';
    } else if (outcome === 'blocked' || this.isCrawling()) {
      this.problem.centreElastics(method.state.current, method.state.mu);
      method.lineSearch.reset();
    }
    this.wasBlocked = outcome === 'blocked';
    return this.moveMainPoint() ? 'restored' : 'moved';
  }

  /** Gives the main search derivatives and multipliers at its new point. */
  handBack(): void {
    const { state } = this.main;
    const { z, y, distance } = state.current;
    this.original.differentiate(state.current);
    y.fill(0);
    for (let k = 0; k < z.length; k++) z[k] = state.mu / distance[k];
    if (normInf(z) > LARGEST_KEPT_MULTIPLIER) resetBoundMultipliers(state.current);
  }

  private isCrawling(): boolean {
    return this.method.lineSearch.length < CRAWLING_LENGTH && this.method.state.current.infeasibility > 1;
  }

  /** A stationary point of the violation may be its maximum, as 0 is for x^2 = 1. */
  private leaveSaddle(): boolean {
    const { state, lineSearch } = this.method;
    if (this.saddles++ >= MOST_SADDLES || !new Curvature(state).leaveSaddle()) return false;
    this.problem.centreElastics(state.current, state.mu);
    lineSearch.reset();
    return true;
  }

  /** True if the main search can go on from the new point. */
  private moveMainPoint(): boolean {
    const { state, lineSearch } = this.main;
    const { current } = state;
    const { bounds } = this.original;
    const reached = this.method.state.current;
    current.x.set(reached.x.subarray(0, current.x.length));
    current.distance.set(reached.distance.subarray(0, bounds.count));
    bounds.value.set(this.problem.bounds.value.subarray(0, bounds.count));
    measure(this.original, current);
    return current.infeasibility <= this.goal && lineSearch.filter.admits(current.infeasibility, state.phi(current));
  }
}
