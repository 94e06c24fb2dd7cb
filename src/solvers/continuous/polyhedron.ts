/**
 * A linear relaxation of a nonlinear program. Each nonlinear piece p(x) of a row becomes a variable t, which makes the
 * row linear. Tangents bound t from below where p is convex, and from above where it is concave.
 */
import type { SmoothFunctions } from '../../../ad/compile/functions.js';
import { AFFINE, UNKNOWN, both, termsOf, times, type Prover, type Shape } from '../../../ad/curvature/shape.js';
import { ZERO, symbol, type Expr } from '../../../ad/graph.js';
import { ENTIRE, type Interval } from '../../../ad/interval/arithmetic.js';
import { linearCombination } from '../../../ad/sum.js';
import { parameterValues } from '../../../formulations/model/values.js';
import { clamp } from '../../linalg/vectors.js';
import type { LinearProgram } from '../linear/program.js';
import type { ModelProgram } from '../model-program.js';
import type { PrimalDualPoint } from '../nonlinear/program.js';
import { kernelsFor } from '../shared-kernels.js';
import type { Convexity } from './convexity.js';
import type { Limits } from './limits.js';
import { affineRowsOf, costOf, limitedRow, matrixOf, type AffineRow, type LinearRow } from './linear-rows.js';

interface Piece {
  readonly expr: Expr;
  readonly shape: Shape;
  /** The rows that use it, with its weight in each. */
  readonly uses: [row: number, weight: number][];
  /** 1 if tangents lie below it and some row needs them, -1 if they lie above, and else 0. */
  side: number;
  /** Its curvature is proved only where these rows of the kernels are within these ranges. */
  readonly premises: [row: number, range: Interval][];
}

/** A tangent is added to cut off a point only if it does so by this much, relative to the piece's value. */
const LEAST_VIOLATION = 1e-9;
const PREMISE_SLACK = 1e-7;
/** Bounds and slopes beyond this do a linear solver more harm than good. */
const LARGEST_NUMBER = 1e9;
const SMALLEST_RELATIVE_SLOPE = 1e-7;
/** Where a piece has no usable tangent, points this far toward the interior are tried. */
const RETREATS = [0, 1e-6, 1e-3, 0.1, 0.5, 0.9];
/** A multiplier below this leaves the side of an equation open. */
const NO_PRESSURE = 1e-7;
const DIAGONAL = [0.02, 0.1, 0.25, 0.5, 0.85];

/** The nonlinear terms of a body are pieces of their own, unless only their sum is convex or concave. */
function piecesOf(body: Expr, terms: [Expr, number][], prover: Prover): [piece: Expr, weight: number][] {
  const apart = terms.reduce((all, [term, weight]) => both(all, times(weight, prover.shapeOf(term))), AFFINE);
  const together = prover.shapeOf(body);
  const bendsOnlyTogether = (together.isConvex && !apart.isConvex) || (together.isConcave && !apart.isConcave);
  if (!bendsOnlyTogether) return terms;
  const [weights, exprs] = [terms.map(([, weight]) => weight), terms.map(([term]) => term)];
  return [[linearCombination(weights, exprs), 1]];
}

export class Polyhedron {
  /** Tangents that no feasible point violates. */
  cuts: LinearRow[] = [];
  private readonly pieces: Piece[] = [];
  private readonly rows: AffineRow[];
  private readonly functions: SmoothFunctions;
  private readonly values: Float64Array;
  private readonly slopes: Float64Array;
  private readonly box: readonly Interval[];
  /** A point at which the pieces are likely to be defined. */
  private interior: Float64Array;

  constructor(
    private readonly program: ModelProgram,
    private readonly convexity: Convexity,
  ) {
    const { prover, region } = convexity.proofs;
    const symbols = program.model.variables.map(({ symbol }) => symbol);
    const columns = new Map<Expr, number>(symbols.map((symbol, j) => [symbol, j]));
    this.box = symbols.map(region.box);
    this.rows = affineRowsOf(program).map((row, i) => row ?? this.split(i, columns));
    const exprs = this.pieces.map(({ expr }) => expr);
    for (const { expr, premises } of this.pieces) {
      for (const [node, range] of prover.premisesOf(expr)) premises.push([exprs.push(node) - 1, range]);
    }
    this.functions = kernelsFor(exprs, symbols, parameterValues(program.model));
    this.values = new Float64Array(exprs.length);
    this.slopes = new Float64Array(this.functions.jacobianPattern.columns.length);
    this.interior = program.start.map((start, j) => {
      const { lower, upper } = this.box[j];
      return upper - lower < LARGEST_NUMBER ? (lower + upper) / 2 : clamp(start, lower + 1, upper - 1);
    });
  }

  /** The objective as a row. */
  get objective(): AffineRow {
    return this.rows[this.rows.length - 1];
  }

  /** The program's rows keep their places, and the cuts and `extra` follow. */
  build(limits: Limits, extra: readonly LinearRow[] = []): LinearProgram {
    const ranges = [...this.box, ...this.pieces.map(({ shape }) => shape.range)];
    const [lower, upper] = [new Float64Array(ranges.length), new Float64Array(ranges.length)];
    ranges.forEach((range, j) => {
      const isPiece = j >= this.box.length;
      const usable = (end: number, none: number): number => (isPiece && !(Math.abs(end) < LARGEST_NUMBER) ? none : end);
      const [least, most] = isPiece ? [-Infinity, Infinity] : [limits.lower[j], limits.upper[j]];
      lower[j] = clamp(usable(range.lower, -Infinity), least, most);
      upper[j] = Math.max(least, Math.min(most, usable(range.upper, Infinity)));
    });
    const cost = costOf(this.objective, ranges.length);
    const rows = this.rows.slice(0, -1).map((row, i) => limitedRow(row, i, limits));
    return { ...matrixOf([...rows, ...this.cuts, ...extra]), cost, offset: this.objective.offset, lower, upper };
  }

  /** Adds tangents at x. If x has values for the pieces too, only those that cut it off. Returns how many. */
  cutAt(x: Float64Array, isChosen: (piece: number) => boolean = () => true): number {
    const n = this.box.length;
    const before = this.cuts.length;
    let pending = this.pieces.flatMap(({ side }, k) => (side !== 0 && isChosen(k) ? [k] : []));
    for (const retreat of RETREATS) {
      if (pending.length === 0) break;
      const point = this.interior.map((inside, j) =>
        clamp(x[j] + retreat * (inside - x[j]), this.box[j].lower, this.box[j].upper),
      );
      this.functions.jacobian(point, this.values, this.slopes);
      pending = pending.filter((k) => {
        const cut = this.holdsPremises(k) ? this.tangent(k, this.pieces[k].side, point) : undefined;
        if (cut && (x.length === n || this.cutsOff(cut, k, x))) this.cuts.push(cut);
        return !cut;
      });
    }
    return this.cuts.length - before;
  }

  /** Adds tangents along the diagonal of the box, for the pieces of one variable. A few describe such a piece well. */
  cutAcross(): void {
    const { rowStart } = this.functions.jacobianPattern;
    const isChosen = (k: number): boolean => rowStart[k + 1] - rowStart[k] === 1;
    for (const fraction of DIAGONAL) {
      const x = this.interior.map((inside, j) => {
        const { lower, upper } = this.box[j];
        return upper - lower < LARGEST_NUMBER ? lower + fraction * (upper - lower) : inside;
      });
      this.cutAt(x, isChosen);
    }
  }

  /** Takes a solution of the nonlinear program as the point to retreat to. */
  retreatTo(x: Float64Array): void {
    this.interior = this.interior.map((old, j) => 0.9 * x[j] + 0.1 * old);
  }

  /** Tangents of the pieces that a solution presses from a side where they are not convex. They may cut off feasible points. */
  guessesAt({ x, rowMultipliers }: PrimalDualPoint): LinearRow[] {
    this.functions.jacobian(x, this.values, this.slopes);
    return this.pieces.flatMap(({ uses, side }, k) => {
      const pressure = uses.reduce((sum, [row, weight]) => sum + weight * (rowMultipliers[row] ?? 1), 0);
      const isGuess = Math.abs(pressure) > NO_PRESSURE && Math.sign(pressure) !== side;
      return (isGuess && this.tangent(k, Math.sign(pressure), x)) || [];
    });
  }

  /** A nonlinear row over variables and pieces. */
  private split(i: number, columns: Map<Expr, number>): AffineRow {
    const { prover } = this.convexity.proofs;
    const body = this.convexity.bodies[i];
    const { offset, weights } = termsOf(body, prover);
    // A row with a part that has no value says nothing.
    if (![offset, ...weights.values()].every(Number.isFinite)) return this.unknownRow(i, columns);
    const linear = [...weights].filter(([term]) => term.kind === 'symbol');
    const curved = piecesOf(
      body,
      [...weights].filter(([term]) => term.kind !== 'symbol'),
      prover,
    );
    for (const [expr, weight] of curved) {
      if (!columns.has(expr)) {
        columns.set(expr, columns.size);
        this.pieces.push({ expr, shape: prover.shapeOf(expr), uses: [], side: 0, premises: [] });
      }
      this.noteUse(this.pieces[(columns.get(expr) ?? 0) - this.box.length], i, weight);
    }
    const entries = [...linear, ...curved]
      .map(([term, weight]) => [columns.get(term) ?? 0, weight])
      .sort(([a], [b]) => a - b);
    return { columns: entries.map(([j]) => j), coefficients: entries.map(([, weight]) => weight), offset };
  }

  /** A row that caps a convex piece, or holds up a concave one, needs its tangents. The objective counts as a cap. */
  private noteUse(piece: Piece, row: number, weight: number): void {
    const { lower, upper } = this.program.rows[row] ?? { lower: -Infinity, upper: 0 };
    const [hasCeiling, hasFloor] =
      weight > 0 ? [upper < Infinity, lower > -Infinity] : [lower > -Infinity, upper < Infinity];
    piece.uses.push([row, weight]);
    if (piece.shape.isConvex && hasCeiling) piece.side = 1;
    else if (piece.shape.isConcave && hasFloor) piece.side = -1;
  }

  private unknownRow(i: number, columns: Map<Expr, number>): AffineRow {
    const expr = symbol('unknown');
    const shape = { ...UNKNOWN, range: ENTIRE, isConstant: false, isLogConvex: false };
    this.pieces.push({ expr: ZERO, shape, uses: [[i, 1]], side: 0, premises: [] });
    return { columns: [columns.set(expr, columns.size).size - 1], coefficients: [1], offset: 0 };
  }

  private holdsPremises(k: number): boolean {
    return this.pieces[k].premises.every(([row, { lower, upper }]) => {
      const value = this.values[row];
      const slack = PREMISE_SLACK * Math.max(1, Math.abs(value));
      return value >= lower - slack && value <= upper + slack;
    });
  }

  /** side (p(x) + p'(x) (z - x) - t) <= 0 in z and t, from the kernels' last evaluation, which must be at x. */
  private tangent(k: number, side: number, x: Float64Array): LinearRow | undefined {
    const { rowStart, columns } = this.functions.jacobianPattern;
    const row = {
      columns: [] as number[],
      coefficients: [] as number[],
      lower: -Infinity,
      upper: -side * this.values[k],
    };
    const places: number[] = [];
    for (let p = rowStart[k]; p < rowStart[k + 1]; p++)
      if (this.box[columns[p]].lower < this.box[columns[p]].upper) places.push(p);
    const steepest = places.reduce((most, p) => Math.max(most, Math.abs(this.slopes[p])), 1);
    for (const p of places) {
      const [j, slope] = [columns[p], side * this.slopes[p]];
      if (slope === 0) continue;
      // A slope that is only noise beside the others gives way to its least value over the box.
      const least = slope * ((slope > 0 ? this.box[j].lower : this.box[j].upper) - x[j]);
      if (Math.abs(slope) < SMALLEST_RELATIVE_SLOPE * steepest && least > -SMALLEST_RELATIVE_SLOPE) {
        row.upper -= least;
        continue;
      }
      row.columns.push(j);
      row.coefficients.push(slope);
      row.upper += slope * x[j];
    }
    row.columns.push(this.box.length + k);
    row.coefficients.push(-side);
    return steepest < LARGEST_NUMBER && Number.isFinite(row.upper) ? row : undefined;
  }

  private cutsOff({ columns, coefficients, upper }: LinearRow, k: number, x: Float64Array): boolean {
    const activity = columns.reduce((sum, j, p) => sum + coefficients[p] * x[j], 0);
    return activity - upper > LEAST_VIOLATION * Math.max(1, Math.abs(this.values[k]));
  }
}
