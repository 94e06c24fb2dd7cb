/** What holds over all alternatives of a system, for one set of fixed variables. */
import type { Alternative } from './system.js';

/** Work that yields now and then, so that its driver can stop it. */
export type Task<Result> = Generator<void, Result>;

export interface Matchable {
  readonly kind: 'matchable';
  /** The variables that are eligible in every alternative in which they appear, and appear in some. */
  readonly eligible: ReadonlySet<number>;
  /** The range, over the alternatives, of free variables less equations. */
  readonly leastFreedom: number;
  readonly mostFreedom: number;
  /** One with the most freedom. */
  readonly alternative: Alternative;
}

export type Survey =
  | Matchable
  | { readonly kind: 'over-specified'; readonly alternative: Alternative }
  | { readonly kind: 'no-alternative' };

export type Surveyor = (isFixed: Uint8Array) => Task<Survey>;
