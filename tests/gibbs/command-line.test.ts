import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseMixture } from '../../src/io/mixture-file.js';
import { loadMixture } from '../../src/io/load-mixture.js';
import { examplePath } from '../support/cases.js';
import { scratchFile, scratchFolder, symopt } from '../support/cli.js';
import { CASES, example, expected } from './mixtures.js';

const tolueneWater = examplePath('toluene-water');
const NRTL = 'components: [a, b]\nfeed: [1, 1]\nliquid:\n  model: nrtl\n  alpha: 0.3\n';

describe('mixture files', () => {
  test.each(CASES)('%s is read as written', (name) => {
    expect(parseMixture(readFileSync(examplePath(name), 'utf8'))).toEqual(example(name));
  });

  test('loadMixture takes settings', async () => {
    const mixture = await loadMixture(tolueneWater, { set: { 'feed[1]': 3, 'tau[1,0]': 0.5 } });
    expect([mixture.feed, mixture.liquid['tau'][1]]).toEqual([
      [0.5, 3],
      [0.5, 1],
    ]);
    await expect(loadMixture(tolueneWater, { temperature: 300 } as never)).rejects.toThrow('no option "temperature"');
  });

  test('the model may be in capitals, and numbers in quotes', () => {
    const { liquid } = parseMixture(`${NRTL.replace('nrtl', 'NRTL')}  tau: [[0, "1e-1"], [2, 0]]`);
    expect(liquid).toEqual({
      model: 'nrtl',
      alpha: 0.3,
      tau: [
        [0, 0.1],
        [2, 0],
      ],
    });
  });

  test.each([
    ['  tau:\n    - [0, 1]\n    - [2, 3]', 'm.yaml:8:11: liquid.tau[1][1] is 3'],
    ['  tau:\n    - [0, 1]\n    - [2]', 'm.yaml:8:7: liquid.tau[1] has 1 entry'],
    ['  tau: 3', 'liquid.tau cannot be 3. Write a list of rows'],
    ['  energy: [[0, 1], [2, 0]]\ntemperature: 300', 'm.yaml:3:1: liquid.energyUnit is missing'],
    [
      '  energy: [[0, 1], [2, 0]]\n  energyUnit: kJ/mol',
      'm.yaml:7:3: liquid.energyUnit cannot be "kJ/mol". Give J/mol, cal/mol or K',
    ],
    ['  b: [[0, 1], [2, 0]]', 'temperature is missing'],
    ['  tau: [[0, 1], [2, 0]]\nvapour: {}', 'unknown key "vapour". Write "vapor"'],
  ])('%j is refused with its place', (lines, message) => {
    expect(() => parseMixture(NRTL + lines, 'm.yaml')).toThrow(message);
  });
});

describe('certify and verify', () => {
  test('a written certificate verifies, for its own mixture and gap only', async () => {
    const proof = join(scratchFolder(), 'proof.json');
    const { code, json } = await symopt('certify', tolueneWater, '--certificate', proof, '--json');
    expect([code, json.status, json.phases.length]).toEqual([0, 'certified', 2]);
    expect(json.objective).toBeCloseTo(expected('toluene-water').objective, 11);
    expect(Object.keys(json)).toEqual(expect.arrayContaining(['bound', 'chemicalPotentials', 'nodes', 'seconds']));
    expect(await symopt('verify', proof, '--mixture', tolueneWater, '--json')).toMatchObject({
      code: 0,
      json: { valid: true, objective: json.objective, bound: json.bound, reason: null },
    });
    const other = await symopt('verify', proof, '--mixture', examplePath('butyl-acetate-water'));
    expect(other).toMatchObject({ code: 1, stdout: expect.stringContaining('another mixture') });
    expect((await symopt('verify', proof, '--gap', '1e-12')).code).toBe(1);
  });

  test.each(['', '{"kind"', '"{}"', '\u0000\u0001\u0002'])(
    '%j is an invalid certificate, not a crash',
    async (text) => {
      expect(await symopt('verify', scratchFile('c.json', text), '--json')).toMatchObject({
        code: 1,
        json: { valid: false },
      });
    },
  );

  test('at the time limit there is a state and a bound, and no file', async () => {
    const proof = join(scratchFolder(), 'proof.json');
    const { code, json, stderr } = await symopt(
      'certify',
      tolueneWater,
      '--time-limit',
      '0',
      '--certificate',
      proof,
      '--json',
    );
    expect([code, json.status, existsSync(proof)]).toEqual([1, 'limit', false]);
    expect(json.bound).toBeLessThan(expected('toluene-water').objective);
    expect(stderr).toContain('no certificate was written');
  });

  test('--set supplies conditions, and warns of one that changes nothing', async () => {
    const file = scratchFile('m.yaml', `${NRTL}  b: [[0, 600], [600, 0]]`);
    const phasesAt = async (set: string) => (await symopt('certify', file, '--set', set, '--json')).json.phases.length;
    expect([
      await phasesAt('temperature=300'),
      await phasesAt('temperature=900'),
      await phasesAt('temperature=300,feed[1]=0'),
    ]).toEqual([2, 1, 1]);
    expect((await symopt('certify', tolueneWater, '--set', 'temperature=300')).stderr).toContain('changes nothing');
  });

  test('--set changes an interaction, as if the file had it', async () => {
    const file = scratchFile('m.yaml', `${NRTL}  tau: [[0, 0.1], [2, 0]]`);
    const { json } = await symopt(
      'certify',
      file,
      '--set',
      'tau[0,1]=2,alpha=0.2',
      '--set',
      'feed[0]=0.5,feed[1]=0.5',
      '--json',
    );
    expect(json.objective).toBeCloseTo(-0.04106, 5);
  });

  test('--composition runs the stability test', async () => {
    const stableAt = async (x: string) =>
      (await symopt('certify', tolueneWater, '--composition', x, '--json')).json.stable;
    expect([await stableAt('0.5,0.5'), await stableAt('0.99,0.01')]).toEqual([false, true]);
  });

  test.each([
    [[examplePath('friction')], 'this is a model'],
    [[tolueneWater, '--set', 'T=300'], 'no setting "T"'],
    [[tolueneWater, '--set', 'tau[1,1]=2'], 'the diagonal of a matrix is fixed'],
    [[tolueneWater, '--set', 'b[0,1]=2'], 'Choose from temperature, pressure, feed[i], tau[i,j].'],
    [[tolueneWater, '--set', 'tau[0,1]=-2'], 'error: liquid.tau[0][1] is -2. Give a positive number'],
    [[tolueneWater, '--set', 'feed[1]=-2'], 'error: feed[1] is negative'],
    [[tolueneWater, '--gap', '-1'], 'the gap is -1'],
    [[tolueneWater, '--certificate', tolueneWater], 'overwrite the input'],
    [[tolueneWater, '--method', 'gop', '--certificate', '-'], 'gives no certificate'],
  ])('%j is bad usage', async (args, message) => {
    expect(await symopt('certify', ...args)).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });
});

test('diagram writes SVG and CSV, in which names stay text', async () => {
  const folder = scratchFolder();
  const [svg, csv] = [join(folder, 'd.svg'), join(folder, 'd.csv')];
  const file = scratchFile('m.yaml', `${NRTL.replace('[a, b]', '["<i>", "=1,2"]')}  tau: [[0, 2], [2, 0]]`);
  const { code, json } = await symopt('diagram', file, '--svg', svg, '--csv', csv, '--json');
  expect([code, json.status, json.kind]).toEqual([0, 'certified', 'gibbs-curve']);
  expect(readFileSync(svg, 'utf8')).toContain('mole fraction of &#60;i&#62;');
  const [header, first] = readFileSync(csv, 'utf8').split('\n');
  expect(header).toBe('equilibrium,region,phases,temperature,kind,x <i>,"x =1,2"');
  expect(first).toBe(`1,1,2,,liquid,${json.regions[0][0].phases[0].moleFractions}`);
});
