/** Where to split a node. */
import { FEASIBILITY_TOLERANCE } from '../../../formulations/model/tally.js';
import { measureAt } from '../continuous/limits.js';
import type { ModelProgram } from '../model-program.js';
import type { Choice } from './form.js';
import type { Box } from './node-limits.js';

/** The children have x[column] <= below and x[column] >= below + 1. */
export interface Split {
  readonly column: number;
  readonly below: number;
  /** The relaxation's value of the variable. */
  readonly value: number;
  readonly isUpFirst: boolean;
}

const INTEGER_TOLERANCE = 1e-6;
/** Keeps a side that is expected to gain nothing from hiding the other side's gain. */
const LEAST_GAIN = 1e-6;

function fraction(value: number): number {
  return Math.abs(value - Math.round(value));
}

/** The mean rise of the objective for each unit that a variable was pushed in one direction. */
class Pseudocosts {
  private readonly sums = new Map<number, { total: number; count: number }>();
  private readonly overall = { total: 0, count: 0 };

  record(column: number, rate: number): void {
    const own = this.sums.get(column) ?? { total: 0, count: 0 };
    this.sums.set(column, own);
    for (const sum of [own, this.overall]) [sum.total, sum.count] = [sum.total + rate, sum.count + 1];
  }

  rateOf(column: number): number {
    const { total, count } = this.sums.get(column) ?? this.overall;
    return count > 0 ? total / count : 1;
  }
}

export class Branching {
  private readonly integers: readonly number[];
  private readonly down = new Pseudocosts();
  private readonly up = new Pseudocosts();

  constructor(
    private readonly program: ModelProgram,
    private readonly choices: readonly Choice[],
  ) {
    this.integers = [...program.isInteger.keys()].filter((j) => program.isInteger[j]);
  }

  freeIntegers({ lower, upper }: Box): number[] {
    return this.integers.filter((j) => lower[j] < upper[j]);
  }

  /** Learns from a child whose objective is `gain` above its parent's. */
  record({ column, below, value }: Split, isUp: boolean, gain: number): void {
    const distance = isUp ? below + 1 - value : value - below;
    if (Number.isFinite(gain) && distance > INTEGER_TOLERANCE)
      (isUp ? this.up : this.down).record(column, Math.max(0, gain) / distance);
  }

  /** A split that cuts x off: on a term if x violates a disjunction, and else on a fractional variable. */
  separate(box: Box, x: Float64Array): Split | undefined {
    const column = this.nearestTermOfWorstChoice(box, x);
    if (column !== undefined) return { column, below: 0, value: x[column], isUpFirst: true };
    const fractional = this.freeIntegers(box).filter((j) => fraction(x[j]) > INTEGER_TOLERANCE);
    return this.best(fractional, box, x, (j) => {
      const part = x[j] - Math.floor(x[j]);
      return Math.max(LEAST_GAIN, part * this.down.rateOf(j)) * Math.max(LEAST_GAIN, (1 - part) * this.up.rateOf(j));
    });
  }

  /** Any split, for a node that its relaxation did not settle. Finite ranges go first, so that the tree ends. */
  divide(box: Box, x: Float64Array): Split | undefined {
    return this.best(
      this.freeIntegers(box),
      box,
      x,
      (j) => Number(box.upper[j] - box.lower[j] < Infinity) + fraction(x[j]) + Number(x[j] > 0.5) / 1e9,
    );
  }

  /** x with each open disjunction given to the term that fits it best, if every one has a term that fits. */
  withFittingTerms(box: Box, x: Float64Array): Float64Array | undefined {
    const fits = this.fits(box, x);
    if (fits.length === 0 || fits.some(({ violation, applies }) => applies && violation > FEASIBILITY_TOLERANCE))
      return undefined;
    const fitted = x.slice();
    for (const { choice, column: best } of fits)
      for (const { column } of choice.terms) fitted[column] = Number(column === best);
    return fitted;
  }

  private best(
    columns: readonly number[],
    { lower, upper }: Box,
    x: Float64Array,
    score: (j: number) => number,
  ): Split | undefined {
    if (columns.length === 0) return undefined;
    const scores = columns.map(score);
    const column = columns[scores.reduce((best, each, k) => (each > scores[best] ? k : best), 0)];
    const value = x[column];
    const below = Math.max(lower[column], Math.min(upper[column] - 1, Math.floor(value)));
    return { column, below, value, isUpFirst: value - below >= 0.4 };
  }

  private nearestTermOfWorstChoice(box: Box, x: Float64Array): number | undefined {
    const violated = this.fits(box, x).filter(({ violation, applies }) => applies && violation > FEASIBILITY_TOLERANCE);
    return violated.length === 0
      ? undefined
      : violated.reduce((worst, each) => (each.violation > worst.violation ? each : worst)).column;
  }

  /** For each open disjunction, the term whose rows x violates least. */
  private fits(
    { lower, upper }: Box,
    x: Float64Array,
  ): { choice: Choice; column: number; violation: number; applies: boolean }[] {
    if (this.choices.length === 0) return [];
    const { violations } = measureAt(this.program, this.program, x);
    return this.choices.flatMap((choice) => {
      const open = choice.terms.filter(({ column }) => lower[column] < upper[column]);
      const scored = open.map(({ column, rows }) => ({
        column,
        violation: rows.reduce((most, i) => Math.max(most, violations[i]), 0),
      }));
      if (scored.length === 0) return [];
      // Among terms that fit, the relaxation's own choice stands.
      const rank = ({ column, violation }: (typeof scored)[number]): number =>
        violation > FEASIBILITY_TOLERANCE ? violation : -x[column];
      const nearest = scored.reduce((best, each) => (rank(each) < rank(best) ? each : best));
      return [{ choice, ...nearest, applies: choice.parent === undefined || lower[choice.parent] === 1 }];
    });
  }
}
