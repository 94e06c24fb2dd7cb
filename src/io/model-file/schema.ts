import * as z from 'zod/mini';
import { NAME_PATTERN } from '../../../ad/tokens.js';
import { HEADER, section } from '../yaml/schema.js';

export type Formula = string | number;
export type RelationsEntry = string | string[] | Record<string, string> | null;

export interface VariableEntry {
  type?: 'continuous' | 'integer' | 'binary' | null;
  lower?: Formula | null;
  upper?: Formula | null;
  start?: Formula | null;
  fixed?: Formula | null;
}

export interface TermEntry {
  when?: RelationsEntry;
  constraints?: RelationsEntry;
  disjunctions?: DisjunctionsEntry;
}

export type DisjunctionsEntry = Record<string, Record<string, TermEntry | null>> | null;

/** What a model and a submodel both may hold. */
export interface BlockEntry {
  parameters?: Record<string, Formula> | null;
  variables?: Record<string, VariableEntry | null> | null;
  expressions?: Record<string, Formula> | null;
  constraints?: RelationsEntry;
  complements?: Record<string, [Formula, Formula]> | null;
  disjunctions?: DisjunctionsEntry;
  logic?: string | string[] | null;
  submodels?: Record<string, BlockEntry> | null;
}

export interface ModelFile extends BlockEntry {
  name?: string | null;
  description?: string | null;
  minimize?: Formula;
  maximize?: Formula;
  pins?: string[] | null;
}

const name = z
  .string()
  .check(
    z.regex(
      new RegExp(`^${NAME_PATTERN.source}$`, 'u'),
      'Start with a letter or _, and go on with letters, digits or _',
    ),
  );
const termName = z.string().check(z.regex(/^[\p{L}\p{M}\d_]+$/u, 'Use letters, digits and _'));
const formula = z.union([z.string(), z.number()], 'Write a number or an expression, such as 2 * p');
/** YAML's `.inf` is a bound too. */
const bound = z.pipe(
  z.transform((given: unknown) => (given === Infinity ? 'inf' : given === -Infinity ? '-inf' : given)),
  z.nullish(formula),
);
const relation = z.string('Write a relation, such as x + y <= 1');
const relations = z.nullish(z.union([relation, z.array(relation), z.record(z.string(), relation)]));

const variable = section({
  type: z.nullish(z.enum(['continuous', 'integer', 'binary'])),
  lower: z.optional(bound),
  upper: z.optional(bound),
  start: z.nullish(formula),
  fixed: z.nullish(formula),
});

const term: z.ZodMiniType<TermEntry> = section({
  when: relations,
  constraints: relations,
  disjunctions: z.optional(z.lazy(() => disjunctions)),
});
const disjunctions: z.ZodMiniType<DisjunctionsEntry | undefined> = z.nullish(
  z.record(name, z.record(termName, z.nullable(term))),
);

const BLOCK = {
  parameters: z.nullish(z.record(name, formula)),
  variables: z.nullish(z.record(name, z.nullable(variable))),
  expressions: z.nullish(z.record(name, formula)),
  constraints: relations,
  complements: z.nullish(z.record(z.string(), z.tuple([formula, formula], 'Write a pair, such as [x, 5 - y]'))),
  disjunctions: z.optional(disjunctions),
  logic: z.nullish(z.union([z.string(), z.array(z.string())])),
  submodels: z.nullish(
    z.record(
      name,
      z.lazy(() => submodel),
    ),
  ),
};
const submodel: z.ZodMiniType<BlockEntry> = section({ description: HEADER.description, ...BLOCK });

export const modelFileSchema: z.ZodMiniType<ModelFile> = section({
  ...HEADER,
  ...BLOCK,
  minimize: z.optional(formula),
  maximize: z.optional(formula),
  pins: z.nullish(z.array(z.string(), 'Write a list of terms, such as [regime.laminar]')),
});
