import type { Mixture } from '../../../formulations/thermo/mixture.js';
import type { Budget } from '../../solvers/budget.js';
import { certify } from '../certify/certify.js';
import type { Coexistence } from './types.js';

/** Certifies the equilibria of one mixture at many feeds, and keeps count. */
export class Flasher {
  equilibria = 0;
  isComplete = true;

  constructor(
    readonly mixture: Mixture,
    private readonly gap: number | undefined,
    private readonly budget: Budget,
  ) {}

  /** The phases at a feed, or none if they could not be certified. */
  async phasesAt(feed: readonly number[]): Promise<Coexistence> {
    const { mixture, gap, budget } = this;
    if (!(await budget.shouldStop())) {
      const { status, phases } = await certify({ ...mixture, feed }, { gap, timeLimit: budget.secondsLeft });
      this.equilibria++;
      if (status === 'certified') return phases.map(({ kind, moleFractions }) => ({ kind, moleFractions }));
    }
    this.isComplete = false;
    return [];
  }
}
