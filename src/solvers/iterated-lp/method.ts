/**
 * Iterated linear programming on an exact penalty function: P-SONATA (Bullard and Biegler, 1992). Added to the
 * paper's algorithm are a box that follows the length of the accepted steps, a second-order correction, a smaller omega
 * whenever the objective outweighs the equations, and Newton steps for square systems.
 */
import type { Budget } from '../budget.js';
import { loadLinearBackend } from '../linear/backend.js';
import type { LinearBackend } from '../linear/program.js';
import { seededRandom } from '../random.js';
import type { SolverOptions } from '../solver.js';
import { searchLine, type SearchLimits } from './line-search.js';
import { NewtonVertex } from './newton-vertex.js';
import { linearize, PenaltyFunction, type Linearization, type PairedProgram } from './penalty-function.js';
import { linearStep, type Step } from './subproblem.js';
import { isVertexOptimum, tiedPairs } from './vertex-test.js';
import { Watchdog } from './watchdog.js';

/** `feasible` ends a program without an objective; `vertex` and `no-vertex` end one that has it. */
export type Ending = 'feasible' | 'vertex' | 'no-vertex' | 'infeasible' | 'stalled' | 'undefined' | 'limit';

export interface IterationOptions extends SolverOptions {
  /** The most iterations that may call the simplex method, which costs far more than a factorization. */
  readonly maxSimplexSteps?: number;
}

export interface IterationResult {
  readonly ending: Ending;
  readonly x: Float64Array;
  /** Steps taken. */
  readonly iterations: number;
  /** Points at which the functions were evaluated. */
  readonly evaluations: number;
}

const DEFAULT_TOLERANCE = 1e-10;
const DEFAULT_MAX_ITERATIONS = 300;
const RADIUS = { first: 10, largest: 1e6, smallest: 1e-11, growth: 2 };
const WEIGHT = { smallest: 1e-8, reduction: 0.1 };
const PAIR_WEIGHT = { relaxed: 1e-3, largest: 100, growth: 10 };
/** What the LP's own tolerances may leave of the residual. */
const LP_ERROR = 1e-9;
/** mu must fall below the largest of this many recent values. */
const MEMORY = 3;
const SHORTEST_STEP = 1e-6;
const NEWTON = {
  /** A factorization's vertex stands in for the LP's if it leaves at most this part of the residual. */
  left: 0.5,
  /** The part of the decrease that a rise of the objective may take back. */
  objectiveShare: 0.01,
  /** The part of the predicted approach to the solution that an uphill step must achieve. */
  approach: 0.25,
  /** The shortest step that is worth taking, and the same when no simplex step is left to fall back on. */
  shortest: 0.05,
  shortestAlone: 1e-3,
};
/** The iteration is at rest when the LP promises less than this part of the residual, or of the objective's unit. */
const REST = { residual: 1e-7, objective: 1e-10 };
const START_NUDGES = [1e-8, 1e-4, 1e-2, 0.1, 0.5];

export async function iterateLinearPrograms(
  program: PairedProgram,
  options: IterationOptions & { readonly hasObjective: boolean },
  budget: Budget,
): Promise<IterationResult> {
  const start = definedStart(program);
  if (!start) return { ending: 'undefined', x: program.start, iterations: 0, evaluations: 1 };
  const run = new Iteration(new PenaltyFunction(program, start), start, options, budget);
  let ending = await run.toEnd();
  if (program.pairs.length > 0 && (ending === 'infeasible' || ending === 'stalled')) {
    run.restartRelaxed(start);
    ending = await run.toEnd();
  }
  return { ending, x: run.point.x, iterations: run.iterations, evaluations: run.evaluations };
}

/** The start, or a point near it where the functions and their slopes are finite. */
function definedStart(program: PairedProgram): Linearization | undefined {
  const { start, lower, upper } = program;
  const random = seededRandom(1);
  let point = linearize(program, start.slice());
  for (const nudge of START_NUDGES) {
    point ??= linearize(
      program,
      start.map((value, j) => {
        const move = nudge * (1 + random()) * Math.min(Math.max(1, Math.abs(value)), (upper[j] - lower[j]) / 4);
        return value + move <= upper[j] ? value + move : value - move;
      }),
    );
  }
  return point;
}

class Iteration {
  iterations = 0;
  evaluations = 1;
  private simplexStepsLeft: number;
  private radius = RADIUS.first;
  private recent: number[] = [];
  private readonly newton?: NewtonVertex;
  private isRelaxed = false;
  private readonly watchdog: Watchdog;

  constructor(
    private readonly penalty: PenaltyFunction,
    public point: Linearization,
    private readonly options: IterationOptions & { readonly hasObjective: boolean },
    private readonly budget: Budget,
  ) {
    this.simplexStepsLeft = options.maxSimplexSteps ?? Infinity;
    this.newton = NewtonVertex.of(penalty);
    this.watchdog = new Watchdog(penalty);
  }

  /** Begins again with the pairs all but free, so that the rows may hold between the branches before one is chosen. */
  restartRelaxed(start: Linearization): void {
    this.penalty.pairWeight = PAIR_WEIGHT.relaxed;
    [this.point, this.isRelaxed, this.radius, this.recent] = [start, true, RADIUS.first, []];
  }

  async toEnd(): Promise<Ending> {
    const { penalty, budget } = this;
    const { hasObjective, tolerance = DEFAULT_TOLERANCE, maxIterations = DEFAULT_MAX_ITERATIONS } = this.options;
    for (;;) {
      const isFeasible = penalty.isFeasible(this.point, tolerance);
      if (isFeasible && !hasObjective) return 'feasible';
      if (isFeasible && this.isIsolated()) return 'vertex';
      if (this.iterations >= maxIterations || (await budget.shouldStop())) {
        this.turnBack();
        return 'limit';
      }
      if (!isFeasible && (this.takeNewtonStep() || this.turnBack())) continue;

      if (this.simplexStepsLeft-- <= 0) return 'limit';
      const backend = await loadLinearBackend(this.options.lp);
      const step = this.steeredStep(backend);
      const isAtRest = step !== undefined && this.promisesNothing(step, isFeasible);
      if (!isAtRest && this.takeStep(backend, step)) continue;
      if (!isAtRest && this.radius > RADIUS.smallest) continue;
      if (isFeasible) return this.classify(backend);
      if (!this.raisePairWeight() && !(hasObjective && this.reduceWeight())) return isAtRest ? 'infeasible' : 'stalled';
      this.radius = RADIUS.first;
    }
  }

  /** A feasible point with no feasible neighbours is a vertex optimum of any objective. */
  private isIsolated(): boolean {
    const { newton, penalty, point } = this;
    return newton !== undefined && tiedPairs(penalty, point.x).length === 0 && newton.isRegular(point);
  }

  private classify(backend: LinearBackend): Ending {
    return isVertexOptimum(backend, this.penalty, this.point) ? 'vertex' : 'no-vertex';
  }

  private promisesNothing({ predicted }: Step, isFeasible: boolean): boolean {
    const { penalty } = this;
    const { x, values } = this.point;
    const residual = penalty.infeasibility(x, values);
    const promised = penalty.value(x, values) - predicted;
    if (!isFeasible) return promised <= REST.residual * residual;
    return promised <= residual + REST.objective * penalty.weight * Math.max(1, Math.abs(penalty.objective(values)));
  }

  private solveLp(backend: LinearBackend, point: Linearization): Step | undefined {
    return linearStep(backend, this.penalty, point, { radius: this.radius, timeLimit: this.budget.secondsLeft });
  }

  /** A step that gives up feasibility for the objective shows that omega is too large. */
  private steeredStep(backend: LinearBackend): Step | undefined {
    const { penalty, point } = this;
    const allowed = penalty.infeasibility(point.x, point.values) + LP_ERROR;
    for (;;) {
      const step = this.solveLp(backend, point);
      const isSacrifice = step && penalty.infeasibility(step.target, penalty.predict(point, step.target)) > allowed;
      if (!isSacrifice || !this.reduceWeight()) return step;
    }
  }

  private takeNewtonStep(): boolean {
    const { newton, penalty, point } = this;
    if (!newton || this.isRelaxed || this.watchdog.isOverdue) return false;
    const target = newton.find(point);
    if (!target) return false;
    const values = penalty.predict(point, target);
    const residual = penalty.infeasibility(point.x, point.values);
    if (penalty.infeasibility(target, values) > NEWTON.left * residual) return false;
    // A square system leaves the objective no say, so it must not outweigh the step.
    const rise = penalty.objective(values) - penalty.objective(point.values);
    while (penalty.weight * rise > NEWTON.objectiveShare * residual && this.reduceWeight());
    const step = { target, predicted: penalty.value(target, values) };
    const distance = penalty.distance(point.x, target);
    const isNearer = (trial: Linearization, length: number): boolean =>
      newton.distanceLeft(trial, target) <= (1 - NEWTON.approach * length) * distance;
    const shortest = this.simplexStepsLeft > 0 ? NEWTON.shortest : NEWTON.shortestAlone;
    return this.advance(step, { shortest, isNearer: this.watchdog.allowsUphill ? isNearer : undefined }) > 0;
  }

  /** Returns whether there were uphill steps to take back. */
  private turnBack(): boolean {
    const checkpoint = this.watchdog.turnBack();
    if (checkpoint) [this.point, this.recent] = [checkpoint, []];
    return checkpoint !== undefined;
  }

  /** The box grows after a full step, and otherwise shrinks to the size of the step that was accepted. */
  private takeStep(backend: LinearBackend, step: Step | undefined): boolean {
    const size = step ? this.penalty.distance(this.point.x, step.target) : this.radius;
    const correct = (shifted: Linearization): Float64Array | undefined => this.solveLp(backend, shifted)?.target;
    const length = step ? this.advance(step, { shortest: SHORTEST_STEP, correct }) : 0;
    if (length === 1) this.radius = Math.min(RADIUS.largest, Math.max(this.radius, RADIUS.growth * size));
    else this.radius = size * Math.max(length, length > 0 ? 0.25 : 0.01);
    return length > 0;
  }

  /** Returns the step length, which is 0 if the search failed. */
  private advance(step: Step, limits: Omit<SearchLimits, 'reference'>): number {
    const { penalty, point } = this;
    const recent = [...this.recent, penalty.value(point.x, point.values)].slice(-MEMORY);
    const search = searchLine(penalty, point, step, { reference: Math.max(...recent), ...limits });
    this.evaluations += search.evaluations;
    if (!search.accepted) return 0;
    this.recent = recent;
    this.point = search.accepted;
    this.watchdog.noteStep(point, this.point, search.isUphill === true);
    this.budget.report({ iteration: ++this.iterations, violation: penalty.violation(this.point) });
    return search.length;
  }

  private raisePairWeight(): boolean {
    if (!this.isRelaxed || this.penalty.pairWeight >= PAIR_WEIGHT.largest) return false;
    this.penalty.pairWeight *= PAIR_WEIGHT.growth;
    this.recent = [];
    return true;
  }

  private reduceWeight(): boolean {
    if (this.penalty.weight < WEIGHT.smallest) return false;
    this.penalty.weight *= WEIGHT.reduction;
    this.recent = [];
    return true;
  }
}
