import type { SmoothFunctions } from '../../../ad/compile/functions.js';
import type { Model } from '../../../formulations/model/model.js';
import type { Selection } from '../../../formulations/model/types.js';
import { boundsOf, parameterValues } from '../../../formulations/model/values.js';
import { kernelsFor } from '../shared-kernels.js';
import { layoutOf, type Layout } from './layout.js';
import { chooseTerms, chosenBlocks, type RowValue, type Terms } from './regions.js';
import { Scaling, type Box } from './scaling.js';

export interface Point {
  readonly x: Float64Array;
  /** Of every row, unscaled. Those of terms that are off may be NaN. */
  readonly values: Float64Array;
  readonly terms: Terms;
}

/** An infinite slope, as of a square root at 0, is taken as this. */
const STEEPEST_SLOPE = 1e8;

/** A model without an objective, compiled: its rows, their Jacobian at one point, and their scaling. */
export class EquationSystem implements Box {
  readonly layout: Layout;
  readonly functions: SmoothFunctions;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly start: Float64Array;
  readonly scaling: Scaling;
  /** The Jacobian of all rows at the point that was last differentiated. */
  readonly entries: Float64Array;

  constructor(
    model: Model,
    /** The variables from here on were added by a formulation. */
    readonly userCount = model.variables.length,
  ) {
    this.layout = layoutOf(model);
    const { rows, symbols } = this.layout;
    this.functions = kernelsFor(rows, symbols, parameterValues(model));
    const bounds = boundsOf(model);
    // Indicators count as fixed: no step moves them.
    [this.lower, this.upper, this.start] = [bounds.lower, bounds.upper, bounds.start].map((given) => {
      const padded = new Float64Array(symbols.length);
      padded.set(given);
      return padded;
    });
    this.entries = new Float64Array(this.functions.jacobianPattern.columns.length);
    this.scaling = new Scaling(this.functions.jacobianPattern, this, userCount);
  }

  /** The point, in the terms that it lies in or else in the given ones. Takes x over. */
  at(x: Float64Array, given?: Terms): Point {
    const values = new Float64Array(this.functions.rowCount);
    this.functions.values(x, values);
    const terms = given ?? new Int32Array(this.layout.allChoices.length).fill(-1);
    if (!given) chooseTerms(this.layout, this.scaled({ values }), terms);
    if (this.setIndicators(x, terms)) this.functions.values(x, values);
    return { x, values, terms };
  }

  /** The point at x, with the Jacobian and the scaling taken there. */
  settleAt(x: Float64Array): Point {
    this.differentiate({ x }, true);
    const point = this.at(x);
    if (x.length > this.userCount) this.differentiate(point, true);
    return point;
  }

  differentiate({ x }: Pick<Point, 'x'>, shouldRescale: boolean): void {
    const { entries } = this;
    const values = new Float64Array(this.functions.rowCount);
    this.functions.jacobian(x, values, entries);
    for (let p = 0; p < entries.length; p++) {
      if (!Number.isFinite(entries[p])) entries[p] = Math.sign(entries[p]) * STEEPEST_SLOPE || 0;
    }
    if (shouldRescale) this.scaling.update(x, values, entries);
  }

  scaled({ values }: Pick<Point, 'values'>): RowValue {
    const { rowUnits } = this.scaling;
    return (row) => values[row] / rowUnits[row];
  }

  /** The equations that apply and the inequalities that are violated. Regions may be left out. */
  constraintRows({ values, terms }: Point, withRegions = true): number[] {
    const rows: number[] = [];
    for (const block of chosenBlocks(this.layout, terms)) {
      for (const row of block.equations) rows.push(row);
      if (!withRegions && block !== this.layout) continue;
      for (const row of block.inequalities) if (!(values[row] <= 0)) rows.push(row);
    }
    return rows;
  }

  /** The smaller side of each pair: min(a, b) = 0 says that they are complementary. */
  smallerSides(point: Point): number[] {
    const value = this.scaled(point);
    return this.layout.pairs.map(([a, b]) => (value(a) <= value(b) || Number.isNaN(value(a)) ? a : b));
  }

  /** The rows that are all 0 exactly when the point is a solution. */
  vanishingRows(point: Point, withRegions = true): number[] {
    return this.constraintRows(point, withRegions).concat(this.smallerSides(point));
  }

  /** The norm of those rows, in the current units or in given ones; Infinity where one is undefined. */
  error(point: Point, units = this.scaling.rowUnits): number {
    let squares = 0;
    for (const row of this.vanishingRows(point)) squares += (point.values[row] / units[row]) ** 2;
    return Number.isNaN(squares) ? Infinity : Math.sqrt(squares);
  }

  violation(point: Point): number {
    return this.vanishingRows(point).reduce((most, row) => Math.max(most, Math.abs(point.values[row])), 0);
  }

  selectionAt({ terms }: Point): Selection {
    const applying = this.layout.allChoices.filter(({ index }) => terms[index] >= 0);
    return new Map(applying.map((choice) => [choice.name, choice.terms[terms[choice.index]].name]));
  }

  /** Tells whether any changed. */
  private setIndicators(x: Float64Array, terms: Terms): boolean {
    let isChanged = false;
    for (const { index, terms: blocks } of x.length > this.userCount ? this.layout.allChoices : []) {
      blocks.forEach(({ indicator }, term) => {
        if (indicator === undefined || x[indicator] === Number(terms[index] === term)) return;
        x[indicator] = 1 - x[indicator];
        isChanged = true;
      });
    }
    return isChanged;
  }
}
