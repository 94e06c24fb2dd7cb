import { hessian, jacobian, type Entry } from './differentiate.js';
import type { Expr, Sym } from './graph.js';
import { checkCount } from './option-checks.js';

/** The highest derivative that is wanted. */
export type Order = 0 | 1 | 2;

/** Some expressions with the nonzero entries of their Jacobian, and of the lower triangle of each one's Hessian. */
export interface DerivativeSystem {
  readonly variables: readonly Sym[];
  readonly values: readonly Expr[];
  readonly jacobian: readonly Entry[];
  readonly hessians: readonly (readonly Entry[])[];
}

export function derivativeSystem(
  values: readonly Expr[],
  variables: readonly Sym[],
  order: Order = 2,
): DerivativeSystem {
  checkCount('the order', order, 0, 2);
  const first = order >= 1 ? jacobian(values, variables) : [];
  const columns = values.map((): number[] => []);
  for (const { row, column } of first) columns[row].push(column);
  // Each row over its own variables only, which keeps a large sparse system linear in its size.
  const hessians = values.map((value, i) =>
    order < 2
      ? []
      : hessian(
          value,
          columns[i].map((j) => variables[j]),
        ).map((entry) => ({ ...entry, row: columns[i][entry.row], column: columns[i][entry.column] })),
  );
  return { variables, values, jacobian: first, hessians };
}

/** Every expression of the system: the values, the Jacobian's entries, and then those of each Hessian. */
export function expressionsOf({ values, jacobian, hessians }: DerivativeSystem): Expr[] {
  return [...values, ...[...jacobian, ...hessians.flat()].map((entry) => entry.value)];
}

/** `jacobian[i][j]` is d values[i] / d variables[j], and `hessians[i][j][k]` the second derivative by j and k. */
export interface Derivatives<T> {
  readonly values: T[];
  readonly jacobian: T[][];
  readonly hessians: T[][][];
}

/** Lays out one item for each of `expressionsOf(system)` as dense arrays, empty beyond the order. */
export function arrange<T>(system: DerivativeSystem, order: Order, items: readonly T[], zero: () => T): Derivatives<T> {
  const { values, variables } = system;
  const sparse = (): (T | undefined)[] => variables.map(() => undefined);
  const first = order >= 1 ? values.map(sparse) : [];
  const second = order >= 2 ? values.map(() => variables.map(sparse)) : [];
  let next = values.length;
  for (const { row, column } of system.jacobian) first[row][column] = items[next++];
  system.hessians.forEach((entries, i) => {
    for (const { row, column } of entries) second[i][row][column] = second[i][column][row] = items[next++];
  });
  const filled = (row: (T | undefined)[]): T[] => row.map((item) => item ?? zero());
  return {
    values: items.slice(0, values.length),
    jacobian: first.map(filled),
    hessians: second.map((matrix) => matrix.map(filled)),
  };
}
