import { checkPoint } from '../../../../formulations/model/check.js';
import { Incumbent } from '../../branch-and-bound.js';
import type { Budget } from '../../budget.js';
import type { ModelProgram } from '../../model-program.js';
import { InteriorPoint } from '../../nonlinear/interior-point.js';
import type { NonlinearResult } from '../../nonlinear/program.js';

/** Takes a point to a better one nearby, or to none. */
export type LocalSearch = (start: Float64Array) => Float64Array | undefined;

/** Stricter than the final check, so that the search cannot gain by leaning on the constraints. */
const MOST_VIOLATION = 1e-7;
/** Local searches start at each of the first iterations, and then whenever their number has grown by this factor. */
const SEARCH_SPACING = 1.25;
const LOCAL_ITERATIONS = 200;
const SAME_POINT = 1e-6;

/** The upper bound of a search: the best point that passed the check against the model as it was written. */
export class BestPoint extends Incumbent<Float64Array> {
  /** The solution of the local solver, with its multipliers, while that is the best point. */
  polished?: NonlinearResult;
  private readonly values: Float64Array;
  private readonly solver: InteriorPoint;
  private isRough = false;
  private iterations = 0;
  private nextSearch = 1;

  constructor(
    private readonly program: ModelProgram,
    allowance: (objective: number) => number,
    private readonly localSearch: LocalSearch | boolean,
    private readonly budget: Budget,
  ) {
    super(allowance);
    this.values = new Float64Array(program.functions.rowCount);
    this.solver = new InteriorPoint(program.functions);
  }

  /** Keeps a point, such as the solution of a relaxation, if it is feasible and the best so far. */
  consider(point: Float64Array): void {
    const { program, values } = this;
    const x = point.subarray(0, program.lower.length);
    program.functions.values(x, values);
    if (!(values[values.length - 1] < this.objective)) return;
    const isNear = (lower: number, r: number): boolean =>
      Math.max(lower - values[r], values[r] - program.rowUpper[r]) <= MOST_VIOLATION;
    if (program.rowLower.every(isNear) && this.accept(x.slice())) this.isRough = true;
  }

  /** Step 1 of both algorithms: a local search from the iteration's point when one is due, and from a new best point. */
  async improveFrom(point: Float64Array): Promise<void> {
    if (++this.iterations >= this.nextSearch) {
      this.nextSearch = Math.floor(this.iterations * SEARCH_SPACING) + 1;
      await this.searchFrom(point.slice(0, this.program.lower.length));
    }
    await this.polish();
  }

  async polish(): Promise<void> {
    if (this.isRough && this.point) await this.searchFrom(this.point);
    this.isRough = false;
  }

  private async searchFrom(start: Float64Array): Promise<void> {
    if (this.localSearch === false) return;
    if (this.localSearch !== true) {
      const found = this.localSearch(start);
      if (found) this.accept(found);
      return;
    }
    const options = { maxIterations: LOCAL_ITERATIONS };
    const result = await this.solver.solve({ ...this.program, start }, options, this.budget.child());
    if (result.status !== 'local') return;
    this.accept(result.x);
    const isSame = (value: number, j: number): boolean =>
      Math.abs(result.x[j] - value) <= SAME_POINT * Math.max(1, Math.abs(value));
    if (this.point?.every(isSame)) this.polished = result;
  }

  private accept(x: Float64Array): boolean {
    const { isFeasible, objective = 0 } = checkPoint(this.program.model, x);
    if (!isFeasible || !this.offer(this.program.objectiveSign * objective, x)) return false;
    [this.polished, this.isRough] = [undefined, false];
    return true;
  }
}
