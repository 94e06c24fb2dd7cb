import { writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../ad/errors.js';
import { evaluate } from '../../ad/evaluate.js';
import { toText } from '../../ad/print.js';
import { checkPoint } from '../../formulations/model/check.js';
import { loadNlFile } from '../../src/io/nl/load.js';
import { readNl } from '../../src/io/nl/read.js';
import { scratchFile } from '../support/cli.js';
import { body, bytesOf, header, objectiveFile } from './files.js';

const read = (text: string, options = {}) => readNl(bytesOf(text), { file: 'a.nl', ...options });
const valueOf = (expression: string, x1 = 0, x2 = 0) =>
  evaluate(read(objectiveFile(expression)).objective.expr, { x1, x2 });

/** Maximize x1 x2 + 3 x2 subject to 1 <= x1^2 + 2 x2 <= 9, with a defined variable and a suffix. */
const SAMPLE =
  header('2 1 1 1 0', { 3: '1 1', 5: '1 2 1', 8: '2 2', 10: '1 0 0 0 0' }) +
  body(
    'S4 1 scaling_factor, 0 2.5, V2 1 0, 1 2, o5, v0, n2, C0, v2, O0 1, o2, v0, v1, d1, 0 7, x1, 1 1.25, ' +
      'r, 0 1 9, b, 2 -4, 1 5.5, k1, 1, J0 2, 0 0, 1 0, G0 2, 0 0, 1 3',
  );

function describeModel({ variables, constraints, objective }) {
  return [
    ...variables.map(({ name, lower, upper, start }) => `${lower.value} ${name} ${upper.value} ${start?.value}`),
    ...constraints.map(({ name, relation }) => `${name}: ${toText(relation)}`),
    `${objective.sense} ${toText(objective.expr)}`,
  ];
}

const SAMPLE_MODEL = [
  '-4 x1 Infinity undefined',
  '-Infinity x2 5.5 1.25',
  'c1: 1 <= 2 * x2 + x1^2 <= 9',
  'maximize x1 * x2 + 3 * x2',
];

/** SAMPLE in binary. Letters and digits in quotes are bytes; i, d and s tag integers, reals and short integers. */
function binarySample(isLittleEndian: boolean) {
  const items =
    "'S i4 i1 i3 'r 'e 'f i0 d2.5 'V i2 i1 i0 i1 d2 'o i5 'v i0 's s2 'C i0 'v i2 'O i0 i1 'o i2 'v i0 'o i2 'l i1 'v i1 " +
    "'x i1 i1 d1.25 'r '0 d1 d9 'b '2 d-4 '1 d5.5 'k i1 i1 'J i0 i2 i0 d0 i1 d0 'G i0 i2 i0 d0 i1 d3";
  const chunks = items.split(' ').map(([tag, ...rest]) => {
    const [setter, size] = { i: ['setInt32', 4], d: ['setFloat64', 8], s: ['setInt16', 2] }[tag] ?? [];
    if (!setter) return Buffer.from(rest[0]);
    const view = new DataView(new ArrayBuffer(size));
    view[setter](0, Number(rest.join('')), isLittleEndian);
    return Buffer.from(view.buffer);
  });
  const changes = { 1: 'b3 1 1 0', 3: '1 1', 6: `0 0 ${isLittleEndian ? 1 : 2} 1`, 8: '2 2', 10: '1 0 0 0 0' };
  return Buffer.concat([Buffer.from(header('2 1 1 1 0', changes)), ...chunks]);
}

describe('the same model is read from', () => {
  it.each([
    ['text', bytesOf(SAMPLE)],
    [
      'text with comments and empty lines',
      bytesOf(SAMPLE.replace('C0\n', 'C0\t#row #1\n\n').replace('v1\n', 'v1#y\n')),
    ],
    ['Windows line ends', bytesOf(SAMPLE.replaceAll('\n', '\r\n'))],
    ['bare carriage returns', bytesOf(SAMPLE.replaceAll('\n', '\r'))],
    ['a byte-order mark', bytesOf(`\uFEFF${SAMPLE}`)],
    ['UTF-16', Buffer.from(`\uFEFF${SAMPLE}`, 'utf16le')],
    ['a comment in a legacy code page', Buffer.from(SAMPLE.replace('C0', 'C0 # größe'), 'latin1')],
    ['little-endian binary', binarySample(true)],
    ['big-endian binary', binarySample(false)],
  ])('%s', (_, bytes) => expect(describeModel(readNl(bytes))).toEqual(SAMPLE_MODEL));
});

describe('operators', () => {
  it.each([
    ['o1, v0, v1', 7, 2, 5],
    ['o4, v0, v1', -7, 2, -1],
    ['o55, v0, v1', -7, 2, -3],
    ['o6, v0, v1', 1, 2, 0],
    ['o5, v0, n3', -2, 0, -8],
    ['o48, v0, v1', 1, 0, Math.PI / 2],
    ['o57, v0, n1', -1.25, 0, -1.3],
    ['o58, v0, n0', -1.75, 0, -1],
    ['o11, 3, v0, v1, n4', 7, 5, 4],
    ['o12, 3, v0, v1, n4', 7, 5, 7],
    ['o54, 3, v0, o16, v1, n.5e1', 7, 5, 7],
    ['o64, 3, n-1, n-2, n0, n1, n3, v0', -5, 0, 3],
    ['o64, 3, n-1, n-2, n0, n1, n3, v0', 2, 0, 3],
    ['o2, o43, v0, o2, n2, v0', 0, 0, 0],
    ['o35, v0, n1, n2', -3, 0, 1],
    ['o35, o29, v0, n0, o43, v0, n2', -3, 0, 2],
    ['o35, o21, o29, v0, n0, o29, o43, v0, n0, n1, n2', -3, 0, 2],
    ['o35, o20, o23, v0, n0, o29, o43, v0, n0, n1, n2', -3, 0, 1],
    ['o35, o34, o24, v0, v1, n1, n2', 3, 3, 2],
    ['o35, o70, 3, v0, v1, n1, n1, n2', 3, 0, 2],
    ['o35, o71, 3, v0, v1, n0, n1, n2', 3, 0, 1],
  ])('%s at (%d, %d)', (expression, x1, x2, value) => expect(valueOf(expression, x1, x2)).toBeCloseTo(value, 12));

  it.each([
    [22, [1, 0, 0]],
    [23, [1, 1, 0]],
    [24, [0, 1, 0]],
    [28, [0, 1, 1]],
    [29, [0, 0, 1]],
    [30, [1, 0, 1]],
  ])('comparison o%d below, at and above equality', (code, truths) => {
    expect([-1, 0, 1].map((x) => valueOf(`o35, o${code}, v0, v1, n1, n0`, x, 0))).toEqual(truths);
  });

  it('reads a tree 50,000 deep', () => {
    expect(valueOf(`${'o0, v1, o15, '.repeat(25_000)}v0`, 1, 2)).toBe(50_001);
  });
});

it('finds the integers from the ordering', () => {
  const text = header('9 0 0 0 0', { 5: '4 6 2', 7: '1 1 1 1 1' }) + body('b, 3, 0 0 1, 3, 3, 3, 3, 3, 3, 3');
  const [c, b, i] = ['continuous', 'binary', 'integer'];
  expect(read(text).variables.map(({ type }) => type)).toEqual([c, b, c, i, c, i, c, b, i]);
});

it('keeps free rows and further objectives as expressions, and takes the objective that is asked for', () => {
  const text = header('1 1 2 0 0') + body('C0, o44, v0, O0 0, v0, O1 1, o15, v0, r, 3, b, 3');
  expect(read(text).expressions.map(({ name }) => name)).toEqual(['c1', 'objective2']);
  expect(read(text, { objective: 2 }).objective.sense).toBe('maximize');
  expect(read(text, { objective: 0 }).objective).toBeUndefined();
  expect(() => read(text, { objective: 3 })).toThrow(/no objective number 3/);
});

describe('a row x2 complementary to x1', () => {
  it.each([
    [
      '2 1',
      [
        [1, 5],
        [3, 0],
      ],
      [
        [1, -5],
        [3, 5],
      ],
    ],
    [
      '1 4',
      [
        [4, -5],
        [3, 0],
      ],
      [
        [4, 5],
        [3, -5],
      ],
    ],
    ['3', [[9, 0]], [[9, 1]]],
    [
      '4 1',
      [
        [1, 5],
        [1, -5],
      ],
      [[2, 0]],
    ],
    [
      '0 1 4',
      [
        [1, 5, 0],
        [3, 0, 0],
        [4, -5, 5],
      ],
      [
        [1, -5, 5],
        [3, -5, 5],
        [3, 5, 0],
        [4, 5, 0],
      ],
    ],
  ])('with the bounds "%s"', (bounds, solutions, others) => {
    const model = read(header('2 1 0 0 0') + body(`C0, v1, r, 5 1 1, b, ${bounds}, 3`));
    expect([...solutions, ...others].filter((x) => checkPoint(model, x).isFeasible)).toEqual(solutions);
  });
});

describe('names', () => {
  it('come from the files beside the .nl file', async () => {
    const path = scratchFile('m.nl', SAMPLE);
    writeFileSync(path.replace(/nl$/, 'col'), "\uFEFFflow['a b']\r\ny\r\n");
    writeFileSync(path.replace(/nl$/, 'row'), 'limit\nprofit\n');
    const model = await loadNlFile(path);
    expect([model.name, ...[...model.variables, ...model.constraints].map(({ name }) => name)]).toEqual([
      'm',
      "flow['a b']",
      'y',
      'limit',
    ]);
  });

  it('are refused when they cannot be this model’s', () => {
    expect(() => read(SAMPLE, { col: 'a\nb\nc\n' })).toThrow(/^a\.col: .*3 names, not 2/);
    expect(() => read(SAMPLE, { col: 'a\na\n' })).toThrow(/"a" twice/);
  });
});

describe('is refused:', () => {
  it.each([
    ['an empty file', '', /a\.nl:1: the file is empty/],
    ['another kind of file', 'garbage\n', /not a \.nl file/],
    ['a rare binary variant', 'z3 1 1 0\n', /variant "z"/],
    ['an absurd size', header('2000000000 2000000000 1 0 0'), /a\.nl:2: the header declares/],
    ['an absurd list', objectiveFile('o54, 2000000000, v0'), /expected an expression/],
    ['too many integers', header('1 0 0 0 0', { 7: '2 0 0 0 0' }) + body('b, 3'), /a\.nl:7:/],
    ['an imported function', header('1 0 0 0 0') + body('F0 1 -1 gsl_sf_gamma, b, 3'), /function "gsl_sf_gamma"/],
    ['an SOS set', header('1 0 0 0 0') + body('S0 1 sosno, 0 1, b, 3'), /SOS sets/],
    ['a logical constraint', header('1 0 0 0 0 1') + body('b, 3'), /logical constraints/],
    ['constraint programming', objectiveFile('o74, 2, v0, v1'), /a\.nl:12: .*"alldiff"/],
    ['an unknown operator', objectiveFile('o99, v0'), /no operator o99/],
    ['a variable out of range', objectiveFile('v2'), /variable 2 is out of range/],
    ['a decimal comma', objectiveFile('n1,5'), /found "1,5"/],
    ['NaN', objectiveFile('nnan'), /found "nan"/],
    ['a repeated segment', SAMPLE + body('C0, n1'), /C0 comes twice/],
    ['a definition that uses itself', SAMPLE.replace('o5\nv0', 'o5\nv2'), /used before its definition/],
  ])('%s', (_, text, message) => expect(() => read(text)).toThrow(message));

  it('a file cut off anywhere', () => {
    for (const bytes of [bytesOf(SAMPLE), binarySample(true)]) {
      for (let length = 0; length < bytes.length; length++)
        expect(() => readNl(bytes.subarray(0, length))).toThrow(InputError);
    }
  });

  it('with nothing but an InputError, a file with any one byte damaged', () => {
    const crashes = [bytesOf(SAMPLE), binarySample(true)].flatMap((bytes) =>
      Array.from(bytes).flatMap((_, at) =>
        [0, 45, 57, 127, 255].filter((value) => {
          try {
            return !readNl(Uint8Array.from(bytes).with(at, value));
          } catch (error) {
            return !(error instanceof InputError);
          }
        }),
      ),
    );
    expect(crashes).toEqual([]);
  });
});

it('takes a string too, and refuses other arguments and unknown options', () => {
  expect(describeModel(readNl(SAMPLE))).toEqual(SAMPLE_MODEL);
  expect(() => readNl(undefined)).toThrow(/contents of the \.nl file are undefined/);
  expect(() => readNl(SAMPLE, { rows: 'a' })).toThrow(/no option "rows". Write "row"/);
  expect(() => readNl(SAMPLE, { col: ['a', 'b'] })).toThrow(/option col is/);
});
