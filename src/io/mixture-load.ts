import type { Mixture } from '../../formulations/thermo/mixture.js';
import { loadDocument } from './load-model.js';
import { mixtureOfDocument } from './mixture-file.js';

/** Reads a mixture file; `-` is standard input. `settings` change it as `--set` does. */
export async function loadMixture(path: string, settings?: ReadonlyMap<string, number>): Promise<Mixture> {
  return mixtureOfDocument(await loadDocument(path), settings);
}
