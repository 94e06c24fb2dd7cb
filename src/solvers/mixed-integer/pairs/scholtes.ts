/**
 * The relaxation scheme of S. Scholtes (2001) for complementarity constraints: a >= 0, b >= 0 and a b <= t for a falling
 * t. It ends on the branch that the last point shows, and moves to a neighbouring branch for as long as that gains.
 */
import { mul } from '../../../../ad/functions.js';
import { le } from '../../../../ad/relation.js';
import { sum } from '../../../../ad/sum.js';
import { holdPairs, membersAt } from '../../../../formulations/disjunctive/pairs.js';
import { smoothed } from '../../../../formulations/disjunctive/smoothed.js';
import type { Reformulation } from '../../../../formulations/formulation.js';
import { checkPoint } from '../../../../formulations/model/check.js';
import type { Model } from '../../../../formulations/model/model.js';
import type { Budget } from '../../budget.js';
import { ContinuousSolver, type Finding } from '../../continuous/continuous-solver.js';
import { programOf } from '../../model-program.js';
import { InteriorPoint, solveNonlinear } from '../../nonlinear/interior-point.js';
import type { NonlinearResult } from '../../nonlinear/program.js';
import type { SolverOptions } from '../../solver.js';
import type { Finish } from '../finish.js';
import { BranchDescent, ZERO_MEMBER } from './branches.js';

const [FIRST_T, T_FACTOR, SMALLEST_T] = [1, 0.1, 1e-10];
const MOST_STAGE_ITERATIONS = 500;

export class RelaxationScheme {
  /** The model with its pairs only nonnegative. */
  private readonly loose: Model;
  private readonly descent: BranchDescent;
  private stageIterations = 0;

  constructor(
    private readonly problem: Reformulation,
    private readonly options: SolverOptions,
    private readonly budget: Budget,
  ) {
    this.loose = holdPairs(problem.model, new Map());
    this.descent = new BranchDescent(options, budget);
  }

  get iterations(): number {
    return this.stageIterations + this.descent.iterations;
  }

  /** The program without any limit on the products. */
  async solveRoot(): Promise<Finding> {
    const program = programOf(smoothed(this.loose));
    const solver = new ContinuousSolver(program, this.options);
    const finding = await solver.solve(program, {}, this.budget.child());
    this.stageIterations += solver.iterations;
    return finding;
  }

  /**
   * A point of the user's model, and where the scheme itself ended. While there is none it tries the least sum of the
   * products, and then the branches around that end.
   */
  async search(): Promise<{ best: Finish; end: Float64Array }> {
    const { x: end } = await this.follow();
    let best = await this.land(end, false);
    if (!best.solution && !this.budget.isSpent) best = await this.land(await this.leastProducts(), false);
    if (!best.solution && !this.budget.isSpent) best = await this.land(end, true);
    return { best, end };
  }

  private get stageOptions(): SolverOptions {
    const { tolerance, maxIterations = MOST_STAGE_ITERATIONS } = this.options;
    return { tolerance, maxIterations };
  }

  /** The last solution on the way to t = 0, or where the first search ended if there is none. */
  private async follow(): Promise<NonlinearResult> {
    const { problem, budget } = this;
    const loose = smoothed(this.loose);
    const products = problem.model.complements.map(({ name, a, b }) => ({
      name: `${name}.product`,
      relation: le(mul(a, b), 0),
    }));
    const program = programOf(loose.copy({ constraints: [...loose.constraints, ...products] }));
    const solver = new InteriorPoint(program.functions);
    let last: NonlinearResult | undefined;
    for (let t = FIRST_T; ; t *= T_FACTOR) {
      const stage = { ...program, rowUpper: program.rowUpper.slice().fill(t, program.rows.length - products.length) };
      const result = await solver.solve(stage, { ...this.stageOptions, warmStart: last }, budget.child());
      this.stageIterations += result.iterations;
      if (result.status !== 'local') return last ?? result;
      const violation = membersAt(problem.model, result.x).reduce((most, [a, b]) => Math.max(most, Math.min(a, b)), 0);
      budget.report({ iteration: this.iterations, objective: program.objectiveSign * result.objective, violation });
      if (violation <= ZERO_MEMBER || t <= SMALLEST_T) return result;
      last = result;
    }
  }

  /** Descends in the rewritten model, and from there in the user's own. */
  private async land(end: Float64Array, explores: boolean): Promise<Finish> {
    const { model, original, termsAt } = this.problem;
    const own = await this.descent.from(model, { x: end, terms: new Map() }, explores);
    if (model === original) return own;
    const x = own.solution?.x ?? end;
    return this.descent.from(original, { x, terms: checkPoint(original, x, termsAt(x)).terms });
  }

  private async leastProducts(): Promise<Float64Array> {
    const expr = sum(this.problem.model.complements.map(({ a, b }) => mul(a, b)));
    const program = programOf(smoothed(this.loose.copy({ objective: { sense: 'minimize', expr } })));
    const { x, iterations } = await solveNonlinear(program, this.stageOptions, this.budget.child());
    this.stageIterations += iterations;
    return x;
  }
}
