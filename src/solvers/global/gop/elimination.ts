/** The paper's equation 28: each independent linear equation among the connected variables eliminates one of them. */
import type { Monomial } from '../boxes/terms.js';
import { zeros } from '../convex/linearization.js';
import type { Affine } from '../convex/subproblem.js';

export interface Elimination {
  /** The y variables that are joined to an x and are not eliminated. Boxes are split only in these. */
  readonly connected: readonly number[];
  /** The eliminated variables, each as a function of the connected ones. */
  readonly eliminated: ReadonlyMap<number, Affine>;
}

/** A pivot is at least this share of its row's largest entry. */
const PIVOT_SHARE = 0.1;
/** A difference this small against its terms is an exact cancellation. */
const CANCELLATION = 1e-13;

/** Only variables that are joined to x by products alone can be eliminated, as the substitution keeps those bilinear. */
export function eliminate(
  equations: readonly (readonly Monomial[])[],
  size: number,
  inProducts: ReadonlySet<number>,
  inOtherTerms: ReadonlySet<number>,
): Elimination {
  const joined = new Set([...inProducts, ...inOtherTerms]);
  const rows = equations.map((monomials) => {
    const row = zeros(size + 1);
    for (const { coefficient, variables } of monomials) row[variables[0] ?? size] = coefficient;
    return row;
  });
  const pivots = rows.map((row) => {
    const present = [...row.keys()].filter((j) => j < size && row[j] !== 0);
    const largest = present.reduce((most, j) => Math.max(most, Math.abs(row[j])), 0);
    const pivot =
      present.find((j) => !joined.has(j)) ??
      present.findLast((j) => !inOtherTerms.has(j) && Math.abs(row[j]) >= PIVOT_SHARE * largest);
    if (pivot !== undefined) for (const other of rows) if (other !== row) subtractMultiple(other, row, pivot);
    return pivot;
  });
  const eliminated = new Map<number, Affine>();
  for (const [r, pivot] of pivots.entries()) {
    if (pivot === undefined || !joined.has(pivot)) continue;
    const solved = rows[r].map((entry, j) => (j === pivot ? 0 : -entry / rows[r][pivot]));
    eliminated.set(pivot, { slopes: solved.slice(0, size), offset: solved[size] });
  }
  return { connected: [...joined].filter((j) => !eliminated.has(j)).sort((a, b) => a - b), eliminated };
}

function subtractMultiple(target: number[], source: readonly number[], pivot: number): void {
  const factor = target[pivot] / source[pivot];
  for (let j = 0; factor !== 0 && j < target.length; j++) {
    const difference = target[j] - factor * source[j];
    target[j] = Math.abs(difference) <= CANCELLATION * Math.abs(target[j]) ? 0 : difference;
  }
}
