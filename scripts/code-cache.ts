/** Runs the command's script in the given folder on a few examples, and saves the code that V8 compiled for them. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { CACHE_FILE, loadScript } from '../src/cli/code-cache.js';

/** One for each usual route. A function that none of them calls is compiled when it is first needed, as ever. */
const EXAMPLES = ['friction', 'projection', 'mass-balance', 'jobshop-small'];

const [folder] = process.argv.slice(2);
const { program, script } = loadScript(pathToFileURL(join(folder, 'cli.js')).href);
// A run that fails, as where glpk.js was left out, only leaves less in the cache.
for (const name of EXAMPLES) await program.runCommandLine(['solve', `examples/${name}.yaml`, '--quiet']);
process.exitCode = 0;
writeFileSync(join(folder, CACHE_FILE), script.createCachedData());
