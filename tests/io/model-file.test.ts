import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { stringify, parse } from 'yaml';
import { partsOf } from '../../ad/relation.js';
import { statementsOf } from '../../formulations/model/parts.js';
import { boundsOf } from '../../formulations/model/values.js';
import { parseModel, toText } from '../../src/index.js';
import { decodeText } from '../../src/io/decode.js';
import { SourceDocument } from '../../src/io/yaml/document.js';
import { examplePath } from '../support/cases.js';

const meaning = (model) => ({
  ...boundsOf(model),
  statements: statementsOf(model).map(({ expressions }) => expressions.map((e) => toText(e))),
});
const withX = (rest) => `variables:\n  x: {lower: 0, upper: 9}\n${rest}`;

describe('files as people save and type them', () => {
  const clean = readFileSync(examplePath('log-reciprocal'), 'utf8');
  const utf16 = (text) => Buffer.from(text, 'utf16le');

  test.each([
    ['a byte-order mark', Buffer.from(`\uFEFF${clean}`)],
    ['UTF-16', utf16(`\uFEFF${clean}`)],
    ['UTF-16 without a mark', utf16(clean)],
    ['big-endian UTF-16', utf16(`\uFEFF${clean}`).swap16()],
    ['Windows line ends', Buffer.from(clean.replaceAll('\n', '\r\n'))],
    ['no-break spaces', Buffer.from(clean.replaceAll(' ', '\u00A0'))],
    ['pasted signs', Buffer.from(clean.replaceAll('<=', '≤').replaceAll('>=', '≥').replaceAll('*', '×'))],
    ['quoted numbers', Buffer.from(clean.replace(/(lower|upper|demand): ([\d.]+)/g, '$1: "$2"'))],
    ['compact JSON', Buffer.from(JSON.stringify(parse(clean)))],
    ['JSON with tabs', Buffer.from(JSON.stringify(parse(clean), null, '\t'))],
    ['sections in another order', Buffer.from(stringify(Object.fromEntries(Object.entries(parse(clean)).reverse())))],
  ])('%s', (_, bytes) => {
    expect(meaning(parseModel(decodeText(bytes)))).toEqual(meaning(parseModel(clean)));
  });

  test('a legacy code page is named, with its line', () => {
    expect(() => decodeText(Buffer.from('a: 1\nname: débit', 'latin1'), 'm.yaml')).toThrow(
      /m.yaml:2: .*Save the file as UTF-8/,
    );
  });

  test('accents compose, and a pasted minus is a minus', () => {
    const model = parseModel('variables:\n  débit: {lower: −2, upper: .inf}\nminimize: de\u0301bit');
    expect([boundsOf(model).lower[0], boundsOf(model).upper[0], toText(model.objective.expr)]).toEqual([
      -2,
      Infinity,
      'débit',
    ]);
  });

  test('commas inside brackets do not split an entry', () => {
    const model = parseModel(
      'variables:\n  x: {upper: max(1, min(7,8)), lower: 2}\nconstraints: [min(x, 3) <= 1, max(x,0,5) >= 0]',
    );
    expect(model.constraints.map(({ relation }) => toText(relation))).toEqual([
      'min(x, 3) <= 1',
      'max(max(x, 0), 5) >= 0',
    ]);
    expect([boundsOf(model).lower[0], boundsOf(model).upper[0]]).toEqual([2, 7]);
  });

  test.each(['[0,5, 0,5]', '[1,05]', '[x - 0,5]', '{lower: 0,5}', '[[0, 3,1], [4, 0]]', '[1,5,\n 2,5]', '[1,5 ,2,5]'])(
    '%s has a decimal comma',
    (value) => {
      expect(() => new SourceDocument(`a: ${value}`)).toThrow(/decimal comma/);
    },
  );

  test.each(['[0,5]', '[0.5,0.5]', '[1,2,3]', '[[0,3.1], [4,0]]', '[1e-3,2]', '[x1,5]'])('%s has none', (value) => {
    expect(new SourceDocument(`a: ${value}`).data).toEqual(parse(`a: ${value}`));
  });
});

test.each([
  [withX('constraints:\n  c: x + * 2 <= 1'), /m.yaml:4:10: expected a number/],
  [withX('minimize: >-\n  x + 1\n  + xx'), /m.yaml:5:5: unknown name "xx".*"x"/],
  [withX('minimise: x'), /m.yaml:3:1: unknown key "minimise". Write "minimize"/],
  [withX('  y: {uper: 1}'), /m.yaml:3:7: unknown key "uper" in variables.y. Write "upper"/],
  [withX('  y: {upper:1}'), /space after the colon/],
  [withX('  y: {type: integr}'), /m.yaml:3:7: variables.y.type cannot be "integr". Write "integer"/],
  [withX('  y: {lower: 2, upper: 1}'), /m.yaml:3:3: the lower bound 2 of y is above its upper bound 1/],
  [withX('  y: {start: .nan}'), /m.yaml:3:7: variables.y.start cannot be NaN/],
  [withX('  y: {lower: .inf}'), /m.yaml:3:3: "lower" of y is Infinity/],
  [withX('  y: 3'), /m.yaml:3:3: variables.y cannot be 3/],
  [withX('  x: {}'), /m.yaml:3:3: the key "x" was already given on line 2/],
  [withX('  2y: {}'), /m.yaml:3:3: "2y" is not a valid name/],
  [withX('\ty: {}'), /m.yaml:3:1: .*Indent with spaces/],
  [withX('parameters:\n  p: 1,5'), /m.yaml:4:7: .*decimals with a point/],
  [withX('parameters:\n  x: 1'), /"x" is already the name of a parameter/],
  [withX('parameters:\n  p: 1\n  q: 2 * p'), /m.yaml:5:3: the parameter q depends on p/],
  [withX('expressions:\n  a: b + 1\n  b: a * x'), /m.yaml:5:3: .*\(a -> b -> a\)/],
  [withX('minimize: x\nmaximize: x'), /m.yaml:4:1: .*both/],
  [withX('complements:\n  c: [x]'), /m.yaml:4:3: .*Write a pair/],
  [withX('disjunctions:\n  d:\n    a: {constraint: [x = 1]}'), /m.yaml:5:9: unknown key "constraint".*"constraints"/],
  [withX('disjunctions:\n  d:\n    a: {disjunctions: {d: {b: {}}}}'), /already a disjunction named "d"/],
  [withX('disjunctions:\n  d: {on: {}, off: {}}\nlogic:\n  - d.on or d.of'), /m.yaml:6:13: unknown name "d.of"/],
  [withX('format: 2'), /m.yaml:3:1: .*later release/],
  [withX('  y: {start: NaN}'), /m.yaml:3:14: NaN is used as a number/],
  [withX('disjunctions:\n  d: {a: {}, b: {}}\npins: [d.a, d.b]'), /m.yaml:5:13: two terms of d are pinned/],
  [withX('pins: [d.a]'), /m.yaml:3:8: the model has no term "d.a"/],
  ['```yaml\nname: x\n```', /m.yaml:1:1: this line is a Markdown fence/],
  [withX('constraints:\n  - x <= 1\n    - x <= 2'), /m.yaml:4:5: a dash here .*Line up the dashes/],
  [withX('constraints:\n  -x <= 1'), /m.yaml:3:1: a dash here/],
  [withX('---\nname: x'), /m.yaml:3:1: a second document/],
  ['{format: 1, cells: [], mixture: {}}', /this is a certificate, not a model. Use "symopt verify"/],
  ['', /m.yaml: the file is empty/],
  ['- 1', /the file cannot be a list/],
  ['name: x', /no variables/],
])('bad input %#', (text, message) => {
  expect(() => parseModel(text, 'm.yaml')).toThrow(message);
});

test.each([
  ['constraints:\n  - x\n    - 2 * x <= 1', '-x <= 1'],
  ['constraints:\n  - -x <= 1', '-x <= 1'],
  ['constraints: -x <= 1', '-x <= 1'],
  ['constraints:\n  c:\n    -x <= 1', '-x <= 1'],
  ['constraints:\n  - "0 <= x\n    - 1 <= 2"', '0 <= x - 1 <= 2'],
])('the dash in %j is a minus sign', (text, relation) => {
  expect(toText(parseModel(withX(text)).constraints[0].relation)).toBe(relation);
});

test('expressions may use later ones, through a chain of any length', () => {
  const chain = Array.from({ length: 5000 }, (_, i) => `  e${i}: e${i + 1} + 1`).join('\n');
  expect(toText(parseModel(withX(`expressions:\n${chain}\n  e5000: x\nminimize: e0`)).objective.expr)).toBe('x + 5000');
});

test('submodels share a body by alias, and see the names around them', () => {
  const model = parseModel(`
parameters: {head: 10}
submodels:
  a: &pipe
    parameters: {K: 2}
    variables: {Q: {lower: 0}}
    constraints: {loss: K * Q^2 = head}
  b: {<<: *pipe, parameters: {K: 3}}
maximize: a.Q + b.Q`);
  expect(model.parameters.map(({ name, value }) => `${name}=${value}`)).toEqual(['head=10', 'a.K=2', 'b.K=3']);
  expect(
    model.constraints.map(({ name, relation }) => [name, ...partsOf(relation).map((part) => toText(part))]),
  ).toEqual([
    ['a.loss', 'a.K * a.Q^2', 'head'],
    ['b.loss', 'b.K * b.Q^2', 'head'],
  ]);
});

test.each([
  [
    'aliases',
    Array.from({ length: 30 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`).reduce(
      (a, b) => `${a}\n${b}`,
      'a0: &a0 1',
    ),
    /aliases expand/,
  ],
  ['an alias of itself', 'a: &a [*a]', /no anchor before it/],
  ['brackets', '['.repeat(1e6), /deeper than 200/],
  ['spaced brackets', `${'[ '.repeat(20_000)}${']'.repeat(20_000)}`, /deeper than 200/],
  ['dashes', '- '.repeat(300), /deeper than 200/],
  ['JSON objects', '{"a":'.repeat(200_000), /deeper than 200/],
  ['length', '\n'.repeat(5_000_001), /more than 5000000 keys, values, signs and gaps/],
])('the limit on %s', (_, text, message) => {
  expect(() => parseModel(text)).toThrow(message);
});

test('200 levels are within the limit', () => {
  const nested = (levels) => `${'['.repeat(levels)}1${']'.repeat(levels)}`;
  expect(JSON.stringify(new SourceDocument(nested(200)).data)).toBe(nested(200));
  expect(() => new SourceDocument(nested(201))).toThrow(/deeper than 200/);
});
