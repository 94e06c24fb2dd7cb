/** The JSON Schemas that editors use, made from the schemas that read the files. `npm run schemas` writes them. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import * as z from 'zod/mini';
import { mixtureFileSchema } from '../src/io/mixture-file.js';
import { modelFileSchema } from '../src/io/model-file/schema.js';
import { columnFileSchema, flashFileSchema } from '../src/io/process-file/schema.js';

const SCHEMAS = {
  model: modelFileSchema,
  mixture: mixtureFileSchema,
  flash: flashFileSchema,
  column: columnFileSchema,
};

/** The rule for names uses Unicode classes, which many validators cannot read. */
function override({ jsonSchema }: { jsonSchema: object }): void {
  Reflect.deleteProperty(jsonSchema, 'propertyNames');
}

/** The text of each schema, by its file name. */
export function schemaFiles(): [string, string][] {
  return Object.entries(SCHEMAS).map(([kind, schema]) => {
    const { $schema, ...rest } = z.toJSONSchema(schema, {
      target: 'draft-7',
      io: 'input',
      unrepresentable: 'any',
      override,
    });
    return [`${kind}.schema.json`, `${JSON.stringify({ $schema, title: `symopt ${kind} file`, ...rest }, null, 2)}\n`];
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  mkdirSync('schemas', { recursive: true });
  for (const [file, text] of schemaFiles()) writeFileSync(`schemas/${file}`, text);
}
