/** The certificate's format, and the reading of untrusted JSON. docs/certificates.md gives the proof. */

export const CERTIFICATE_KIND = 'symopt gibbs certificate';
export const CERTIFICATE_FORMAT = 1;
export const LIMITS = { components: 24, elements: 64, phases: 32, cells: 4_000_000, depth: 10_000, digits: 1000 };

/** A cell cut in two: first the part with x[split] <= at, then the part with x[split] >= at. */
export interface Split {
  readonly split: number;
  readonly at: number;
}

/** A cell that is not cut. Its numbers are hints: any values give a true bound, and good ones a tight bound. */
export interface Leaf {
  /** The composition at which the tangent plane distance is expanded. */
  readonly point: readonly number[];
  /** A diagonal matrix below the quadratic part of the expansion. */
  readonly curvature: readonly number[];
  /** The multiplier of sum x = 1. */
  readonly multiplier: number;
}

/** A state that meets the balances, and a plane that is to lie below the Gibbs energy of every phase. */
export interface Witness {
  /** The keys of a mixture file. */
  readonly mixture: unknown;
  /** The moles are decimal numbers over `divisor`, so that they can meet the balances exactly. */
  readonly phases: readonly { readonly kind: 'liquid' | 'vapor'; readonly moles: readonly string[] }[];
  readonly divisor: string;
  /** lambda: one potential per balance. */
  readonly potentials: readonly number[];
  /** y: one weight per balance, which shows the components that no state can hold. */
  readonly absence: readonly string[];
}

/** A proof that bound <= min G/RT <= objective, with the two at most `gap` apart per mole of feed. */
export interface Certificate extends Witness {
  readonly kind: typeof CERTIFICATE_KIND;
  readonly format: typeof CERTIFICATE_FORMAT;
  readonly objective: number;
  readonly bound: number;
  readonly gap: number;
  /** The tree of cells in preorder, over the components that can be present. */
  readonly cells: readonly (Split | Leaf)[];
}

/** Why a certificate is not valid. */
export class Rejection extends Error {}

export function demand(condition: unknown, reason: string): asserts condition {
  if (!condition) throw new Rejection(reason);
}

/** A JSON object. With `keys`, any other key is refused, since it might have been meant to change the problem. */
export function readObject(value: unknown, name: string, keys?: string): Record<string, unknown> {
  demand(typeof value === 'object' && value !== null && !Array.isArray(value), `${name} is not an object`);
  if (keys !== undefined) {
    const allowed = keys.split(' ');
    for (const [key, entry] of Object.entries(value)) {
      demand(entry === undefined || allowed.includes(key), `${name} has the unknown key ${quote(key)}`);
    }
  }
  return value as Record<string, unknown>;
}

export function readList(value: unknown, name: string, fewest: number, most = fewest): unknown[] {
  if (Array.isArray(value) && value.length >= fewest && value.length <= most) return Array.from(value);
  throw new Rejection(`${name} is not a list of ${fewest === most ? most : `${fewest} to ${most}`} entries`);
}

export function readNumber(value: unknown, name: string): number {
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  throw new Rejection(`${name} holds something that is not a finite number`);
}

export function readVector(value: unknown, name: string, size: number): number[] {
  return readList(value, name, size).map((entry) => readNumber(entry, name));
}

/** A stranger's text, made short and printable for a message. */
export function quote(text: string): string {
  return `"${text.slice(0, 40).replace(/[^ -~]/g, '?')}"`;
}
