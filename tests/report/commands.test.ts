import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { parseModel } from '../../src/io/model-file/read.js';
import { writeNl } from '../../src/io/nl/write.js';
import { examplePath } from '../support/cases.js';
import { scratchFile, scratchFolder, symopt } from '../support/cli.js';
import { dataFile, HOSTILE, hostileMixture, hostileModel, reportOf } from './pages.js';

const FLASH = ['flash', examplePath('flash-alkanes')];
const COLUMN = ['column', examplePath('column-low-reflux')];
const INFEASIBLE = { parameters: { p: 1 }, variables: { x: { lower: 0, upper: 1 } }, constraints: ['x = p + 1'] };

test('the page has the numbers of the result, which --report does not change', async () => {
  const args = ['solve', examplePath('friction'), '--set', 'f=0.05', '--json'];
  const [page, plain] = [await reportOf(...args), await symopt(...args)];
  expect({ ...page.json, seconds: 0 }).toEqual({ ...plain.json, seconds: 0 });
  expect(page.texts('td')).toEqual(['regime', 'laminar', 'Re', '1280']);
  expect(page.texts('annotation')).toContain('f = 0.05');
});

test.each([
  ['solve', () => dataFile(INFEASIBLE)],
  ['compare', () => dataFile(INFEASIBLE)],
  ['sensitivity', () => dataFile(INFEASIBLE)],
  ['sweep', () => dataFile(INFEASIBLE), '--vary', 'p=1,2,3'],
  ['solve', () => examplePath('eight-process'), '--time-limit', '0'],
  ['compare', () => examplePath('toluene-water'), '--time-limit', '0'],
  ['certify', () => examplePath('five-component-nrtl'), '--max-cells', '3'],
  ['certify', () => examplePath('toluene-water'), '--method', 'falk-soland', '--time-limit', '0'],
  [FLASH[0], () => FLASH[1], '--time-limit', '0'],
  [COLUMN[0], () => COLUMN[1], '--time-limit', '0'],
])('%s without an answer still gets a page, which claims none (%#)', async (command, file, ...flags) => {
  const page = await reportOf(command, file(), ...flags);
  expect(page.code).toBe(1);
  expect(page.all('.status').length).toBeGreaterThan(0);
  expect(page.texts('.status').filter((status) => /certified|optimal|^local$|solved/.test(status))).toEqual([]);
  expect(page.all('svg').map(String).join('')).not.toMatch(/NaN|Infinity|undefined/);
});

test.each([
  ['solve', hostileModel],
  ['compare', hostileModel],
  ['structure', hostileModel],
  ['sensitivity', hostileModel],
  ['sweep', hostileModel, '--vary', 'constructor=1,2'],
  ['certify', () => hostileMixture(2)],
  ['certify', () => hostileMixture(3)],
  ['certify', () => hostileMixture(4)],
  ['sensitivity', () => hostileMixture(2)],
  ['sweep', () => hostileMixture(2), '--vary', 'feed[0]=1,2'],
])('names stay text in the page of %s (%#)', async (command, file, ...flags) => {
  const warn = vi.spyOn(console, 'warn');
  const page = await reportOf(command, file(), ...flags);
  expect(page.texts('h1')).toEqual([HOSTILE]);
  expect(page.source).not.toMatch(/<img|<script|<b>bold|<a /);
  expect(page.all('.katex-error')).toEqual([]);
  expect(warn).not.toHaveBeenCalled();
});

test('a large model is cut short, and the page says by how much', async () => {
  const chain = (length) => ({
    variables: Object.fromEntries(Array.from({ length }, (_, i) => [`x${i}`, {}])),
    constraints: Array.from({ length }, (_, i) => `x${i} = ${i > 0 ? `x${i - 1}` : 0} + 1`),
  });
  const long = await reportOf('structure', dataFile(chain(100)));
  expect(long.source).toContain('Left out for size: 40 of 100.');
  const huge = await reportOf('structure', dataFile(chain(1600)));
  expect(huge.source).toContain('too large to typeset');
  expect(huge.source).toContain('Each square stands for 10 rows and 10 columns.');
  expect(huge.source).toContain('The first 500 of 1600 rows');
  expect(huge.source.length).toBeLessThan(500_000);
});

test('a path that cannot be used is refused before the work', async () => {
  const [folder, model] = [scratchFolder(), dataFile(INFEASIBLE)];
  const same = join(folder, 'same');
  for (const [message, ...args] of [
    ['no such file or folder', 'solve', model, '--report', join(folder, 'missing', 'out.html')],
    ['this is a folder', 'structure', model, '--report', folder],
    ['would overwrite the input', 'compare', model, '--report', model],
    ['would overwrite the input', 'sensitivity', examplePath('projection'), '--to', model, '--report', model],
    ['--report needs a file', 'solve', model, '--report', '-'],
    ['--report and --csv name the same file', ...FLASH, '--csv', same, '--report', same],
  ]) {
    expect(await symopt(...args)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
  }
  expect(JSON.parse(readFileSync(model, 'utf8'))).toEqual(INFEASIBLE);
});

test('a page that cannot be drawn loses neither the result nor the certificate', async () => {
  const katex = (await import('katex')).default;
  const broken = vi.spyOn(katex, 'renderToString').mockImplementation(() => {
    throw new RangeError('too deep');
  });
  const [proof, report] = ['proof.json', 'out.html'].map((name) => join(scratchFolder(), name));
  const run = await symopt(
    'certify',
    examplePath('toluene-water'),
    '--json',
    '--certificate',
    proof,
    '--report',
    report,
  );
  broken.mockRestore();
  expect([run.json.status, existsSync(proof), existsSync(report)]).toEqual(['certified', true, false]);
  expect(run.code).not.toBe(0);
  expect(run.stderr).toContain('too deep');
});

test('the names of an .nl file, which may be any text, stay text in the mathematics', async () => {
  const model = parseModel('{variables: {x: {}, y: {}}, constraints: [x + y = 1, x = 2 * y]}');
  const path = scratchFile('hostile.nl', writeNl(model));
  writeFileSync(path.replace(/nl$/, 'col'), `${HOSTILE}\n\\includegraphics{a}^_~#\n`);
  writeFileSync(path.replace(/nl$/, 'row'), `<b>bold</b>\n${HOSTILE} row\n`);
  const page = await reportOf('structure', path);
  expect(page.texts('.statements > span')).toContain('<b>bold</b>');
  expect(page.texts('.katex-html').join('')).toContain('\\includegraphics{a}');
  expect(page.source).not.toMatch(/<img|<b>bold|<a /);
  expect(page.all('.katex-error')).toEqual([]);
});
