import type { Model } from '../../formulations/model/model.js';
import type { Replacements } from '../../src/io/process-file/settings.js';
import { processModel } from '../../src/io/process-file/model.js';

export interface TwoPhaseStart {
  readonly vaporFraction: number;
  readonly x: readonly number[];
  readonly y: readonly number[];
}

const THIRDS = [0.3, 0.3, 0.3];
const SOLVENT_FEED = [0.15, 0.4, 0.05, 0.2, 0.2];

/** Bullard and Biegler's starts. For SRK they give the flows alone, so the compositions are a round guess. */
export const PAPER_STARTS: Readonly<Record<'raoult' | 'uniquac' | 'srk', TwoPhaseStart>> = {
  raoult: { vaporFraction: 0.5, x: THIRDS, y: THIRDS },
  uniquac: { vaporFraction: 0.5, x: SOLVENT_FEED, y: SOLVENT_FEED },
  srk: { vaporFraction: 0.8391, x: [0.3, 0.7], y: [0.7, 0.3] },
};

/** A flash as the paper's problem (6), with the penalty alone, started with two phases at the given pressure. */
export function penaltyFlash(file: object | string, start: TwoPhaseStart, set: Replacements = {}): Model {
  const model = processModel(file, { form: 'pseudo-pressure', set }).copy({ complements: [] });
  const starts = { L: 1 - start.vaporFraction, V: start.vaporFraction, superheat: 0, subcooling: 0 };
  for (const [name, value] of Object.entries(starts)) model.update(name, { start: value });
  if (model.has('separation')) model.update('separation', { start: 0.2 });
  for (const phase of ['x', 'y'] as const) {
    const fractions = model.variables.filter(({ name }) => name.startsWith(`${phase}_`));
    fractions.forEach(({ symbol }, i) => model.update(symbol, { start: start[phase][i] }));
  }
  return model;
}
