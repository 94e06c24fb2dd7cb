import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as library from '../../src/index.js';
import * as nodeLibrary from '../../src/node.js';
import { examplePath } from '../support/cases.js';
import { scratchFile } from '../support/cli.js';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
const page = read('docs/api.md');
const [shared, nodeOnly] = page.split('## Only in');

/** The names in one column of a page's tables. */
const listed = (text, column) =>
  text
    .split('\n')
    .flatMap((line) => Array.from((line.split('|')[column] ?? '').matchAll(/`(\w+)`/g), ([, name]) => name))
    .sort();

/** Types leave nothing behind at run time, so they are read from the entry's source. */
const typesIn = (path) =>
  Array.from(read(path).matchAll(/^export (type )?\{([^}]*)\}/gm))
    .flatMap(([, areAll, items]) => items.split(',').filter((item) => areAll || item.trim().startsWith('type ')))
    .flatMap((item) => item.match(/\w+(?=\s*$)/) ?? [])
    .sort();

test('the library exports exactly the values that docs/api.md lists', () => {
  expect(Object.keys(library).sort()).toEqual(listed(shared, 2));
  expect(Object.keys(nodeLibrary).sort()).toEqual(listed(page, 2));
});

test('the library exports exactly the types that docs/api.md lists', () => {
  expect(read('src/index.ts')).not.toMatch(/^export (?!(type )?\{)/m);
  expect(typesIn('src/index.ts')).toEqual(listed(shared, 3));
  expect(typesIn('src/node.ts')).toEqual(listed(nodeOnly, 3));
});

test('a model that is a module gets all of symopt/node, and this very copy of it', async () => {
  const module = scratchFile(
    'extended.ts',
    `import * as symopt from 'symopt/node';
    const model = await symopt.loadModel(${JSON.stringify(examplePath('friction'))});
    for (const name of Object.keys(symopt)) model.parameter('has_' + name, 1);
    export default model;`,
  );
  const model = await nodeLibrary.loadModel(module);
  expect(Object.keys(nodeLibrary).filter((name) => !model.has(`has_${name}`))).toEqual([]);
});
