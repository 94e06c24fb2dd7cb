/** Builds the programs that the comparison runs, and runs them. Each prints JSON on its last line. */
import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

export const PACKAGES = ['coinor-libipopt-dev', 'libamplsolver-dev', 'coinor-libbonmin-dev'];

const LIBRARIES = {
  asl: ['amplsolver'],
  ipopt: ['ipopt', 'amplsolver'],
  bonmin: ['bonmin', 'Cbc', 'Cgl', 'OsiClp', 'Clp', 'Osi', 'CoinUtils', 'ipopt', 'amplsolver'],
};
const FLAGS = '-O2 -DHAVE_CSTDDEF -isystem /usr/include/coin -isystem /usr/include/ampl-netlib-solvers'.split(' ');
const SECONDS_PER_RUN = 300;

const here = (file: string): string => fileURLToPath(new URL(file, import.meta.url));
const FOLDER = here('../../node_modules/.cache/peers');

/** A solver's run on one problem. The times leave out reading, and but for `coldWallMs` are CPU time of all threads. */
export interface Run {
  readonly solved: boolean;
  readonly objective: number;
  readonly iterations: number;
  readonly coldMs: number;
  readonly coldWallMs: number;
  readonly warmMs: number;
}

/** One evaluation of values, Jacobian and Hessian, and the sum of the entries of each. */
export interface DerivativeRun {
  readonly milliseconds: number;
  readonly sums: readonly number[];
}

export interface SymoptRun extends Run {
  readonly status: string;
  /** Whether the point passed the benchmark's own check. */
  readonly isVerified: boolean;
  readonly megabytes: number;
  readonly x: readonly number[];
}

/** Returns the compiler's complaint, if there is one. symopt's driver is bundled, as the package is. */
export async function buildDrivers(): Promise<string | undefined> {
  mkdirSync(FOLDER, { recursive: true });
  for (const [name, libraries] of Object.entries(LIBRARIES)) {
    const args = [...FLAGS, here(`${name}.cpp`), '-o', `${FOLDER}/${name}`, ...libraries.map((each) => `-l${each}`)];
    const { status, stderr, error } = spawnSync('g++', args, { encoding: 'utf8' });
    if (status !== 0) return error?.message ?? stderr.split('\n').find((line) => line.includes('error')) ?? stderr;
  }
  const outfile = `${FOLDER}/symopt.mjs`;
  await build({
    entryPoints: [here('symopt.ts')],
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
  });
  return undefined;
}

export function runDriver<T>(name: keyof typeof LIBRARIES | 'symopt', args: readonly string[], input = ''): T {
  const [command, ...rest] = name === 'symopt' ? [process.execPath, `${FOLDER}/symopt.mjs`] : [`${FOLDER}/${name}`];
  const env = { ...process.env, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1' };
  const options = { input, env, encoding: 'utf8', timeout: 1000 * SECONDS_PER_RUN, maxBuffer: 2 ** 28 } as const;
  const { status, stdout, stderr, error } = spawnSync(command, [...rest, ...args], options);
  if (status !== 0) throw new Error(`${name} failed on ${args[0]}: ${error?.message ?? stderr}`);
  return JSON.parse(stdout.slice(stdout.trimEnd().lastIndexOf('\n') + 1)) as T;
}
