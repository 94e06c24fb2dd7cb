import { checkOptionKeys, checkTable } from '../../ad/option-checks.js';
import type { Mixture } from '../../formulations/thermo/mixture.js';
import { loadDocument } from './load-document.js';
import { mixtureOfDocument } from './mixture-file.js';

export interface LoadMixtureOptions {
  /** New values by name, as `--set` takes them. They may supply a temperature or a pressure that the file lacks. */
  readonly set?: Readonly<Record<string, number>>;
}

/** Reads a mixture file; `-` is standard input. */
export async function loadMixture(path: string, options: LoadMixtureOptions = {}): Promise<Mixture> {
  checkOptionKeys(options, ['set']);
  const { set = {} } = options;
  checkTable('set', set);
  return mixtureOfDocument(await loadDocument(path), new Map(Object.entries(set)));
}
