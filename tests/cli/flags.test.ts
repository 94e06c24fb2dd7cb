import { join } from 'node:path';
import { expect, test } from 'vitest';
import { listFlag } from '../../src/cli/flag-values.js';
import { examplePath } from '../support/cases.js';
import { scratchFile, scratchFolder, symopt } from '../support/cli.js';

const run = (line) => symopt(...line.split(' ').map((word) => word.replace(/^@(.*)/, (_, name) => examplePath(name))));

test('a list keeps the comma of an index, and composes accents', () => {
  expect(listFlag('tau[0, 1], de\u0301bit', ['a'])).toEqual(['a', 'tau[0,1]', 'débit']);
});

test.each([
  ['compare @toluene-water --pin a.b', '--pin does not apply to a mixture'],
  ['sweep @toluene-water --vary feed[0]=1,2 --solver gop', '--solver does not apply to a mixture'],
  ['sensitivity @toluene-water --no-tighten', '--no-tighten does not apply to a mixture'],
  ['convert @toluene-water --form disjunctive', '--form does not apply to a mixture'],
  ['derive -e x --format c --simplify', '--simplify does not apply to --format c'],
  ['verify proof.json --set temperature=300', '--set does not apply to a certificate without --mixture'],
  ['flash @flash-butenes --csv - --json', '--json and --csv both ask for standard output'],
  ['diagram @toluene-water --svg - --csv -', '--svg and --csv name the same file'],
  ['derive - --at -', 'standard input can be read only once'],
  ['certify @flash-butenes', 'this is a flash, not a mixture. Use "symopt flash"'],
  ['certify model.nl', 'this is a model'],
])('%s is refused, not ignored', async (line, message) => {
  expect(await run(line)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test('--csv - prints the CSV alone, with the unit of a swept column', async () => {
  const { stdout } = await run('flash @flash-alkanes --csv -');
  expect(stdout).toMatch(/^temperature \(K\),status,state,P \(atm\),.*\n390,solved,liquid,10,/);
});

test('a long table of points is written in pieces, with every row once', async () => {
  const xs = Array.from({ length: 2001 }, (_, x) => x);
  const { stdout } = await symopt(
    'derive',
    '-e',
    '2 * x',
    '--order',
    '0',
    '--at',
    scratchFile('p.csv', `x\n${xs.join('\n')}`),
  );
  expect(stdout).toBe(`x,f\n${xs.map((x) => `${x},${2 * x}\n`).join('')}`);
});

test('a sweep warns of a setting that changes nothing', async () => {
  expect((await run('sweep @toluene-water --vary pressure=1,2')).stderr).toContain('the pressure changes nothing');
});

test('verify takes the --set of certify', async () => {
  const proof = join(scratchFolder(), 'proof.json');
  await symopt('certify', examplePath('toluene-water'), '--set', 'feed[0]=2', '--certificate', proof);
  const codeWith = async (...flags) =>
    (await symopt('verify', proof, '--mixture', examplePath('toluene-water'), ...flags)).code;
  expect([await codeWith(), await codeWith('--set', 'feed[0]=2')]).toEqual([1, 0]);
});
