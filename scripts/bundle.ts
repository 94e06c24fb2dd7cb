/**
 * Builds the package's JavaScript, into dist/ or the folder given: modules that share chunks, and the command once more
 * as a script that starts faster (see src/cli/code-cache.ts).
 */
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { build, type BuildOptions, type Plugin } from 'esbuild';
import { SCRIPT_FILE } from '../src/cli/code-cache.js';

/** Loaded on first use from node_modules. The small libraries go into the bundle, which starts faster. */
const EXTERNAL = [
  '@tensorflow/*',
  'glpk.js',
  'highs',
  'nerdamer',
  'jiti',
  'piscina',
  'cli-progress',
  '@observablehq/plot',
  'linkedom',
  'katex',
];

const [outdir = 'dist'] = process.argv.slice(2);

/** Only the command uses picocolors, whose build for browsers has no colors. */
const colorsForNode: Plugin = {
  name: 'colors-for-node',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^picocolors$/ }, ({ path }) => ({
      path: createRequire(import.meta.url).resolve(path),
    })),
};

const shared = {
  bundle: true,
  platform: 'browser',
  target: 'node20',
  plugins: [colorsForNode],
  metafile: true,
  logLevel: 'warning',
} satisfies BuildOptions;

const modules = await build({
  ...shared,
  entryPoints: { index: 'src/index.ts', node: 'src/node.ts', cli: 'src/cli/main.ts', worker: 'src/workers/worker.ts' },
  outdir,
  splitting: true,
  format: 'esm',
  external: ['node:*', ...EXTERNAL, 'commander'],
  chunkNames: '[name]-[hash]',
});

const written = new Set(Object.keys(modules.metafile.outputs).map((path) => basename(path)));
for (const file of readdirSync(outdir))
  if (/\.(js|cache)$/.test(file) && !written.has(file)) rmSync(join(outdir, file));

const script = await build({
  ...shared,
  entryPoints: ['src/cli/program.ts'],
  format: 'cjs',
  external: ['node:*', ...EXTERNAL],
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': 'moduleUrl' },
  minifyWhitespace: true,
  write: false,
});
// esbuild leaves the signs in regular expressions as they are, and one of them would make V8 hold two bytes for each.
const escape = (sign: string): string => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`;
writeFileSync(join(outdir, SCRIPT_FILE), script.outputFiles[0].text.replace(/[\u0080-\uffff]/g, escape));
execFileSync(process.execPath, ['--import', 'tsx', 'scripts/code-cache.ts', outdir], { stdio: 'pipe' });
chmodSync(join(outdir, 'cli.js'), 0o755);

// The licences of the libraries in the bundle travel with it.
const folders = new Set(
  Object.keys({ ...modules.metafile.inputs, ...script.metafile.inputs }).flatMap(
    (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  ),
);
const notices = [...folders].sort().map((folder) => {
  const licence = readdirSync(folder).find((file) => /^licen[sc]e/i.test(file));
  if (!licence) throw new Error(`${folder} has no licence file, so it must stay out of the bundle`);
  return `${folder.split('node_modules/').at(-1)}\n\n${readFileSync(join(folder, licence), 'utf8')}`;
});
writeFileSync(join(outdir, 'BUNDLED-LICENSES.txt'), notices.join('\n\n'));
