import { IntegerTableau, quotient, unitRow } from './integer-tableau.js';

/** Which components the feed can turn into. */
export interface Formable {
  /** Moles that meet the balances, up to rounding. They are positive for just the components that can be present. */
  readonly interior: number[];
  /** Weights y with A'y zero for those components and positive for the others. */
  readonly absence: bigint[];
}

/** Decides exactly, for each component that is not fed, whether some reaction makes it from the feed. */
export function findFormable(atoms: readonly (readonly bigint[])[], feed: readonly number[]): Formable {
  const fed = [...feed.keys()].filter((i) => feed[i] > 0);
  const interior = [...feed];
  const absence = atoms.map(() => 0n);
  for (const product of feed.keys()) {
    if (feed[product] > 0) continue;
    const outcome = reactionMaking(atoms, fed, product);
    if ('weights' in outcome) outcome.weights.forEach((weight, row) => (absence[row] += weight));
    else {
      const { reaction } = outcome;
      const extent = Math.min(...fed.map((i) => (reaction[i] < 0 ? feed[i] / -reaction[i] : Infinity)));
      reaction.forEach((change, i) => (interior[i] += (change * extent) / (2 * feed.length)));
    }
  }
  return { interior, absence };
}

/**
 * Solves A_fed u - A z = a_product with u, z >= 0, by the first phase of the simplex method with Bland's rule.
 * A solution is a reaction. Otherwise the duals are Farkas weights that prove the product absent.
 */
function reactionMaking(
  atoms: readonly (readonly bigint[])[],
  fed: readonly number[],
  product: number,
): { reaction: number[] } | { weights: bigint[] } {
  const size = atoms[0].length;
  const structural = size + fed.length;
  const rows = atoms.map((row, r) => [
    ...row.map((count) => -count),
    ...fed.map((i) => row[i]),
    ...unitRow(atoms.length, r),
    row[product],
  ]);
  const last = rows[0].length - 1;
  const isArtificial = (j: number): boolean => j >= structural && j < last;
  const costs = rows[0].map((_, j) => (isArtificial(j) ? 0n : rows.reduce((total, row) => total - row[j], 0n)));
  const tableau = new IntegerTableau([...rows, costs]);
  const basis = atoms.map((_, r) => structural + r);
  for (;;) {
    const entering = tableau.rows[atoms.length].findIndex((cost, j) => j < structural && cost < 0n);
    if (entering < 0) break;
    const row = leavingRow(tableau, basis, entering);
    tableau.pivot(row, entering);
    basis[row] = entering;
  }
  const reducedCosts = tableau.rows[atoms.length];
  if (reducedCosts[last] !== 0n)
    return { weights: atoms.map((_, r) => tableau.divisor - reducedCosts[structural + r]) };
  const changes = unitRow(size, product).map((unit) => unit * tableau.divisor);
  for (const [r, j] of basis.entries()) {
    if (j < size) changes[j] += tableau.rows[r][last];
    else if (j < structural) changes[fed[j - size]] -= tableau.rows[r][last];
  }
  return { reaction: changes.map((change) => quotient(change, tableau.divisor)) };
}

function leavingRow({ rows }: IntegerTableau, basis: readonly number[], entering: number): number {
  const last = rows[0].length - 1;
  return [...basis.keys()]
    .filter((r) => rows[r][entering] > 0n)
    .reduce((best, r) => {
      const lead = rows[best][last] * rows[r][entering] - rows[r][last] * rows[best][entering];
      return lead > 0n || (lead === 0n && basis[r] < basis[best]) ? r : best;
    });
}
