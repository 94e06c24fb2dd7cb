/** Shrinks a box by the rows that are linear or bilinear. It runs at every node, so it works on plain numbers. */
import type { Box } from '../convex/subproblem.js';
import { greatestRatio, type LinearFraction } from './linear-fraction.js';
import type { Monomial } from './terms.js';

/** New bounds are widened by this share of the terms that they come from, which covers rounding. */
const PADDING = 1e-13;
const MAX_PASSES = 8;
/** Another pass follows when a variable has lost this share of its width. */
const WORTHWHILE_SHRINK = 0.1;

/** The sum of the monomials is 0, or at most 0. */
export interface PolynomialRow {
  readonly monomials: readonly Monomial[];
  readonly isEquation: boolean;
}

/** A row read as v * factor + rest for one of its variables v. */
interface Occurrence {
  readonly variable: number;
  /** The places of the monomials that hold v. */
  readonly places: readonly number[];
  readonly factor: readonly Monomial[];
  /** -rest / factor, if both are affine. Its exact range is tighter than the quotient of their ranges. */
  readonly quotient?: LinearFraction & { readonly a: number; readonly b: number };
}

interface PreparedRow extends PolynomialRow {
  readonly occurrences: readonly Occurrence[];
}

export class Tightener {
  private readonly rows: readonly PreparedRow[];
  private readonly objective?: PreparedRow;
  /** The range of each monomial of the row at hand. */
  private readonly least: number[] = [];
  private readonly most: number[] = [];
  private hasShrunk = false;

  constructor(rows: readonly PolynomialRow[], objective?: readonly Monomial[]) {
    this.rows = rows.map((row) => prepare(row, true));
    this.objective = objective && prepare({ monomials: objective, isEquation: false }, false);
  }

  /** Shrinks the box in place, keeping every feasible point whose objective is at most `ceiling`. False if none is. */
  tighten(box: Box, ceiling: number): boolean {
    this.hasShrunk = true;
    for (let pass = 0; pass < MAX_PASSES && this.hasShrunk; pass++) {
      this.hasShrunk = false;
      for (const row of this.rows) if (!this.applyRow(row, 0, box)) return false;
      if (this.objective && ceiling < Infinity && !this.applyRow(this.objective, ceiling, box)) return false;
    }
    return true;
  }

  private applyRow({ monomials, isEquation, occurrences }: PreparedRow, limit: number, box: Box): boolean {
    const { least, most } = this;
    let [low, high, magnitude] = [-limit, -limit, Math.abs(limit)];
    for (let k = 0; k < monomials.length; k++) {
      least[k] = extreme(monomials[k], -1, box);
      most[k] = extreme(monomials[k], 1, box);
      low += least[k];
      high += most[k];
      magnitude += Math.max(-least[k], most[k]);
    }
    const padding = PADDING * magnitude;
    if (low > padding || (isEquation && high < -padding)) return false;
    for (const occurrence of occurrences) {
      let [restLow, restHigh] = [low, high];
      for (const k of occurrence.places) {
        restLow -= least[k];
        restHigh -= most[k];
      }
      if (!this.solveFor(occurrence, isEquation ? -restHigh : -Infinity, -restLow, padding, box)) return false;
    }
    return true;
  }

  /** Applies from <= v * factor <= to. */
  private solveFor(occurrence: Occurrence, from: number, to: number, padding: number, box: Box): boolean {
    const { variable, factor, quotient } = occurrence;
    let [small, large] = [0, 0];
    for (const monomial of factor) {
      small += extreme(monomial, -1, box);
      large += extreme(monomial, 1, box);
    }
    const nearest = small > 0 ? small : -large;
    if (!(nearest > PADDING * (large - small))) return true;
    const slack = padding / nearest;
    if (quotient && small > 0) {
      const lower = from === -Infinity ? from : -greatestRatio(quotient, quotient.a, quotient.b, -1, box);
      return this.narrow(variable, lower - slack, greatestRatio(quotient, quotient.a, quotient.b, 1, box) + slack, box);
    }
    const lower = Math.min(from / small, from / large, to / small, to / large);
    const upper = Math.max(from / small, from / large, to / small, to / large);
    return this.narrow(variable, lower - slack, upper + slack, box);
  }

  private narrow(j: number, least: number, most: number, { lower, upper }: Box): boolean {
    const width = upper[j] - lower[j];
    if (least > lower[j]) lower[j] = least;
    if (most < upper[j]) upper[j] = most;
    if (upper[j] - lower[j] < (1 - WORTHWHILE_SHRINK) * width) this.hasShrunk = true;
    return lower[j] <= upper[j];
  }
}

/** The greatest value of a monomial on a box, or for the side -1 the least. */
function extreme({ coefficient, variables }: Monomial, side: 1 | -1, { lower, upper }: Box): number {
  if (variables.length === 0) return coefficient;
  const i = variables[0];
  const weight = side * coefficient;
  if (variables.length === 1) return coefficient * (weight > 0 ? upper[i] : lower[i]);
  const j = variables[1];
  const [a, b] = [weight * lower[i], weight * upper[i]];
  if (i === j) return side * Math.max(a * lower[i], b * upper[i], lower[i] < 0 && upper[i] > 0 ? 0 : -Infinity);
  return side * Math.max(a * lower[j], a * upper[j], b * lower[j], b * upper[j]);
}

function prepare(row: PolynomialRow, hasFixedLimit: boolean): PreparedRow {
  const { monomials } = row;
  const placesOf = new Map<number, number[]>();
  monomials.forEach(({ variables }, k) => {
    for (const j of new Set(variables)) placesOf.set(j, [...(placesOf.get(j) ?? []), k]);
  });
  const productCount = monomials.filter(({ variables }) => variables.length === 2).length;
  const occurrences = [...placesOf].map(([variable, places]): Occurrence => {
    const factor = places.map((k) => {
      const { coefficient, variables } = monomials[k];
      return { coefficient, variables: variables.toSpliced(variables.indexOf(variable), 1) };
    });
    const ownProducts = factor.filter(({ variables }) => variables.length > 0).length;
    const isQuotient = hasFixedLimit && ownProducts > 0 && ownProducts === productCount;
    const rest = (): Monomial[] => monomials.filter((_, k) => !places.includes(k));
    return { variable, places, factor, quotient: isQuotient ? quotientOf(rest(), factor) : undefined };
  });
  return { ...row, occurrences };
}

function quotientOf(rest: readonly Monomial[], factor: readonly Monomial[]): Occurrence['quotient'] {
  const variables = [...new Set([...rest, ...factor].flatMap((monomial) => monomial.variables))];
  const coefficientOf = (monomials: readonly Monomial[], j?: number): number =>
    monomials.find((monomial) => monomial.variables[0] === j)?.coefficient ?? 0;
  return {
    variables,
    numerator: variables.map((j) => -coefficientOf(rest, j)),
    denominator: variables.map((j) => coefficientOf(factor, j)),
    a: -coefficientOf(rest),
    b: coefficientOf(factor),
  };
}
