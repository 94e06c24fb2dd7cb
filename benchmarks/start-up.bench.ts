/** The built command against a bare Node process. */
import { execFileSync } from 'node:child_process';
import { printTable, printTargets, timed, type Target } from './measure.js';

const ROUNDS = 15;
const COMMANDS = [
  '--help',
  ...['friction', 'projection', 'mass-balance', 'jobshop-small'].map((name) => `solve examples/${name}.yaml`),
];

async function measure(setting: string, env: NodeJS.ProcessEnv): Promise<void> {
  const runs = [['-e', '0'], ...COMMANDS.map((command) => ['dist/cli.js', ...command.split(' ')])];
  const best = runs.map(() => Infinity);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, args] of runs.entries())
      best[i] = Math.min(best[i], (await timed(() => execFileSync(process.execPath, args, { env }))).seconds);
  }
  printTable(
    `Whole processes ${setting}, best of ${ROUNDS}`,
    ['command', 'ms'],
    runs.map((args, i) => [`node ${args.join(' ')}`, 1e3 * best[i]]),
  );
  printTargets(COMMANDS.map((command, i): Target => [`${command} / bare node`, best[i + 1] / best[0], '<=', 4]));
}

export default async function (): Promise<void> {
  execFileSync(process.execPath, [...process.execArgv, 'scripts/bundle.ts']);
  await measure('in this environment', process.env);
  // Loading extra certificates slows every start of Node alike, which flatters the ratios.
  const { NODE_EXTRA_CA_CERTS, ...plain } = process.env;
  if (NODE_EXTRA_CA_CERTS) await measure('without NODE_EXTRA_CA_CERTS', plain);
}
