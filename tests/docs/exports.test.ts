import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as library from '../../src/index.js';
import * as nodeLibrary from '../../src/node.js';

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
