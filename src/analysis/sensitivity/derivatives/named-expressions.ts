/** The values and the derivatives of a model's named expressions. */
import { evaluateAll } from '../../../../ad/evaluate.js';
import type { Expr } from '../../../../ad/graph.js';
import { fold } from '../../../../ad/traverse.js';
import { pointOf } from '../../../../formulations/model/values.js';
import type { Optimum } from '../optimum/regularity.js';
import { Corners } from './corners.js';
import { Slopes } from './slopes.js';

/** A sum this small beside its terms is 0. */
const CANCELLED = 1e-13;

export class NamedExpressions {
  readonly values: readonly number[];
  private readonly rows: readonly Expr[];
  private readonly slopes: Slopes;
  private readonly corners: Corners;

  constructor(optimum: Optimum) {
    const { program, at } = optimum.system;
    this.rows = program.model.expressions.map(({ expr }) => expr);
    this.values = this.rows.length > 0 ? evaluateAll(this.rows, pointOf(program.model, at.point)) : [];
    this.slopes = new Slopes(program, this.rows, at.point);
    this.corners = new Corners(optimum, this.rows);
  }

  /** NaN for an expression that is undefined, or has a corner in this direction. */
  along(direction: Float64Array): Float64Array {
    const crossed = new Set(this.corners.crossedBy(direction));
    const isSpoiled =
      crossed.size > 0
        ? fold<boolean>(this.rows, (node, operands) => crossed.has(node) || operands.includes(true))
        : [];
    const sizes = this.slopes.sizesAlong(direction);
    return this.slopes.along(direction).map((rate, i) => {
      if (isSpoiled[i] || !Number.isFinite(this.values[i])) return NaN;
      return Math.abs(rate) <= CANCELLED * sizes[i] ? 0 : rate;
    });
  }
}
