/** Building blocks for the schemas of user files. A schema's own error message is the remedy that is shown. */
import * as z from 'zod/mini';
import { suggest } from '../../../ad/errors.js';
import { parseNumber } from '../numbers.js';

/** A map with known keys. A misspelt key gets a suggestion. */
export function section<Shape extends z.core.$ZodLooseShape>(shape: Shape): z.ZodMiniObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) => (issue.code === 'unrecognized_keys' ? suggest(issue.keys[0], Object.keys(shape)) : undefined),
  });
}

/** A finite number, which may be quoted or carry a pasted minus sign. */
export const number = z.pipe(
  z.transform((given: unknown) => (typeof given === 'string' ? (parseNumber(given) ?? given) : given)),
  z.number(),
);

/** Free text. YAML reads a name such as 2024 as a number. */
export const text = z.pipe(
  z.transform((given: unknown) => (typeof given === 'number' ? String(given) : given)),
  z.string(),
);

/** The keys that every kind of file may start with. */
export const HEADER = {
  $schema: z.optional(z.string()),
  format: z.optional(z.pipe(number, z.literal(1, 'This release reads format 1; a later format needs a later release'))),
  name: z.nullish(text),
  description: z.nullish(text),
};
