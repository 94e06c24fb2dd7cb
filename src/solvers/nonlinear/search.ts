import { dot, normInf } from '../../linalg/vectors.js';
import type { Progress } from '../budget.js';
import { BarrierMethod } from './barrier/method.js';
import type { BarrierState } from './barrier/state.js';
import { DIVERGED, fallsAlongRay, objectiveIfNearlyFeasible } from './divergence.js';
import { type CheckedPoint, checkFirstOrder, isProfiteering, isSolution, negligibleGain } from './first-order.js';
import { FEASIBILITY_TOLERANCE } from '../../../formulations/model/tally.js';
import { Restoration } from './restoration.js';
import type { ScaledProblem } from './scaled-problem.js';

/** A solution that misses the tolerance by at most this factor is taken once so many iterations did no better. */
const ACCEPTABLE_FACTOR = 100;
const ENOUGH_ACCEPTABLE_POINTS = 10;
const MOST_ACCEPTABLE_POINTS = 60;
/** The true gain from a violation is a multiple of its first-order estimate, so that must be well below negligible. */
const SMALL_SHARE = 0.1;
const INFEASIBILITY_GROWTH_ALLOWED = 1e4;
const SMALLEST_MU = 1e-25;
/** What restoration must cut the infeasibility by: usually, and after a jam or many restorations. */
const USUAL_REDUCTION = 0.9;
const DEEP_REDUCTION = 1e-2;
const EXPLODED_MULTIPLIER = 1e6;
const MOST_JAMMED_STEPS = 6;
/** A step shorter than this counts as part of a jammed one. */
const CRAWLING_LENGTH = 0.03;
const CRAWLING_WEIGHT = 0.3;
const MOST_SHALLOW_RESTORATIONS = 4;
const MOST_FRESH_FILTERS = 3;
const MOST_FAR_RESTORATIONS = 50;

/** How a search ended. Only `solved` claims anything about the point. */
export type Ending = 'solved' | 'infeasible' | 'unbounded' | 'diverged' | 'stalled';

/** One run of the method from one start: Algorithm A of the paper, an iteration at a time. */
export class Search {
  private readonly firstObjective: number;
  private readonly method: BarrierMethod;
  private restoration?: Restoration;
  /** The latest point that passed the check. */
  private solution?: CheckedPoint;
  private acceptablePoints = 0;
  private infeasibilityToBeat = Infinity;
  private jammedSteps = 0;
  private restorations = 0;
  private freshFilters = 0;
  private farRestorations = 0;

  constructor(
    readonly problem: ScaledProblem,
    readonly state: BarrierState,
    readonly tolerance: number,
  ) {
    this.firstObjective = state.current.objective / problem.objectiveScale;
    this.method = new BarrierMethod(state, tolerance, INFEASIBILITY_GROWTH_ALLOWED);
  }

  /** What the barrier withholds from the objective by keeping clear of the bounds: the duality gap. */
  get withheld(): number {
    return dot(this.state.current.z, this.state.current.distance) / this.problem.objectiveScale;
  }

  progress(iteration: number): Progress {
    const { problem } = this;
    const { current } = this.state;
    return { iteration, objective: current.objective / problem.objectiveScale, violation: problem.violation(current) };
  }

  /** The solution if there is one, and else the current point. */
  result(): CheckedPoint {
    return this.solution ?? this.check();
  }

  /** Tells whether the current point ends the search. Call it before each step. */
  test(): Ending | undefined {
    if (this.restoration) return undefined;
    const { method, tolerance } = this;
    const { current, direction } = this.state;
    const { program } = this.problem;
    if (normInf(current.variables) > DIVERGED || current.objective < -DIVERGED * DIVERGED) return this.diverge();
    if (fallsAlongRay(program, current.variables, direction.dx, FEASIBILITY_TOLERANCE)) return 'unbounded';
    const error = method.measureError();
    if (error > ACCEPTABLE_FACTOR * tolerance) return undefined;
    const hasLingered = ++this.acceptablePoints >= ENOUGH_ACCEPTABLE_POINTS;
    if (error > tolerance && !hasLingered) return undefined;
    const point = this.check();
    // With exact bounds, more steps wear down what the objective gains from violations.
    const mayImprove = this.problem.margin === 0 && isProfiteering(point, SMALL_SHARE);
    if (this.keepIfSolution(point) && !mayImprove && (hasLingered || this.isAccurate(point))) return 'solved';
    if (this.acceptablePoints >= MOST_ACCEPTABLE_POINTS) return this.giveUp('stalled');
    // The scaled conditions hold but the program's own do not, so the barrier must fall further.
    if (this.state.mu <= method.smallestMu) method.smallestMu = Math.max(method.smallestMu / 10, SMALLEST_MU);
    return undefined;
  }

  step(): Ending | undefined {
    if (this.restoration) return this.restore(this.restoration);
    const outcome = this.method.step();
    if (outcome === 'moved') return this.isJammed() ? this.beginRestoration(DEEP_REDUCTION) : undefined;
    const { current } = this.state;
    const isFeasible = normInf(current.residuals) <= this.tolerance && this.isNearlyFeasible();
    if (outcome === 'blocked' && !isFeasible) {
      if (this.acceptablePoints > 0 && this.keepIfSolution(this.check())) return 'solved';
      return this.beginRestoration(this.restorations < MOST_SHALLOW_RESTORATIONS ? USUAL_REDUCTION : DEEP_REDUCTION);
    }
    return this.method.skipBarrierProblem() ? undefined : this.giveUp('stalled');
  }

  /** Divergence says something of the objective only where the rows hold, so they are restored first. */
  private diverge(): Ending | undefined {
    const { program } = this.problem;
    const objective = objectiveIfNearlyFeasible(program, this.state.current.variables, FEASIBILITY_TOLERANCE);
    if (!Number.isNaN(objective)) return objective < this.firstObjective ? 'unbounded' : 'diverged';
    if (this.farRestorations++ >= MOST_FAR_RESTORATIONS) return 'diverged';
    return this.beginRestoration(USUAL_REDUCTION);
  }

  /**
   * The filter can accept tiny gains for ever while the infeasibility stands still. The signs are multipliers that
   * explode, as on an infeasible program, or a long run of short steps.
   */
  private isJammed(): boolean {
    const { infeasibility, y } = this.state.current;
    if (infeasibility < USUAL_REDUCTION * this.infeasibilityToBeat || this.isNearlyFeasible()) {
      this.infeasibilityToBeat = this.isNearlyFeasible() ? Infinity : infeasibility;
      this.jammedSteps = 0;
    } else if (normInf(y) > EXPLODED_MULTIPLIER) {
      this.jammedSteps++;
    } else if (this.method.lineSearch.length < CRAWLING_LENGTH) {
      this.jammedSteps += CRAWLING_WEIGHT;
    }
    return this.jammedSteps >= MOST_JAMMED_STEPS;
  }

  private beginRestoration(reduction: number): undefined {
    this.restoration = new Restoration(this.problem, this.method, this.tolerance, reduction);
    this.restorations++;
    this.infeasibilityToBeat = Infinity;
    this.jammedSteps = 0;
  }

  private restore(restoration: Restoration): Ending | undefined {
    const outcome = restoration.step();
    if (outcome === 'moved') return undefined;
    this.restoration = undefined;
    restoration.handBack();
    if (outcome === 'restored') return undefined;
    if (this.check().violation > FEASIBILITY_TOLERANCE) {
      return this.giveUp(outcome === 'converged' ? 'infeasible' : 'stalled');
    }
    // The point is feasible, so only the filter's memory stands in the way.
    this.method.lineSearch.reset();
    return this.freshFilters++ < MOST_FRESH_FILTERS ? undefined : this.giveUp('stalled');
  }

  private giveUp(ending: Ending): Ending {
    return this.keepIfSolution(this.check()) || this.solution ? 'solved' : ending;
  }

  private isNearlyFeasible(): boolean {
    return this.problem.violation(this.state.current) <= FEASIBILITY_TOLERANCE;
  }

  private check(): CheckedPoint {
    const { current } = this.state;
    return checkFirstOrder(this.problem.program, current.variables, this.problem.rowMultipliers(current));
  }

  private keepIfSolution(point: CheckedPoint): boolean {
    if (!isSolution(point, this.tolerance)) return false;
    this.solution = point;
    return true;
  }

  /** Each bound withholds only about mu, but thousands of them add up. */
  private isAccurate({ violation, optimalityError, objective }: CheckedPoint): boolean {
    const { tolerance } = this;
    return (
      Math.max(violation, optimalityError) <= 10 * tolerance && this.withheld <= negligibleGain(objective, tolerance)
    );
  }
}
