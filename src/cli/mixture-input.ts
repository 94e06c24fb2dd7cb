import type { Mixture } from '../../formulations/thermo/mixture.js';
import { settingWarnings } from '../../formulations/thermo/mixture-settings.js';
import { mixtureOfDocument } from '../io/mixture-file.js';
import type { SourceDocument } from '../io/yaml/document.js';
import type { SharedFlags } from './flags.js';
import { warn } from './output.js';

/** The mixture with `--set` applied. Its warnings are printed, and returned for the report. */
export function mixtureOf(document: SourceDocument, flags: SharedFlags): { mixture: Mixture; warnings: string[] } {
  const mixture = mixtureOfDocument(document, flags.set);
  const warnings = settingWarnings(mixture, flags.set?.keys() ?? []);
  warn(flags, warnings);
  return { mixture, warnings };
}
