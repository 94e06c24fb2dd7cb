/** `npm run bench` runs every benchmark, each in a process of its own. `npm run bench -- NAME...` runs some. */
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const SUFFIX = '.bench.ts';
const all = readdirSync(new URL('.', import.meta.url))
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length));
const names = process.argv.length > 2 ? process.argv.slice(2) : all;
const unknown = names.find((name) => !all.includes(name));

if (unknown !== undefined) {
  console.error(`There is no benchmark "${unknown}". Choose from ${all.join(', ')}.`);
  process.exitCode = 2;
} else if (names.length === 1) {
  console.log(`\n=== ${names[0]} ===`);
  const benchmark = (await import(`./${names[0]}${SUFFIX}`)) as { default: () => Promise<void> };
  await benchmark.default();
} else {
  for (const name of names) {
    const { status } = spawnSync(process.execPath, [...process.execArgv, fileURLToPath(import.meta.url), name], {
      stdio: 'inherit',
    });
    if (status !== 0) process.exitCode = 1;
  }
}
