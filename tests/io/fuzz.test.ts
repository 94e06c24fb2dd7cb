/** Whatever is done to a good input, each of our parsers gives a result or one of our own errors. */
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { certify, InputError, parseMixture, parseModel, parseRelation, processModel } from '../../src/index.js';
import { readNl, verifyCertificate, writeNl } from '../../src/index.js';
import { decodeText } from '../../src/io/decode.js';
import { parsePoints } from '../../src/io/points-file.js';
import { exampleModel, examplePath } from '../support/cases.js';

const SETTINGS = { seed: 8, numRuns: 150 };
const examples = (...names) => names.map((name) => readFileSync(examplePath(name), 'utf8'));

const SCRAPS = ['', ' ', ...': , ; [ ] { } ( ) " \n \t - * &a *a !!x ? | # .nan ~ 0 -1 1e999 << x not é'.split(' ')];
const ODD_VALUES = [undefined, null, true, 0, -1, 0.5, 1e9, 1e308, 5e-324, '', 'x', 'constructor', '1 K', [], [[]], {}];

/** A sample with up to three stretches of text replaced. */
function damagedText(samples) {
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.constantFrom(0, 0, 1, 4, 12), fc.constantFrom(...SCRAPS)), {
    minLength: 1,
    maxLength: 3,
  });
  const apply = (text, [at, cut, scrap]) => {
    const start = at % (text.length + 1);
    return text.slice(0, start) + scrap + text.slice(start + cut);
  };
  return fc.tuple(fc.constantFrom(...samples), edits).map(([sample, changes]) => changes.reduce(apply, sample));
}

const slotsOf = (data) =>
  data && typeof data === 'object' ? Object.keys(data).flatMap((key) => [[data, key], ...slotsOf(data[key])]) : [];

/** Valid JSON with one value replaced or removed, which gets past the syntax to the checks behind it. */
function damagedData(samples) {
  const choice = fc.tuple(fc.constantFrom(...samples), fc.noBias(fc.nat()), fc.constantFrom(...ODD_VALUES));
  return choice.map(([sample, at, value]) => {
    const data = structuredClone(sample);
    const slots = slotsOf(data);
    const [holder, key] = slots[at % slots.length];
    holder[key] = value;
    return JSON.stringify(data);
  });
}

const damagedFile = (samples) => fc.oneof(damagedText(samples), damagedData(samples.map((text) => parse(text))));
const LOGIC = 'not d.a and (d.b or y) implies atleast(1, d.a, y xor d.b) iff exactly(2, y, d.a, d.b)';
const withLogic = (logic) =>
  JSON.stringify({ variables: { y: { type: 'binary' } }, disjunctions: { d: { a: {}, b: {} } }, logic });

test.each([
  ['model files', damagedFile(examples('nested', 'bard1', 'eight-process', 'friction')), parseModel, 600],
  ['mixture files', damagedFile(examples('toluene-water', 'esterification', 'ethyl-acetate-water')), parseMixture],
  ['flash and column files', damagedFile(examples('flash-butenes', 'flash-solvents', 'column-low-duty')), processModel],
  ['relations', damagedText(['-1 <= max(x, 2.5e-3)^-y² / log(z.a) <= ifelse(x, 1, 2)']), parseRelation],
  ['logic', damagedText([LOGIC, 'y or ( not d.a )']).map(withLogic), parseModel],
  ['tables', damagedText(['Run 3\nx;y;note\n1,5;-2;"a;b"\n\n3;4e2;', 'x,y\n1.5,2']), (text) => parsePoints(text, 'xy')],
  ['.nl files', damagedText([writeNl(exampleModel('bard1'))]), (text) => readNl(new TextEncoder().encode(text))],
  ['bytes', fc.uint8Array(), decodeText],
])('damaged %s', (_, inputs, read, numRuns = SETTINGS.numRuns) => {
  const outcomes = new Set();
  const property = fc.property(inputs, (input) => {
    try {
      read(input);
      outcomes.add('read');
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      outcomes.add('refused');
    }
  });
  fc.assert(property, { ...SETTINGS, numRuns });
  expect([...outcomes].sort()).toEqual(['read', 'refused']);
});

test('a damaged certificate gets a verdict, and a valid one still brackets the minimum', async () => {
  const { certificate, objective } = await certify(parseMixture(examples('toluene-water')[0]));
  const property = fc.property(damagedData([certificate]), (text) => {
    const damaged = JSON.parse(text);
    const verdict = verifyCertificate(damaged);
    if (!verdict.valid) expect(verdict.reason).toMatch(/\w/);
    else if (JSON.stringify(damaged.mixture) === JSON.stringify(certificate.mixture))
      expect([verdict.bound <= objective, objective <= verdict.objective + 1e-12]).toEqual([true, true]);
  });
  fc.assert(property, SETTINGS);
});
