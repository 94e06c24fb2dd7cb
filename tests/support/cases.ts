import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseModel } from '../../src/io/model-file/read.js';

export const examplePath = (name) => fileURLToPath(new URL(`../../examples/${name}.yaml`, import.meta.url));
export const exampleModel = (name) => parseModel(readFileSync(examplePath(name), 'utf8'), `${name}.yaml`);
export const expectedOf = (name) =>
  JSON.parse(readFileSync(new URL(`../expected/${name}.expected.json`, import.meta.url), 'utf8'));
