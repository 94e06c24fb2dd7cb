import type { Mixture } from '../../../formulations/thermo/mixture.js';
import { certify } from '../certify/certify.js';
import type { Coexistence } from './types.js';

/** Certifies the equilibria of one mixture at many feeds, and keeps count. */
export class Flasher {
  equilibria = 0;
  isComplete = true;

  /** The deadline is a `Date.now()` time, which worker threads share. */
  constructor(
    readonly mixture: Mixture,
    private readonly gap: number | undefined,
    private readonly deadline: number,
  ) {}

  /** The phases at a feed, or none if they could not be certified. */
  async phasesAt(feed: readonly number[]): Promise<Coexistence> {
    const timeLimit = (this.deadline - Date.now()) / 1000;
    const result = timeLimit > 0 ? await certify({ ...this.mixture, feed }, { gap: this.gap, timeLimit }) : undefined;
    if (result) this.equilibria++;
    if (result?.status === 'certified')
      return result.phases.map(({ kind, moleFractions }) => ({ kind, moleFractions }));
    this.isComplete = false;
    return [];
  }
}

/** The farthest that any phase is from its partner, in mole fraction; Infinity if their kinds differ. */
export function separation(a: Coexistence, b: Coexistence): number {
  if (a.length !== b.length || a.some(({ kind }, k) => kind !== b[k].kind)) return Infinity;
  return Math.max(
    ...a.flatMap(({ moleFractions }, k) => moleFractions.map((x, i) => Math.abs(x - b[k].moleFractions[i]))),
  );
}

/** The tie line with its ends in the order that is nearer to the reference. */
export function alignedWith(reference: Coexistence, tie: Coexistence): Coexistence {
  const reversed = tie.toReversed();
  return separation(reference, reversed) < separation(reference, tie) ? reversed : tie;
}
