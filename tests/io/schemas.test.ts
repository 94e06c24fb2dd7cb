import { readFileSync, readdirSync } from 'node:fs';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { schemaFiles } from '../../scripts/schemas.js';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
const validators = Object.fromEntries(
  schemaFiles().map(([file, text]) => [file.split('.')[0], new Ajv({ strict: false }).compile(JSON.parse(text))]),
);

test.each(schemaFiles())('schemas/%s is current; "npm run schemas" writes it', (file, text) => {
  expect(read(`schemas/${file}`)).toBe(text);
});

test('every example fits exactly one schema', () => {
  for (const file of readdirSync(new URL('../../examples', import.meta.url)).filter((name) => name.endsWith('.yaml'))) {
    const data = parse(read(`examples/${file}`));
    expect(Object.values(validators).filter((fits) => fits(data)).length, file).toBe(1);
  }
});

test('a misspelt key fits none', () => {
  expect(validators.model({ variables: { x: { uper: 1 } } })).toBe(false);
});
