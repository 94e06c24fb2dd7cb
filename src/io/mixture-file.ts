import * as z from 'zod/mini';
import type { Mixture } from '../../formulations/thermo/mixture.js';
import { checkMixture } from '../../formulations/thermo/mixture-checks.js';
import { settingName, withSettings } from '../../formulations/thermo/mixture-settings.js';
import { checkKind } from './file-kind.js';
import { SourceDocument } from './yaml/document.js';
import { HEADER, number, section, text } from './yaml/schema.js';

/** The models' names are acronyms, and are often typed in capitals. */
const inLowerCase = z.transform((given: unknown) => (typeof given === 'string' ? given.toLowerCase() : given));
const vector = z.array(number, 'Write a list with one number per component, such as [0.5, 0.5]');
const matrix = z.array(vector, 'Write a list of rows, such as [[0, 1.2], [0.8, 0]]');

/** The shape of a mixture file. Sizes, signs, and the keys that go together are left to `checkMixture`. */
export const mixtureFileSchema = section({
  ...HEADER,
  components: z.array(text, 'Write a list of names, such as [ethanol, water]'),
  feed: vector,
  temperature: z.optional(number),
  pressure: z.optional(number),
  liquid: section({
    model: z.pipe(inLowerCase, z.enum(['nrtl', 'uniquac', 'ideal'])),
    tau: z.optional(matrix),
    a: z.optional(matrix),
    b: z.optional(matrix),
    energy: z.optional(matrix),
    energyUnit: z.optional(z.enum(['J/mol', 'cal/mol', 'K'], 'Give J/mol, cal/mol or K')),
    G: z.optional(matrix),
    alpha: z.optional(z.union([number, matrix])),
    r: z.optional(vector),
    q: z.optional(vector),
    qPrime: z.optional(vector),
    formation: z.optional(vector),
  }),
  vapor: z.optional(
    section({
      formation: z.optional(vector),
      antoine: z.optional(z.array(z.array(number), 'Write a list of [A, B, C], one per component')),
    }),
  ),
  elements: z.optional(z.record(z.string(), vector)),
  phases: z.optional(section({ liquid: z.optional(number) })),
});

/** `settings` are applied before the checks, so they may supply a temperature or a pressure that the file lacks. */
export function mixtureOfDocument(document: SourceDocument, settings?: ReadonlyMap<string, number>): Mixture {
  checkKind(document, 'mixture');
  const { $schema, name, description, ...rest } = document.parse(mixtureFileSchema);
  const written = { ...(name ? { name } : {}), ...(description ? { description } : {}), ...rest } as Mixture;
  const mixture = withSettings(written, settings ?? new Map());
  checkMixture(mixture, (path) => (settings?.has(settingName(path)) ? undefined : document.originOf(path)));
  return mixture;
}

/** Reads the text of a mixture file. `file` names it in messages. */
export function parseMixture(source: string, file?: string): Mixture {
  return mixtureOfDocument(new SourceDocument(source, file));
}
