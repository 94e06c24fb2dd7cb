/**
 * The reduced route of Ganesh and Biegler (appendix III). The equations h give the dependent variables y from the
 * decisions x, so that Z = (I, -h_y^-1 h_x) spans their null space. What is left is the small system
 *
 *   [ Z'HZ  Q ] [ dx ]     [ Z'Hv ]
 *   [ Q'    0 ] [ du ] = - [ g_z v ]
 *
 * where Q = Z' g_z' holds the active inequalities, and v moves a parameter and y with it.
 */
import { InputError } from '../../../../ad/errors.js';
import { groupByKey } from '../../../linalg/arrays.js';
import { factorLu, solveLu, symmetricEigen } from '../../../linalg/dense.js';
import { addProduct } from '../../../linalg/products.js';
import { SparseLu } from '../../../linalg/sparse-lu.js';
import { axpy, normInf } from '../../../linalg/vectors.js';
import { listNames } from '../../../report/format.js';
import type { KktSystem } from '../kkt/kkt-system.js';
import { blockOf, placesOf } from '../kkt/pattern.js';
import { RowEchelon } from '../kkt/row-echelon.js';
import { variableNames } from '../names.js';
import type { ReducedHessian } from '../result.js';
import { guardedDot, membersOf } from '../vectors.js';

/** The matrix is dense, so with more decisions it is formed only for those that the user names. */
const MOST_AUTOMATIC_DECISIONS = 50;
const AGREEMENT = 1e-10;

/** With no names, the decisions are the first variables of the model if they will do, and else chosen by pivoting. */
export function reducedHessian(system: KktSystem, names?: readonly string[]): ReducedHessian | null {
  const { program, at } = system;
  const equations = system.rows.filter((i) => program.conditions[i].isEquality);
  const movable = membersOf(program.isHeld.map((isHeld) => 1 - isHeld));
  const count = movable.length - equations.length;
  const pivoted = (): number[] => {
    const echelon = new RowEchelon(program, at, equations);
    for (const i of equations) echelon.add(i);
    return movable.filter((j) => !echelon.isPivot(j));
  };
  const reduce = (decisions: readonly number[]): ReducedHessian | undefined =>
    decisions.length === count ? new Reduction(system, equations, movable, decisions).result() : undefined;

  if (!names) {
    if (count > MOST_AUTOMATIC_DECISIONS || !program.model.objective) return null;
    if (count === 0) return { decisions: [], matrix: [], eigenvalues: [], discrepancy: 0 };
    const first = reduce(movable.slice(0, count));
    return first && first.discrepancy <= AGREEMENT ? first : (reduce(pivoted()) ?? first ?? null);
  }
  const decisions = [...new Set(names.map((name) => program.model.indexOf(name)))];
  const held = decisions.filter((j) => program.isHeld[j]);
  const found = held.length === 0 && reduce(decisions);
  if (found) return found;
  const fault =
    held.length > 0
      ? `${listNames(variableNames(program, held))} cannot be a decision, being fixed or discrete`
      : decisions.length === count
        ? `the equations do not determine the other variables from ${listNames(names)}`
        : `the equations leave ${count} decision${count === 1 ? '' : 's'}, not ${decisions.length}`;
  throw new InputError(
    fault,
    count > 0 ? `One choice is ${listNames(variableNames(program, pivoted()))}` : 'Name none',
  );
}

class Reduction {
  private readonly dependents: number[];
  private readonly lu: SparseLu;
  private readonly isRegular: boolean;

  constructor(
    private readonly system: KktSystem,
    private readonly equations: readonly number[],
    movable: readonly number[],
    private readonly decisions: readonly number[],
  ) {
    const isDecision = new Set(decisions);
    this.dependents = movable.filter((j) => !isDecision.has(j));
    const placeOf = placesOf(this.dependents, system.at.point.length);
    const { rows, columns, slots } = blockOf(system.program.jacobianPattern, equations, placeOf);
    const rowStart = groupByKey(Int32Array.from(rows), equations.length).start;
    this.lu = new SparseLu({ rowStart, columns: Int32Array.from(columns) });
    this.isRegular = this.lu.factor(Float64Array.from(slots, (k) => system.at.jacobian[k])) === 'regular';
  }

  result(): ReducedHessian | undefined {
    if (!this.isRegular) return undefined;
    const { program, at } = this.system;
    const basis = this.decisions.map((j) => {
      const move = new Float64Array(at.point.length);
      move[j] = 1;
      return this.withDependents(move);
    });
    const products = basis.map((column) => program.hessianVector(at, column));
    const entry = (a: number, b: number): number => guardedDot(products[Math.max(a, b)], basis[Math.min(a, b)]);
    const matrix = basis.map((_, a) => basis.map((_, b) => entry(a, b)));
    const entries = Float64Array.from(matrix.flat());
    return {
      decisions: variableNames(program, this.decisions),
      matrix,
      eigenvalues: entries.every(Number.isFinite)
        ? [...symmetricEigen(entries, basis.length).values]
        : basis.map(() => NaN),
      discrepancy: this.discrepancy(basis, matrix),
    };
  }

  /** Completes a move with that of the dependent variables. */
  private withDependents(move: Float64Array): Float64Array {
    const change = this.residualChange(move);
    const side = Float64Array.from(this.equations, (i) => -change[i]);
    this.lu.solve(side);
    this.dependents.forEach((j, place) => (move[j] = side[place]));
    return move;
  }

  private residualChange(move: Float64Array): Float64Array {
    const { program, at } = this.system;
    const change = new Float64Array(at.residuals.length);
    addProduct(program.jacobianPattern, at.jacobian, move, change);
    return change;
  }

  /** Solves the reduced system for every parameter, and compares with the full one. NaN if it is singular. */
  private discrepancy(basis: readonly Float64Array[], matrix: readonly number[][]): number {
    const { system } = this;
    const { program, at } = system;
    const active = membersOf(system.working).filter((i) => !program.conditions[i].isEquality);
    const slopes = basis.map((column) => this.residualChange(column));
    const bordered = [
      ...matrix.map((row, a) => [...row, ...active.map((i) => slopes[a][i])]),
      ...active.map((i) => [...slopes.map((slope) => slope[i]), ...active.map(() => 0)]),
    ];
    const [lu, pivots] = [Float64Array.from(bordered.flat()), new Int32Array(bordered.length)];
    if (system.anchors.length > 0 || !factorLu(lu, pivots.length, pivots)) return NaN;
    return program.parameters.reduce((largest, parameter) => {
      const full = system.solve({ parameters: program.parameters.map((each) => Number(each === parameter)) }).primal;
      const move = this.withDependents(full.map((change, j) => (program.isMovable(j) ? 0 : change)));
      const [curvature, change] = [program.hessianVector(at, move), this.residualChange(move)];
      const side = Float64Array.from([
        ...basis.map((z) => -guardedDot(curvature, z)),
        ...active.map((i) => -change[i]),
      ]);
      solveLu(lu, pivots.length, pivots, side);
      basis.forEach((column, a) => axpy(side[a], column, move));
      axpy(-1, full, move);
      return Math.max(largest, normInf(move) / normInf(full));
    }, 0);
  }
}
