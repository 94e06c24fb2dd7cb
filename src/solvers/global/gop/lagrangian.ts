/**
 * The Lagrangian L of a primal problem at (x0, y0), and its affine underestimate in y on a box: section 3.4 of
 * McDonald and Floudas (1994), for any biconvex model. L is convex in x and, apart from its joint terms, in y. So with
 * d = x - x0 and e = y - y0,
 *   L(x, y) >= L(x0, y0) + h'e + sum_i d_i (g_i + sum_j M_ij e_j) + sum_j s_j e_j,
 * where g and h are gradients, M holds the weighted coefficients of the products x_i y_j, and s_j lies in the range of
 * the other joint terms' derivative by y_j. The bracket is the qualifying constraint of x_i. None of this needs the
 * point or the multipliers to be optimal.
 */
import { evaluateAll, rangesOf } from '../../../../ad/evaluate.js';
import type { Expr, Sym } from '../../../../ad/graph.js';
import { interval } from '../../../../ad/interval/arithmetic.js';
import { zeros } from '../convex/linearization.js';
import type { Affine, Box } from '../convex/subproblem.js';
import type { Decomposition } from './decomposition.js';

/** A weighted sum of the primal rows, at a point. */
export interface Tangent {
  readonly point: Float64Array;
  readonly weights: readonly number[];
  readonly value: number;
  /** By all variables. It is taken over and changed. */
  readonly gradient: number[];
}

interface JointSlope {
  readonly variable: number;
  readonly expr: Expr;
  readonly weight: number;
}

export class Lagrangian {
  /** With the objective in it, L <= f at feasible points. Without, L <= 0 there. */
  readonly boundsObjective: boolean;
  private readonly point: Float64Array;
  private value: number;
  /** g and h, by all variables. */
  private readonly gradient: number[];
  /** M, by the places of the variables in `x` and in `connected`. */
  private readonly coupling: number[][];
  private readonly jointSlopes: JointSlope[];

  constructor(
    private readonly problem: Decomposition,
    private readonly symbols: readonly Sym[],
    { point, weights, value, gradient }: Tangent,
  ) {
    this.boundsObjective = weights[weights.length - 1] > 0;
    [this.point, this.value, this.gradient] = [point, value, gradient];
    this.jointSlopes = problem.primalRows.flatMap(({ slopes }, r) =>
      weights[r] === 0 ? [] : slopes.map((slope) => ({ ...slope, weight: weights[r] })),
    );
    this.removeJointSlopes();
    this.coupling = problem.x.map(() => zeros(problem.connected.length));
    this.addProducts(weights);
  }

  private removeJointSlopes(): void {
    if (this.jointSlopes.length === 0) return;
    const expressions = this.jointSlopes.map(({ expr }) => expr);
    const values = evaluateAll(expressions, (symbol) => this.point[this.symbols.indexOf(symbol)]);
    for (const [k, { variable, weight }] of this.jointSlopes.entries()) this.gradient[variable] -= weight * values[k];
  }

  /** An eliminated variable's e is a combination of the connected ones', plus the amount by which y0 is off balance. */
  private addProducts(weights: readonly number[]): void {
    const { x, connected, eliminated, primalRows } = this.problem;
    const { point, gradient } = this;
    const imbalance = (j: number, { slopes, offset }: Affine): number =>
      connected.reduce((total, c) => total + slopes[c] * point[c], offset - point[j]);
    for (const [r, { products }] of primalRows.entries()) {
      for (const { coefficient, variables } of products) {
        const [i, j] = variables;
        const [row, weight, rule] = [this.coupling[x.indexOf(i)], weights[r] * coefficient, eliminated.get(j)];
        if (rule) {
          for (let c = 0; c < connected.length; c++) row[c] += weight * rule.slopes[connected[c]];
          gradient[i] += weight * imbalance(j, rule);
        } else row[connected.indexOf(j)] += weight;
      }
    }
    for (const [j, rule] of eliminated) {
      for (const c of connected) gradient[c] += gradient[j] * rule.slopes[c];
      this.value += gradient[j] * imbalance(j, rule);
      gradient[j] = 0;
    }
  }

  /** An affine function of y, by the places in `y`, that is at most L on the feasible part of the box. */
  underestimateOn(box: Box): Affine | undefined {
    const { y, connected } = this.problem;
    const { point } = this;
    const [least, most] = [zeros(connected.length), zeros(connected.length)];
    let offset = this.value + this.boundProducts(box, least, most);
    if (this.jointSlopes.length > 0) this.boundJointSlopes(box, least, most);
    const slopes = zeros(y.length);
    for (let k = 0, c = 0; k < y.length; k++) {
      const j = y[k];
      slopes[k] = this.gradient[j];
      if (connected[c] === j) {
        const [from, to] = [box.lower[j] - point[j], box.upper[j] - point[j]];
        // The least of s e is `least` e where e >= 0, and `most` e where e <= 0. Across 0, take its secant.
        const slope = from >= 0 ? least[c] : to <= 0 ? most[c] : (least[c] * to - most[c] * from) / (to - from);
        if (from < 0 && to > 0) offset += (least[c] - slope) * to;
        slopes[k] += slope;
        c++;
      }
      offset -= slopes[k] * point[j];
    }
    return Number.isFinite(offset) ? { slopes, offset } : undefined;
  }

  /**
   * Adds the range of sum_i d_i M_ij to `least` and `most`, and returns the least of g'd. Where a qualifying
   * constraint has one sign on the box, that sign puts x_i at one bound for all of its terms.
   */
  private boundProducts({ lower, upper }: Box, least: number[], most: number[]): number {
    const { x, connected } = this.problem;
    const { point } = this;
    let total = 0;
    for (let k = 0; k < x.length; k++) {
      const [i, row] = [x[k], this.coupling[k]];
      const g = this.gradient[i];
      let [low, high] = [g, g];
      for (let c = 0; c < row.length; c++) {
        const j = connected[c];
        low += row[c] * ((row[c] > 0 ? lower[j] : upper[j]) - point[j]);
        high += row[c] * ((row[c] > 0 ? upper[j] : lower[j]) - point[j]);
      }
      const from = (high < 0 ? upper[i] : lower[i]) - point[i];
      const to = (low > 0 ? lower[i] : upper[i]) - point[i];
      total += Math.min(g * from, g * to);
      for (let c = 0; c < row.length; c++) {
        least[c] += Math.min(row[c] * from, row[c] * to);
        most[c] += Math.max(row[c] * from, row[c] * to);
      }
    }
    return total;
  }

  /** By the mean value theorem, over the x of the box and every y between y0 and the box. */
  private boundJointSlopes({ lower, upper }: Box, least: number[], most: number[]): void {
    const ranges = rangesOf(
      this.jointSlopes.map(({ expr }) => expr),
      (symbol) => {
        const j = this.symbols.indexOf(symbol);
        const anchor = this.problem.isY[j] ? this.point[j] : lower[j];
        return interval(Math.min(lower[j], anchor), Math.max(upper[j], anchor));
      },
    );
    for (const [k, { variable, weight }] of this.jointSlopes.entries()) {
      const c = this.problem.connected.indexOf(variable);
      least[c] += weight * ranges[k].lower;
      most[c] += weight * ranges[k].upper;
    }
  }
}
