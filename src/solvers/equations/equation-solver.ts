/** Makes a solver of a method: the start, the loop, and what may be claimed at its end. */
import type { Lifted } from '../../../formulations/disjunctive/complementarity/lifting.js';
import type { Reformulation } from '../../../formulations/formulation.js';
import { checkPoint, type Verdict } from '../../../formulations/model/check.js';
import type { Selection } from '../../../formulations/model/types.js';
import type { Budget } from '../budget.js';
import type { Outcome, Solver, SolverOptions } from '../solver.js';
import type { Status } from '../status.js';
import { nearestDefined } from './domain.js';
import { Escape } from './escape.js';
import { requireEquations } from './layout.js';
import { precisionAt, snappedToBounds } from './precision.js';
import { Search, type Method, type Restart } from './search.js';
import { EquationSystem, type Point } from './system.js';

export type EquationProblem = Reformulation & Partial<Pick<Lifted, 'complete'>>;

/** Builds a method for one run. It may throw NotApplicableError. */
export type MethodFactory = (system: EquationSystem, problem: EquationProblem) => Method;

/** Relative to the terms of each equation. */
const DEFAULT_TOLERANCE = 1e-11;
const DEFAULT_MAX_ITERATIONS = 400;
/** Further steps towards full precision, which rounding may put out of reach. */
const MOST_ROUGH_STEPS = 3;

class Run {
  private readonly system: EquationSystem;
  private escape?: Escape;
  private iterations = 0;
  private best?: { point: Point; violation: number };
  private metBlend = false;

  constructor(private readonly problem: EquationProblem) {
    this.system = new EquationSystem(problem.model, problem.original.variables.length);
  }

  async solve(methodFor: MethodFactory, options: SolverOptions, budget: Budget): Promise<Outcome> {
    const { system } = this;
    const { tolerance = DEFAULT_TOLERANCE, maxIterations = DEFAULT_MAX_ITERATIONS } = options;
    const method = methodFor(system, this.problem);
    const start = this.definedStart();
    if (!start) return { status: 'failed', iterations: 0, reason: 'the equations are undefined at and near the start' };
    const search = new Search(system, method, start, (x) => this.escapeFrom(x));
    for (let roughSteps = 0; ; this.iterations++) {
      const point = this.tidied(search.point, tolerance);
      const precision = precisionAt(system, point, tolerance);
      const verdict = precision === 'none' ? undefined : this.check(point);
      const isBlend = verdict?.isFeasible === false;
      const violation = verdict?.violation ?? system.violation(point);
      budget.report({ iteration: this.iterations, violation });
      if (verdict?.isFeasible && (precision === 'full' || roughSteps++ === MOST_ROUGH_STEPS))
        return this.outcome('solved', point);
      this.metBlend ||= isBlend;
      if (!this.best || violation < this.best.violation) this.best = { point, violation };

      if (await budget.shouldStop()) return this.giveUp('limit', 'the time ran out');
      if (this.iterations >= maxIterations) return this.giveUp('limit', `no solution in ${maxIterations} iterations`);
      if (!(isBlend ? search.escape() : search.advance())) return this.giveUp('locally-infeasible');
    }
  }

  private tidied(point: Point, tolerance: number): Point {
    const { system } = this;
    if (precisionAt(system, point, tolerance) === 'none') return point;
    const snapped = snappedToBounds(system, point);
    return precisionAt(system, snapped, tolerance) === 'full' ? snapped : point;
  }

  private definedStart(): Float64Array | undefined {
    const { system, problem } = this;
    return nearestDefined(system, system.start, (x) => {
      problem.complete?.(x);
      return system.error(system.settleAt(x)) < Infinity;
    });
  }

  private escapeFrom(stalled: Float64Array): Restart | undefined {
    const { original, complete } = this.problem;
    const x = stalled.slice();
    const moved = (this.escape ??= new Escape(new EquationSystem(original))).from(x, this.problem.termsAt(x));
    if (!moved) return undefined;
    x.set(moved.x);
    complete?.(x, moved.terms);
    return { x, isRepeat: moved.isRepeat };
  }

  private termsAt(point: Point): Selection {
    return new Map([...this.problem.termsAt(point.x), ...this.system.selectionAt(point)]);
  }

  private check(point: Point): Verdict {
    return checkPoint(this.problem.original, point.x, this.termsAt(point));
  }

  private outcome(status: Status, point: Point, reason?: string): Outcome {
    const x = point.x.slice(0, this.problem.model.variables.length);
    return { status, x, terms: this.termsAt(point), iterations: this.iterations, reason };
  }

  /** The best point may pass the check without full precision, as at a multiple root. */
  private giveUp(status: Status, limitReason?: string): Outcome {
    if (!this.best) return { status, iterations: this.iterations };
    const { isClearlyFeasible, worst, violation } = this.check(this.best.point);
    if (isClearlyFeasible) return this.outcome('solved', this.best.point);
    const cause = this.metBlend ? 'the search met only blends of terms' : 'the residual stopped falling';
    const reason = `${limitReason ?? cause}; the best point violates ${worst} by ${violation.toPrecision(2)}`;
    return this.outcome(status, this.best.point, reason);
  }
}

export function equationSolver(name: string, methodFor: MethodFactory): Solver<EquationProblem> {
  return {
    name,
    async run(problem, options, budget) {
      requireEquations(problem.model);
      return new Run(problem).solve(methodFor, options, budget);
    },
  };
}
