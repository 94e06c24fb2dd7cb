/**
 * Builds the package's JavaScript, into dist/ or the folder given. The entries share chunks, so that the command and
 * the library hold one copy of each class.
 */
import { chmodSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';

/** Loaded on first use from node_modules. The small libraries go into the bundle, which starts faster. */
const EXTERNAL = [
  '@tensorflow/*',
  'glpk.js',
  'highs',
  'nerdamer',
  'jiti',
  'piscina',
  'cli-progress',
  'commander',
  '@observablehq/plot',
  'linkedom',
  'katex',
];

const [outdir = 'dist'] = process.argv.slice(2);

const { metafile } = await build({
  entryPoints: { index: 'src/index.ts', node: 'src/node.ts', cli: 'src/cli/main.ts', worker: 'src/workers/worker.ts' },
  outdir,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'browser',
  target: 'node20',
  external: ['node:*', ...EXTERNAL],
  chunkNames: '[name]-[hash]',
  metafile: true,
  logLevel: 'warning',
});

const written = new Set(Object.keys(metafile.outputs).map((path) => basename(path)));
for (const file of readdirSync(outdir)) if (file.endsWith('.js') && !written.has(file)) rmSync(join(outdir, file));
chmodSync(join(outdir, 'cli.js'), 0o755);

// The licences of the libraries in the bundle travel with it.
const folders = new Set(
  Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
);
const notices = [...folders].sort().map((folder) => {
  const licence = readdirSync(folder).find((file) => /^licen[sc]e/i.test(file));
  if (!licence) throw new Error(`${folder} has no licence file, so it must stay out of the bundle`);
  return `${folder.split('node_modules/').at(-1)}\n\n${readFileSync(join(folder, licence), 'utf8')}`;
});
writeFileSync(join(outdir, 'BUNDLED-LICENSES.txt'), notices.join('\n\n'));
