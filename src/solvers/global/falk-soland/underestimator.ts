/**
 * The convex problem (UES) of a box: each concave part is replaced by its secant, which is its convex envelope there.
 * A constraint with concave parts becomes convex + w <= 0 and secants <= w, with a variable w after the model's own.
 */
import { compileFunctions } from '../../../../ad/compile/compile.js';
import type { SmoothFunctions } from '../../../../ad/compile/functions.js';
import { symbol } from '../../../../ad/graph.js';
import { add } from '../../../../ad/sum.js';
import type { BoxedModel } from '../boxes/boxed-model.js';
import { zeros } from '../convex/linearization.js';
import { extremesOf, type Affine, type Box, type ConvexFunctions, type Subproblem } from '../convex/subproblem.js';
import type { ConcavePart, Separation } from './separation.js';

export class Underestimator {
  readonly convex: ConvexFunctions;
  /** Those that have a concave part. */
  readonly variables: readonly number[];
  /** With the number of its constraint among those that have a w, or -1 for the objective. */
  private readonly parts: readonly (ConcavePart & { readonly owner: number })[];
  private readonly concave: SmoothFunctions;
  private readonly size: number;
  private readonly extraCount: number;
  private readonly values: Record<'lower' | 'upper' | 'point', Float64Array>;

  constructor({ reader: { symbols } }: BoxedModel, { objective, constraints }: Separation) {
    const reverse = constraints.filter(({ concave }) => concave.length > 0);
    const extras = reverse.map(() => symbol('w'));
    const rows = constraints.map((row) => add(row.convex, extras[reverse.indexOf(row)] ?? 0));
    const functions = compileFunctions([...rows, objective.convex], [...symbols, ...extras]);
    const isEquation = constraints.map((row) => row.isEquation);
    this.convex = { functions, isEquation, isLinear: !functions.isLinearRow.includes(0) };
    this.parts = [objective, ...reverse].flatMap(({ concave }, k) =>
      concave.map((part) => ({ ...part, owner: k - 1 })),
    );
    this.variables = [...new Set(this.parts.map(({ variable }) => variable))];
    this.concave = compileFunctions(
      this.parts.map(({ expr }) => expr),
      symbols,
    );
    [this.size, this.extraCount] = [symbols.length, extras.length];
    const [lower, upper, point] = [0, 1, 2].map(() => new Float64Array(this.parts.length));
    this.values = { lower, upper, point };
  }

  on(box: Box): Subproblem {
    const { size, extraCount } = this;
    const [cost, ...cuts] = this.secants(box);
    if (extraCount === 0) return { lower: box.lower, upper: box.upper, cost };
    const [lower, upper] = [box.lower, box.upper].map((ends) => Float64Array.from([...ends, ...zeros(extraCount)]));
    for (const [k, cut] of cuts.entries()) {
      [lower[size + k], upper[size + k]] = extremesOf(cut, { lower, upper });
      cut.slopes[size + k] = -1;
    }
    return { lower, upper, cost, cuts };
  }

  /** The sum of the secants of the objective, and then of each constraint with a w. */
  private secants(box: Box): (Affine & { slopes: number[] })[] {
    const sums = zeros(1 + this.extraCount).map(() => ({ slopes: zeros(this.size + this.extraCount), offset: 0 }));
    this.loadEnds(box);
    for (const [k, { variable, owner }] of this.parts.entries()) {
      const slope = this.slope(k, box);
      sums[owner + 1].slopes[variable] += slope;
      sums[owner + 1].offset += this.values.lower[k] - slope * box.lower[variable];
    }
    return sums;
  }

  /** The paper's delta: for each variable, how far its concave parts lie above their secants at a point. */
  distances(box: Box, point: Float64Array): number[] {
    const { values } = this;
    const distances = zeros(this.size);
    this.loadEnds(box);
    this.concave.values(point, values.point);
    for (const [k, { variable: j }] of this.parts.entries()) {
      distances[j] += values.point[k] - values.lower[k] - this.slope(k, box) * (point[j] - box.lower[j]);
    }
    return distances;
  }

  private loadEnds({ lower, upper }: Box): void {
    this.concave.values(lower, this.values.lower);
    this.concave.values(upper, this.values.upper);
  }

  private slope(k: number, { lower, upper }: Box): number {
    const j = this.parts[k].variable;
    return upper[j] > lower[j] ? (this.values.upper[k] - this.values.lower[k]) / (upper[j] - lower[j]) : 0;
  }
}
