/** The curvature of quadratic forms, by a test of their matrix. */
import { AFFINE, UNKNOWN, both, isAffine, termsOf, times } from './shape.js';
import { isOperation } from '../operators.js';
import type { Bending, Prover, Terms } from './shape.js';
import { ONE, type Expr } from '../graph.js';

/** A symmetric matrix by rows. The index ONE stands for the constant 1. */
type Matrix = Map<Expr, Map<Expr, number>>;

/** Beyond this many updates the test gives up. */
const MOST_WORK = 2e7;
/** After scaling to a unit diagonal, an eigenvalue may be below 0 by this times the order: the error of the entries. */
const ROUNDING = 8 * Number.EPSILON;

function addEntry(matrix: Matrix, i: Expr, j: Expr, value: number): void {
  const row = matrix.get(i) ?? new Map<Expr, number>();
  matrix.set(i, row.set(j, (row.get(j) ?? 0) + value));
}

/** The two affine factors of a term of degree two. */
function factorsOf(term: Expr, prover: Prover): Terms[] | undefined {
  const [a, b] = term.operands;
  const isSquare =
    isOperation(term, 'pow') && prover.termShape(b).range.lower === 2 && prover.termShape(b).range.upper === 2;
  if (!isSquare && !isOperation(term, 'mul')) return undefined;
  const factors = isSquare ? [a, a] : [a, b];
  if (!factors.every((factor) => isAffine(prover.termShape(factor)))) return undefined;
  const forms = factors.map((factor) => termsOf(factor, prover));
  return forms.every(({ weights }) => [...weights.keys()].every((node) => node.kind === 'symbol')) ? forms : undefined;
}

/** The matrix of the terms of degree up to two in (1, x), and the other terms. */
function expand({ offset, weights }: Terms, prover: Prover): { matrix: Matrix; rest: [Expr, number][] } {
  const matrix: Matrix = new Map();
  const rest: [Expr, number][] = [];
  const addProduct = (i: Expr, j: Expr, value: number): void => {
    addEntry(matrix, i, j, value / 2);
    addEntry(matrix, j, i, value / 2);
  };
  let work = 0;
  addProduct(ONE, ONE, offset);
  for (const [term, weight] of weights) {
    const factors = factorsOf(term, prover)?.map((form): [Expr, number][] => [[ONE, form.offset], ...form.weights]);
    work += factors ? factors[0].length * factors[1].length : 0;
    if (term.kind === 'symbol') addProduct(term, ONE, weight);
    else if (!factors || work > MOST_WORK / 10) rest.push([term, weight]);
    else for (const [i, p] of factors[0]) for (const [j, q] of factors[1]) addProduct(i, j, weight * p * q);
  }
  return { matrix, rest };
}

/** sign times the matrix, scaled to a unit diagonal and without its zero rows. Undefined if a diagonal entry rules it out. */
function unitDiagonal(matrix: Matrix, sign: number): Matrix | undefined {
  const scaled: Matrix = new Map();
  const diagonal = (i: Expr): number => sign * (matrix.get(i)?.get(i) ?? 0);
  for (const [i, row] of matrix) {
    for (const [j, value] of row) {
      if (value === 0) continue;
      const entry = (sign * value) / (Math.sqrt(diagonal(i)) * Math.sqrt(diagonal(j)));
      if (!Number.isFinite(entry)) return undefined;
      addEntry(scaled, i, j, entry);
    }
  }
  return scaled;
}

/** Cholesky elimination, shortest rows first, of the scaled matrix plus its rounding error times the identity. */
function isSemidefinite(matrix: Matrix, sign: number): boolean {
  const remaining = unitDiagonal(matrix, sign);
  if (!remaining) return false;
  const rows = [...remaining].sort(([, a], [, b]) => a.size - b.size);
  const shift = ROUNDING * rows.length;
  const isDominant = rows.every(([, row]) => [...row.values()].reduce((sum, v) => sum + Math.abs(v), 0) <= 2 + shift);
  if (isDominant) return true;
  let work = 0;
  for (const [k, row] of rows) {
    const pivot = (row.get(k) ?? 0) + shift;
    row.delete(k);
    work += row.size ** 2;
    if (!(pivot > 0) || work > MOST_WORK) return false;
    for (const [i, a] of row) {
      remaining.get(i)?.delete(k);
      for (const [j, b] of row) addEntry(remaining, i, j, (-a * b) / pivot);
    }
  }
  return true;
}

/** Whether a term has a part of degree two, which the other terms of a sum may make up for. */
export function mayBeQuadratic(expr: Expr, prover: Prover): boolean {
  return [...termsOf(expr, prover).weights.keys()].some((term) => factorsOf(term, prover));
}

/** Takes the quadratic terms of a sum together, and the others one by one. */
export function withQuadraticPart(expr: Expr, prover: Prover): Bending {
  const isLinearOrSquare = expr.kind === 'sum' || isOperation(expr, ['mul', 'div', 'pow']);
  if (!isLinearOrSquare) return UNKNOWN;
  const { matrix, rest } = expand(termsOf(expr, prover), prover);
  if (rest.some(([term]) => term === expr)) return UNKNOWN;
  const others = rest.reduce((all, [term, weight]) => both(all, times(weight, prover.shapeOf(term))), AFFINE);
  matrix.delete(ONE);
  for (const row of matrix.values()) row.delete(ONE);
  return {
    isConvex: others.isConvex && isSemidefinite(matrix, 1),
    isConcave: others.isConcave && isSemidefinite(matrix, -1),
  };
}

/** Whether the expression is |A x + b|^2 for some A and b. */
export function isSquaredNorm(expr: Expr, prover: Prover): boolean {
  const { matrix, rest } = expand(termsOf(expr, prover), prover);
  return rest.length === 0 && isSemidefinite(matrix, 1);
}
