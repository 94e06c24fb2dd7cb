/**
 * The flows that close the heat balances of a given profile. Between stages j and j + 1, the net flow upwards
 * V - L is the distillate less the feeds above, and the net heat V H - L h is a constant less the heat of those feeds.
 */
import type { StageState } from '../../../formulations/process/equilibrium-stage.js';
import { totalMoles } from '../../../formulations/thermo/mixture.js';
import type { FeedFacts } from './column-flows.js';
import type { Properties } from './properties.js';

export interface StageFlows {
  readonly L: number;
  readonly V: number;
}

/** No flow falls below this part of its value under constant molar overflow. */
const LEAST_PART = 0.02;

/** `overflow` has the flows under constant molar overflow. They stay as they are at the `held` end of the column. */
export function heatBalancedFlows(
  properties: Properties,
  { feeds }: FeedFacts,
  states: readonly StageState[],
  overflow: readonly StageFlows[],
  held: 'top' | 'bottom',
): StageFlows[] {
  const cuts = states.slice(1).map((below, j) => {
    const [h, H] = [
      properties.enthalpy('liquid', states[j], states[j].x),
      properties.enthalpy('vapor', below, below.y),
    ];
    const [L, V] = [overflow[j].L, overflow[j + 1].V];
    const fed = totalMoles(feeds.filter(({ stage }) => stage <= j).map(({ share, enthalpy }) => share * enthalpy));
    return { heat: V * H - L * h + fed, latent: H - h, most: (1 - LEAST_PART) * Math.min(L, V) };
  });
  const { heat } = cuts[held === 'top' ? 0 : cuts.length - 1];
  const changes = cuts.map((cut) => (cut.latent > 0 ? Math.max(-cut.most, (heat - cut.heat) / cut.latent) : 0));
  return overflow.map(({ L, V }, j) => ({ L: L + (changes[j] ?? 0), V: V + (changes[j - 1] ?? 0) }));
}
