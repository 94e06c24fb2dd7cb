/** Builds dist/. The entries share chunks, so that the command and the library hold one copy of each class. */
import { chmodSync, readdirSync, rmSync } from 'node:fs';
import { build } from 'esbuild';

/** Loaded on first use from node_modules. The small libraries go into the bundle, which starts faster. */
const EXTERNAL = ['@tensorflow/*', 'glpk.js', 'highs', 'nerdamer', 'jiti', 'piscina', 'cli-progress', 'commander'];

const { metafile } = await build({
  entryPoints: { index: 'src/index.ts', node: 'src/node.ts', cli: 'src/cli/main.ts', worker: 'src/workers/worker.ts' },
  outdir: 'dist',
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

for (const file of readdirSync('dist'))
  if (file.endsWith('.js') && !metafile.outputs[`dist/${file}`]) rmSync(`dist/${file}`);
chmodSync('dist/cli.js', 0o755);
