import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { stability } from '../../src/analysis/certify/stability.js';
import type { Certificate } from '../../src/verify/certificate.js';
import { checkWitness } from '../../src/verify/duality.js';
import { verifyCertificate } from '../../src/verify/verify.js';
import { certified, example, expected } from '../gibbs/mixtures.js';

const binary = (await certified(example('butyl-acetate-water'))).certificate!;
const reacting = (await certified(example('esterification'))).certificate!;

/** The reason for rejecting a copy with one value replaced. */
function reasonWith(certificate: Certificate, path: (string | number)[], change: (old: never) => unknown) {
  const copy = JSON.parse(JSON.stringify(certificate));
  const parent = path.slice(0, -1).reduce((node, key) => node[key], copy);
  parent[path.at(-1)!] = change(parent[path.at(-1)!] as never);
  return verifyCertificate(copy).reason;
}

describe('tampering is rejected', () => {
  test.each<[string, Certificate, (string | number)[], (old: never) => unknown, string]>([
    ['a raised bound', binary, ['bound'], (bound) => bound + 1e-13, 'prove only the bound'],
    ['a lowered objective', binary, ['objective'], (objective) => objective - 1e-13, 'above the claimed objective'],
    ['a narrowed gap', binary, ['gap'], () => 1e-12, 'more than the claimed gap'],
    ['a raised tau', binary, ['mixture', 'liquid', 'tau', 0, 1], (tau) => tau + 1e-6, 'above the claimed objective'],
    ['a lowered tau', binary, ['mixture', 'liquid', 'tau', 0, 1], (tau) => tau - 1e-6, 'prove'],
    ['a changed temperature', reacting, ['mixture', 'temperature'], () => 351.001, 'prove'],
    [
      'a vapor that was not there',
      binary,
      ['mixture'],
      (mixture: object) => ({ ...mixture, pressure: 1e5, vapor: { formation: [0, 0] } }),
      'prove only',
    ],
    ['a reaction that was not there', binary, ['mixture', 'elements'], () => ({ A: [1, 1], B: [1, 1] }), 'prove'],
    ['a misspelt key', binary, ['mixture', 'vapour'], () => ({}), 'unknown key "vapour"'],
    [
      'a second form of tau',
      binary,
      ['mixture', 'liquid', 'a'],
      () => [
        [0, 1],
        [1, 0],
      ],
      'exactly one of tau',
    ],
    [
      'a unit that applies to nothing',
      reacting,
      ['mixture', 'liquid', 'energyUnit'],
      () => 'cal/mol',
      'without energy',
    ],
    ['a cap that the state breaks', binary, ['mixture', 'phases'], () => ({ liquid: 1 }), 'more liquids'],
    ['a changed feed', binary, ['mixture', 'feed', 0], () => 0.5000000000000001, 'balance of component 0'],
    [
      'a balance off by 1e-40',
      binary,
      ['phases', 0, 'moles', 1],
      (moles: string) => moles.replace('e', `${'0'.repeat(22)}1e`),
      'balance of component 1',
    ],
    ['a broken element balance', reacting, ['phases', 0, 'moles', 3], () => '0.2', 'balance of element'],
    [
      'a negative amount',
      binary,
      ['phases'],
      () => [
        { kind: 'liquid', moles: ['0.6', '0.5'] },
        { kind: 'liquid', moles: ['-0.1', '0'] },
      ],
      'negative amount',
    ],
    ['a vapor in a mixture without one', binary, ['phases', 0, 'kind'], () => 'vapor', 'does not have'],
    ['a fed component called absent', binary, ['absence', 0], () => '1', 'absent'],
    ['a product called absent', reacting, ['absence'], () => ['1', '0', '-2'], 'absent'],
    ['a raised potential', binary, ['potentials', 0], (potential) => potential + 1e-3, 'prove'],
    ['an extra cell', binary, ['cells'], (cells: unknown[]) => [...cells, cells.at(-1)], 'after the tree is complete'],
    ['the last cell removed', binary, ['cells'], (cells: unknown[]) => cells.slice(0, -1), 'do not cover'],
    ['a cut outside its cell', binary, ['cells', 0, 'at'], () => 1.5, 'cut outside'],
    ['a later format', binary, ['format'], () => 2, 'only format 1'],
    ['an endless number', binary, ['divisor'], () => '1e999999999', 'not a decimal number'],
  ])('%s', (_, certificate, path, change, reason) => {
    expect(reasonWith(certificate, path, change)).toContain(reason);
  });

  test('a claim at the top of the file that a later key overrides', () => {
    const text = JSON.stringify({ ...binary, mixture: { ...(binary.mixture as object), name: 'a "name": \\' } });
    expect(verifyCertificate(text).valid).toBe(true);
    for (const [key, shown] of [
      ['"bound"', '"bound": 0'],
      ['"feed"', '"f\\u0065ed" : [1, 2]'],
    ]) {
      expect(verifyCertificate(text.replace(key, `${shown},${key}`)).reason).toContain('the same key twice');
    }
  });

  test('any removed cell', () => {
    for (const index of binary.cells.keys()) {
      expect(verifyCertificate({ ...binary, cells: binary.cells.toSpliced(index, 1) }).valid).toBe(false);
    }
  });

  test('a local minimum passed off as global, with exact balances and a true objective', async () => {
    const local = expected('butyl-acetate-water').stationaryPoints.find(
      ({ type }: { type: string }) => type === 'local minimum',
    );
    const digits: bigint[] = local.phases[0].moles.map((moles: number) => BigInt(Math.round(moles * 1e15)));
    const phases = [digits, digits.map((each) => 5n * 10n ** 14n - each)].map((moles) => ({
      kind: 'liquid',
      moles: moles.map((each) => `${each}e-15`),
    }));
    const { chemicalPotentials } = await stability(example('butyl-acetate-water'), local.phases[0].moles);
    for (const potentials of [chemicalPotentials, binary.potentials]) {
      const witness = { ...binary, phases, potentials };
      const objective = checkWitness(witness).upper;
      expect(objective).toBeCloseTo(local.objective, 12);
      expect(verifyCertificate({ ...witness, objective, bound: objective - 9e-10 }).reason).toContain('prove');
    }
  });
});

describe('malformed input gets a reason', () => {
  test.each([
    ['{', 'not JSON'],
    ['{\n"gap": 1,\n}', 'on line 3'],
    [{ kind: binary.kind, format: '1' }, 'format holds something that is not a finite number'],
    ['null', 'not an object'],
    [undefined, 'not an object'],
    [{}, 'this is not a symopt'],
  ])('%j', (input, reason) =>
    expect(verifyCertificate(input)).toMatchObject({ valid: false, reason: expect.stringContaining(reason) }),
  );

  test('whatever value is put wherever', () => {
    const pathsOf = (node: unknown): string[][] =>
      typeof node === 'object' && node !== null
        ? Object.entries(node).flatMap(([key, child]) => [[key], ...pathsOf(child).map((path) => [key, ...path])])
        : [];
    const paths = pathsOf({ ...reacting, cells: reacting.cells.slice(0, 8) });
    const values = fc.oneof(
      fc.jsonValue({ maxDepth: 2 }),
      fc.double(),
      fc.constantFrom(0, -1, 1e308, 5e-324, [], '1e400'),
    );
    const property = fc.property(fc.constantFrom(...paths), values, (path, value) => {
      const reason = reasonWith(reacting, path, () => value);
      expect(reason).not.toBe('the certificate cannot be read');
      if (path[0] === 'phases' && path.length === 4) expect(reason).not.toBeNull();
    });
    fc.assert(property, { seed: 3, numRuns: 300 });
  });
});

test.each(['esterification', 'toluene-water', 'butyl-acetate-water'])(
  'the stored format 1 certificate of %s stays valid',
  (name) => {
    const verdict = verifyCertificate(
      readFileSync(new URL(`../fixtures/certificates/${name}.format-1.json`, import.meta.url), 'utf8'),
    );
    expect(verdict.valid).toBe(true);
    expect(verdict.objective).toBeCloseTo(expected(name).objective, 11);
  },
);

test('the checker uses no function of Math that IEEE 754 leaves open', () => {
  const folder = new URL('../../src/verify/', import.meta.url);
  const source = readdirSync(folder)
    .map((file) => readFileSync(new URL(file, folder), 'utf8'))
    .join('');
  expect(new Set(source.match(/Math\.\w+/g))).toEqual(new Set(['Math.abs', 'Math.min', 'Math.max', 'Math.round']));
});
