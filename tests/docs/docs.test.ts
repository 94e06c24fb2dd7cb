import { cpSync, existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import * as library from '../../src/index.js';
import * as nodeLibrary from '../../src/node.js';
import { scratchFile, scratchFolder, symopt } from '../support/cli.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'))
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file}`),
];
const read = (page) => readFileSync(join(root, page), 'utf8');
const blocks = (language) =>
  pages.flatMap((page) =>
    Array.from(read(page).matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'gm')), ([, code]) => [
      page,
      code,
    ]),
  );
const argumentsOf = (line) =>
  Array.from(line.replace(/\s+#.*/, '').matchAll(/"(.*?)"|'(.*?)'|(\S+)/g), ([, a, b, c]) => a ?? b ?? c).slice(1);

describe('the code in the docs', () => {
  beforeEach(() => {
    const folder = scratchFolder();
    for (const target of [folder, join(folder, 'examples')])
      cpSync(join(root, 'examples'), target, { recursive: true });
    writeFileSync(join(folder, 'points.csv'), 'x,y\n1,2\n');
    process.chdir(folder);
    return () => process.chdir(root);
  });

  test.each(blocks('sh').filter(([, code]) => code.startsWith('symopt')))('%s: commands %#', async (_, code) => {
    // One random start shows as much as twenty.
    for (const line of code
      .replace(/--starts \d+/g, '--starts 1')
      .trim()
      .split('\n')) {
      expect((await symopt(...argumentsOf(line))).code, line).toBe(0);
    }
  });

  test.each(blocks('console'))('%s: real output %#', async (_, code) => {
    // Times differ from run to run, and so may the columns between the objective and the time.
    const steady = (line) =>
      line
        .replace(/(optimal +\S+) .*/, '$1')
        .replace(/ +/g, ' ')
        .trim();
    for (const [command, ...shown] of code
      .split(/^\$ /m)
      .slice(1)
      .map((part) => part.trim().split('\n'))) {
      const { stdout } = await symopt(...argumentsOf(command));
      expect(stdout.split('\n').map(steady)).toEqual(expect.arrayContaining(shown.map(steady)));
    }
  });

  test.each(blocks('ts'))('%s: TypeScript %#', async (_, code) => {
    const load = (name) =>
      ({ symopt: library, 'symopt/node': nodeLibrary })[name] ?? import(name.replace(/^\.\//, root));
    const body = code.replace(/^import (?:\* as )?(.*) from (.*);/gm, 'const $1 = await load($2);');
    const run = new Function('load', 'console', `return (async () => {\n${body}\n})();`);
    await expect(run(load, { log: vi.fn() })).resolves.toBeUndefined();
  });

  test.each(blocks('yaml').filter(([, code]) => /^(minimize|maximize|flash|column):/m.test(code)))(
    '%s: file %#',
    async (_, code) => {
      const [command = 'solve'] = /^(flash|column)(?=:)/m.exec(code) ?? [];
      expect((await symopt(command, scratchFile('example.yaml', code))).code).toBe(0);
    },
  );
});

test.each(pages)('the links of %s resolve', (page) => {
  const targets = Array.from(read(page).matchAll(/(?:\]\(|<img src=")([\w./-]+)[#)"]/g), ([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(root, dirname(page), target)))).toEqual([]);
});
