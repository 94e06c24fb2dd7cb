/** What only a real process of the built package can show: pipes, signals, threads, and what gets loaded. */
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { examplePath } from '../support/cases.js';
import { scratchFile, scratchFolder } from '../support/cli.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
let folder;

beforeAll(() => {
  // Inside the project, so that the build finds node_modules.
  mkdirSync(join(root, 'node_modules', '.cache'), { recursive: true });
  folder = mkdtempSync(join(root, 'node_modules', '.cache', 'built-'));
  execFileSync(process.execPath, ['--import', 'tsx', 'scripts/bundle.ts', folder], { cwd: root });
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const run = (args, { input, nodeFlags = [], env } = {}) =>
  spawnSync(process.execPath, [...nodeFlags, join(folder, 'cli.js'), ...args], { input, env, encoding: 'utf8' });

test('- is standard input, and a pipe gets no progress and no color', () => {
  const { status, stdout, stderr } = run(['solve', '-'], { input: readFileSync(examplePath('friction')) });
  expect([status, stderr, stdout.split('\n')[0]]).toEqual([0, '', 'status      solved']);
});

test.each([
  [{}, '\x1b[32msolved\x1b[39m'],
  [{ NO_COLOR: '1' }, 'solved'],
])('under %j a terminal shows the status as %j', (settings, status) => {
  const terminal = scratchFile('terminal.cjs', 'process.stdout.isTTY = true;');
  const env = { TERM: 'xterm', ...settings };
  const { stdout } = run(['solve', examplePath('friction')], { nodeFlags: ['--require', terminal], env });
  expect(stdout.split('\n')[0]).toBe(`status      ${status}`);
});

test('a reader that closes the pipe ends a sweep, and its other files are still written', async () => {
  const report = join(scratchFolder(), 'out.html');
  const args = ['sweep', examplePath('friction'), '--vary', 'f=0.01:0.06:100000', '--workers', '1', '--report', report];
  const child = spawn(process.execPath, [join(folder, 'cli.js'), ...args], { stdio: ['ignore', 'pipe', 'ignore'] });
  child.stdout.once('data', () => child.stdout.destroy());
  await once(child, 'close');
  expect(readFileSync(report, 'utf8')).toMatch(/stopped after \d+ of 100000 points/);
});

test('it solves where new Function is forbidden', () => {
  const { stdout } = run(['solve', examplePath('sonic-flow'), '--json'], {
    nodeFlags: ['--disallow-code-generation-from-strings'],
  });
  expect(JSON.parse(stdout).status).toBe('solved');
});

/** Without `require` of modules, as before Node 20.19, the command runs from its modules and not from its script. */
const FROM_MODULES = process.features.require_module ? ['--no-experimental-require-module'] : [];

test.each([
  [['--help'], [], ['commander']],
  [['solve', examplePath('projection')], FROM_MODULES, ['commander']],
  [['solve', examplePath('projection')], [], process.features.require_module ? [] : ['commander']],
])('%j under %j loads no package but %j', (args, nodeFlags, expected) => {
  const hooks = scratchFile(
    'hooks.mjs',
    `import { writeSync } from 'node:fs';
    export function resolve(name, context, next) {
      if (/^[@a-z][^:]*$/.test(name)) writeSync(2, name + '\\n');
      return next(name, context);
    }`,
  );
  const register = scratchFile(
    'register.mjs',
    `import { writeSync } from 'node:fs';
    import { createRequire, register } from 'node:module';
    register('${pathToFileURL(hooks)}');
    process.on('exit', () => {
      for (const file of Object.keys(createRequire(import.meta.url).cache))
        writeSync(2, file.split('node_modules/').at(-1).split('/')[0] + '\\n');
    });`,
  );
  const { status, stderr } = run(args, { nodeFlags: [...nodeFlags, '--import', String(pathToFileURL(register))] });
  expect([status, ...new Set(stderr.split('\n').filter(Boolean))]).toEqual([0, ...expected]);
});

test('the script finds each package that it loads on demand, and reads pasted signs', () => {
  const model = 'variables: {x: {lower: 0}}\nminimize: −x\nconstraints: [2 × x ≤ 5e−1]';
  const page = join(scratchFolder(), 'out.html');
  const solved = run(['solve', '-', '--lp', 'highs', '--json', '--report', page], { input: model });
  expect([solved.stderr, JSON.parse(solved.stdout).objective]).toEqual(['', -0.25]);
  expect(readFileSync(page, 'utf8')).toContain('katex');
  expect(run(['derive', '-e', '(x^2 - 1) / (x - 1)', '--order', '0', '--simplify']).stdout).toContain('x + 1');
  const table = run(['derive', '-e', 'x^2', '--at', '-', '--backend', 'tfjs', '--quiet'], { input: 'x\n3\n' });
  expect(table.stdout.trim().split(/\r?\n/)[1]).toBe('3,9,6,2');
});

test('a sweep gives the same rows on two threads as on one', () => {
  const rows = (workers) => {
    const { stdout } = run(['sweep', '-', '--vary', 'f=0.01:0.05:40', '--workers', workers, '--json'], {
      input: readFileSync(examplePath('friction')),
    });
    return JSON.parse(stdout).rows.map(({ parameters, values }) => [parameters, values]);
  };
  const threaded = rows('2');
  expect(threaded.length).toBe(40);
  expect(threaded).toEqual(rows('1'));
});

test('Ctrl-C prints the best answer and bound so far', async () => {
  // Partitioning numbers whose sum is odd: the bound stays at 0 for an astronomically long search.
  // The model's module sends the signal once the search has yielded ten times.
  const module = scratchFile(
    'long.ts',
    `import { Model, expr, sum } from 'symopt';
    const model = new Model();
    const picks = Array.from({ length: 41 }, (_, i) => model.variable('b' + i, { type: 'binary' }));
    model.minimize(expr\`(2 * \${sum(picks)} - 41)^2\`);
    let turns = 0;
    setInterval(() => {
      if (process.listenerCount('SIGINT') > 0 && ++turns === 10) process.kill(process.pid, 'SIGINT');
    }, 100).unref();
    export default model;`,
  );
  const child = spawn(process.execPath, [
    join(folder, 'cli.js'),
    'solve',
    module,
    '--solver',
    'branch-and-bound',
    '--json',
  ]);
  const [output, [code]] = await Promise.all([child.stdout.toArray(), once(child, 'close')]);
  expect([code, JSON.parse(output.join(''))]).toMatchObject([
    1,
    { status: 'limit', objective: 1, bound: expect.closeTo(0, 5) },
  ]);
  expect(JSON.parse(output.join('')).nodes).toBeGreaterThan(1);
});
