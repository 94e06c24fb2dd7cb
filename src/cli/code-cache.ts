/**
 * Loading and compiling some sixty modules takes longer than a small solve. So the build also makes the command one
 * script, and keeps V8's compiled code for it, which Node 20 can do for a script but not for a module.
 */
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Script } from 'node:vm';

type Program = typeof import('./program.js');

export const SCRIPT_FILE = 'command.cjs';
/** Compiled code serves only the build of Node that made it. */
export const CACHE_FILE = `command-${process.version}-${process.platform}-${process.arch}.cache`;

/** Runs the script that lies beside `url`, which it takes for its own `import.meta.url`. */
export function loadScript(url: string, cachedData?: Buffer): { program: Program; script: Script } {
  const file = new URL(SCRIPT_FILE, url);
  const source = `(function (module, require, moduleUrl) {${readFileSync(file, 'latin1')}\n})`;
  const script = new Script(source, { filename: file.href, cachedData });
  const module = { exports: {} as Program };
  script.runInThisContext()(module, createRequire(url), url);
  return { program: module.exports, script };
}

/** Undefined without a cache for this Node, or where a script cannot require the charts, which are an ES module. */
export function cachedProgram(url: string): Program | undefined {
  const cache = new URL(CACHE_FILE, url);
  const canRequireModules = Reflect.get(process.features, 'require_module') === true;
  return canRequireModules && existsSync(cache) ? loadScript(url, readFileSync(cache)).program : undefined;
}
