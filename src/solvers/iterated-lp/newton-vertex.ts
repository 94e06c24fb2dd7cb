/**
 * When the equations and pairs together are as many as the variables, the LP's answer is normally the vertex where no
 * slack is left. A sparse factorization finds that vertex in time proportional to the size, where the simplex method
 * needs a pivot for each row. Pairs whose free side comes out negative change sides all at once, and where that does
 * not settle, one at a time along Lemke's path.
 */
import { SparseLu } from '../../linalg/sparse-lu.js';
import { axpy } from '../../linalg/vectors.js';
import type { Linearization, PenaltyFunction } from './penalty-function.js';

const MOST_BLOCK_PIVOTS = 6;
const MOST_PAIRS_TO_TRY = 8;
/** A side of a pair counts as negative below this, in its unit. */
const NEGATIVE = -1e-14;
/** What rounding may leave of a variable that lies on its bound. */
const BOUND_SLACK = 1e-10;

export class NewtonVertex {
  /** Pattern and order of the square matrix: the equations, a row for each pair, a row for each fixed variable. */
  private readonly lu: SparseLu;
  private readonly entries: Float64Array;
  private readonly pairsAt: number;
  /** The zero sides of the matrix that `lu` holds, if it is regular. */
  private factored?: readonly number[];

  /** Undefined unless the program is square. */
  static of(penalty: PenaltyFunction): NewtonVertex | undefined {
    const { rowLower, rowUpper, lower, upper, pairs } = penalty.program;
    const equations = [...rowLower.keys()].filter((i) => rowLower[i] === rowUpper[i]);
    const fixed = [...lower.keys()].filter((j) => lower[j] === upper[j]);
    const isSquare = equations.length + pairs.length + fixed.length === lower.length;
    return isSquare && pairs.every(([a, b]) => a !== b) ? new NewtonVertex(penalty, equations, fixed) : undefined;
  }

  private constructor(
    private readonly penalty: PenaltyFunction,
    private readonly equations: readonly number[],
    fixed: readonly number[],
  ) {
    const { functions, pairs } = penalty.program;
    const { rowStart, columns } = functions.jacobianPattern;
    const rows = [
      ...equations.map((i) => Array.from(columns.subarray(rowStart[i], rowStart[i + 1]))),
      ...pairs.map(([a, b]) => [Math.min(a, b), Math.max(a, b)]),
      ...fixed.map((j) => [j]),
    ];
    const starts = new Int32Array(rows.length + 1);
    rows.forEach((row, i) => (starts[i + 1] = starts[i] + row.length));
    this.lu = new SparseLu({ rowStart: starts, columns: Int32Array.from(rows.flat()) });
    this.entries = new Float64Array(starts[rows.length]).fill(1);
    this.pairsAt = starts[equations.length];
  }

  /** It may lie outside the bounds. Undefined where the matrix is singular, or no choice of sides was found. */
  find(point: Linearization): Float64Array | undefined {
    this.loadEquations(point);
    const vertex = this.pivotInBlocks(point) ?? this.followPath(point);
    return vertex && this.isInBounds(vertex) ? vertex : (this.tryEveryBranch(point) ?? vertex);
  }

  /** How far `trial` lies from its own vertex, by the matrix and the sides with which `find` gave `target`. */
  distanceLeft(trial: Linearization, target: Float64Array): number {
    const vertex = this.vertex(trial, this.penalty.zeroSides(target));
    return vertex ? this.penalty.distance(trial.x, vertex) : Infinity;
  }

  private pivotInBlocks(point: Linearization): Float64Array | undefined {
    let zeros = this.penalty.zeroSides(point.x);
    for (let pivots = 0; pivots < MOST_BLOCK_PIVOTS; pivots++) {
      const vertex = this.vertex(point, zeros);
      if (!vertex) break;
      const next = this.pivoted(vertex, zeros);
      if (next.every((j, k) => j === zeros[k])) return vertex;
      zeros = next;
    }
    return undefined;
  }

  private isInBounds(vertex: Float64Array): boolean {
    const { program, variableUnit } = this.penalty;
    return vertex.every(
      (value, j) => Math.min(value - program.lower[j], program.upper[j] - value) >= -BOUND_SLACK * variableUnit[j],
    );
  }

  /** The zero sides after each pair with a negative free side has changed over. */
  private pivoted(vertex: Float64Array, zeros: readonly number[]): number[] {
    return zeros.map((zero, k) => {
      const free = this.otherSide(k, zero);
      return vertex[free] < NEGATIVE * this.penalty.variableUnit[free] ? free : zero;
    });
  }

  /** Where equations jump from one branch to the next, no path need lead to the vertex. */
  private tryEveryBranch(point: Linearization): Float64Array | undefined {
    const current = this.penalty.zeroSides(point.x);
    if (current.length > MOST_PAIRS_TO_TRY) return undefined;
    for (let changed = 1; changed < 2 ** current.length; changed++) {
      const zeros = current.map((zero, k) => ((changed >> k) & 1 ? this.otherSide(k, zero) : zero));
      const vertex = this.vertex(point, zeros);
      if (vertex && this.isInBounds(vertex)) return vertex;
    }
    return undefined;
  }

  /**
   * The path on which the pairs hold and the linearized residuals are 1 - t times those at its start. Where a side
   * reaches 0 its partner rises, whichever way that takes t. So it passes folds, as at the reflux where a column's
   * trays dry out one after another.
   */
  private followPath(point: Linearization): Float64Array | undefined {
    const { penalty } = this;
    const zeros = penalty.zeroSides(point.x);
    const x = point.x.slice();
    for (const j of zeros) x[j] = 0;
    const start = { x: new Float64Array(x.length), values: penalty.predict(point, x) };
    let [t, entering] = [0, -1];
    for (let pivots = 0; pivots <= 2 * zeros.length; pivots++) {
      const slope = this.vertex(start, zeros);
      if (!slope) return undefined;
      const direction = entering < 0 || slope[entering] >= 0 ? 1 : -1;
      let [length, blocking] = [direction > 0 ? 1 - t : Infinity, -1];
      zeros.forEach((zero, k) => {
        const free = this.otherSide(k, zero);
        const fall = -direction * slope[free];
        if (fall > 0 && x[free] < length * fall) [length, blocking] = [Math.max(0, x[free] / fall), k];
      });
      if (length === Infinity) return undefined;
      axpy(direction * length, slope, x);
      t += direction * length;
      if (blocking < 0) return x;
      entering = zeros[blocking];
      zeros[blocking] = this.otherSide(blocking, entering);
      x[zeros[blocking]] = 0;
    }
    return undefined;
  }

  private otherSide(pair: number, side: number): number {
    const [a, b] = this.penalty.program.pairs[pair];
    return a + b - side;
  }

  /** Whether the equations, with the pairs' zero sides held, leave no direction to move in. */
  isRegular(point: Linearization): boolean {
    this.loadEquations(point);
    return this.vertex(point, this.penalty.zeroSides(point.x)) !== undefined;
  }

  private loadEquations({ entries }: Linearization): void {
    const { program, variableUnit } = this.penalty;
    const { rowStart, columns } = program.functions.jacobianPattern;
    this.factored = undefined;
    let at = 0;
    for (const i of this.equations) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) this.entries[at++] = entries[k] * variableUnit[columns[k]];
    }
  }

  private factor(zeros: readonly number[]): boolean {
    if (this.factored?.every((j, k) => j === zeros[k])) return true;
    this.penalty.program.pairs.forEach(([a, b], k) => {
      this.entries[this.pairsAt + 2 * k] = Number(zeros[k] === Math.min(a, b));
      this.entries[this.pairsAt + 2 * k + 1] = Number(zeros[k] === Math.max(a, b));
    });
    this.factored = this.lu.factor(this.entries) === 'regular' ? [...zeros] : undefined;
    return this.factored !== undefined;
  }

  private vertex({ x, values }: Omit<Linearization, 'entries'>, zeros: readonly number[]): Float64Array | undefined {
    const { program, variableUnit } = this.penalty;
    const move = new Float64Array(x.length);
    this.equations.forEach((i, row) => (move[row] = program.rowLower[i] - values[i]));
    zeros.forEach((j, k) => (move[this.equations.length + k] = -x[j] / variableUnit[j]));
    if (!this.factor(zeros)) return undefined;
    this.lu.solve(move);
    const vertex = x.map((value, j) => value + move[j] * variableUnit[j]);
    for (const j of zeros) vertex[j] = 0;
    return vertex.every(Number.isFinite) ? vertex : undefined;
  }
}
