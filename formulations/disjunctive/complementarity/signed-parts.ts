/** A signed quantity as a sum of sign * variable, with nonnegative variables: one if its sign is known, else two. */
import type { Expr } from '../../../ad/graph.js';
import { linearCombination } from '../../../ad/sum.js';
import type { Added } from './lifting.js';

export type Parts = readonly (Added & { readonly sign: number })[];

/** max(0, value), and 0 for a value that is not finite. */
export function positivePart(value: number): number {
  return value > 0 && value < Infinity ? value : 0;
}

export function symbolsIn(parts: Parts): Expr[] {
  return parts.map(({ symbol }) => symbol);
}

export function valueOf(parts: Parts): Expr {
  const signs = parts.map(({ sign }) => sign);
  return linearCombination(signs, symbolsIn(parts));
}

/** Sets the parts in x so that they come as near to the value as their signs allow. */
export function assign(parts: Parts, value: number, x: Float64Array): void {
  for (const { index, sign } of parts) x[index] = positivePart(sign * value);
}
