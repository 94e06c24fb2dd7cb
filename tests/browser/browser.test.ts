import { execFileSync } from 'node:child_process';
import { copyFileSync, cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { HOSTILE, hostileMixture, hostileModel, reportOf } from '../report/pages.js';
import { examplePath, expectedOf } from '../support/cases.js';
import { chromiumPath, launchChromium } from './chromium.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const exampleText = (name) => readFileSync(examplePath(name), 'utf8');
let browser, context;

if (!chromiumPath) console.warn('The browser tests are skipped: put chromium on PATH, or set CHROMIUM_PATH.');

beforeAll(async () => {
  if (!chromiumPath) return;
  browser = await launchChromium();
  context = await browser.newContext({ viewport: { width: 1100, height: 800 } });
});
afterAll(() => browser?.close());

/** Opens a page, and keeps what it asks for and complains of. */
async function open(url) {
  const page = await context.newPage();
  onTestFinished(() => page.close());
  const [requests, complaints] = [[], []];
  page.on('request', (request) => request.url().startsWith('data:') || requests.push(request.url()));
  page.on('console', (message) => complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  await page.goto(url);
  return { page, requests, complaints };
}

describe.skipIf(!chromiumPath)('a report', () => {
  test.each([
    ['compare', 'jobshop-small', '--formulation', 'big-m,hull'],
    ['compare', 'toluene-water', '--solver', 'gop,tangent-plane'],
    ['solve', 'jobshop-small', '--formulation', 'big-m', '--solver', 'branch-and-bound'],
    ['certify', 'toluene-water'],
    ['certify', 'toluene-water-aniline'],
    ['sensitivity', 'projection'],
    ['structure', 'structure-3-3'],
    ['sweep', 'friction', '--vary', 'f=0.02:0.06:5'],
    ['flash', 'flash-alkanes'],
    ['column', 'column-low-reflux', '--set', 'refluxRatio=0.001'],
  ])('of %s on %s shows charts and mathematics, with no request and no complaint', async (command, name, ...flags) => {
    const url = pathToFileURL((await reportOf(command, examplePath(name), ...flags)).path).href;
    const { page, requests, complaints } = await open(url);
    const seen = await page.evaluate(async () => ({
      charts: [...document.querySelectorAll('.panel > svg')].map((svg) => svg.getBoundingClientRect().height),
      fonts: [...(await document.fonts.ready)].filter(({ status }) => status === 'loaded').map(({ family }) => family),
      unread: document.querySelectorAll('.katex-error').length,
      overflow: document.documentElement.scrollWidth - window.innerWidth,
    }));
    expect(seen.charts.length).toBeGreaterThan(0);
    expect(Math.min(...seen.charts)).toBeGreaterThan(50);
    expect(seen).toMatchObject({ fonts: expect.arrayContaining(['KaTeX_Main']), unread: 0, overflow: 0 });
    expect({ requests, complaints }).toEqual({ requests: [url], complaints: [] });
  });

  test.each([
    ['structure', hostileModel],
    ['certify', () => hostileMixture(3)],
  ])('of %s keeps markup in names as text', async (command, file) => {
    const { page, requests, complaints } = await open(pathToFileURL((await reportOf(command, file())).path).href);
    expect(await page.textContent('h1')).toBe(HOSTILE);
    expect([await page.locator('img, script, a').count(), requests.length, complaints]).toEqual([0, 1, []]);
  });
});

describe.skipIf(!chromiumPath)('the library, bundled with no special settings,', () => {
  const SOLVER_FILES = { 'glpk.wasm': 'glpk.js/dist', 'highs.mjs': 'highs/build', 'highs.wasm': 'highs/build' };
  const TYPES = {
    '.html': 'text/html',
    '.js': 'text/javascript',
    '.mjs': 'text/javascript',
    '.wasm': 'application/wasm',
  };
  let project, server;

  beforeAll(async () => {
    project = mkdtempSync(join(tmpdir(), 'symopt-'));
    const installed = join(project, 'node_modules', 'symopt');
    mkdirSync(installed, { recursive: true });
    copyFileSync(join(root, 'package.json'), join(installed, 'package.json'));
    execFileSync(process.execPath, ['--import', 'tsx', 'scripts/bundle.ts', join(installed, 'dist')], { cwd: root });
    copyFileSync(new URL('app.js', import.meta.url), join(project, 'app.js'));

    const [bare, full] = ['bare', 'full'].map((name) => join(project, 'site', name));
    const asAUser = {
      entryPoints: [join(project, 'app.js')],
      bundle: true,
      format: 'esm',
      splitting: true,
      platform: 'browser',
    };
    const { warnings } = await build({ ...asAUser, outdir: bare, nodePaths: [join(root, 'node_modules')] });
    expect(warnings).toEqual([]);
    writeFileSync(
      join(bare, 'index.html'),
      '<link rel="icon" href="data:,"><script type="module" src="app.js"></script>',
    );
    cpSync(bare, full, { recursive: true });
    for (const [file, folder] of Object.entries(SOLVER_FILES))
      copyFileSync(join(root, 'node_modules', folder, file), join(full, file));

    server = createServer(({ url }, response) => {
      try {
        const content = readFileSync(join(project, 'site', new URL(url, 'http://127.0.0.1').pathname));
        response.writeHead(200, { 'content-type': TYPES[extname(url)] }).end(content);
      } catch {
        response.writeHead(404).end();
      }
    });
    await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  });
  afterAll(() => {
    server?.close();
    rmSync(project, { recursive: true, force: true });
  });

  async function openApp(site) {
    const opened = await open(`http://127.0.0.1:${server.address().port}/${site}/index.html`);
    const call = (name, ...args) => opened.page.evaluate(([name, args]) => globalThis.app[name](...args), [name, args]);
    return { ...opened, call };
  }

  test('solves, certifies and expands with no file but the bundle', async () => {
    const { call, requests, complaints } = await openApp('bare');
    expect(await call('nonlinear')).toEqual({ status: 'optimal', objective: expect.closeTo(-2, 6) });
    const balance = await call('solve', exampleText('mass-balance'), { formulation: 'complementarity' });
    expect(balance).toMatchObject({ status: 'solved', violation: expect.closeTo(0, 8) });
    const objective = expect.closeTo(expectedOf('butyl-acetate-water').objective, 8);
    expect(await call('certify', exampleText('butyl-acetate-water'))).toEqual({
      status: 'certified',
      objective,
      valid: true,
    });
    expect(await call('simplified')).toMatch(/^(2 \* x \+ 1|1 \+ 2 \* x)$/);
    expect([requests.filter((url) => !/\.(html|js)$/.test(url)), complaints]).toEqual([[], []]);
  });

  test.each([
    ['glpk', 'serve glpk.wasm beside'],
    ['highs', 'serve highs.mjs and highs.wasm beside'],
  ])('solves a MILP through %s, and names the files when they are missing', async (lp, remedy) => {
    const problem = [exampleText('jobshop-small'), { formulation: 'hull', solver: 'milp', lp }];
    const { call, complaints } = await openApp('full');
    const objective = expect.closeTo(expectedOf('jobshop-small').objective, 6);
    expect(await call('solve', ...problem)).toMatchObject({ status: 'optimal', objective });
    expect(complaints).toEqual([]);
    await expect((await openApp('bare')).call('solve', ...problem)).rejects.toThrow(remedy);
  });
});
