#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { cachedProgram } from './code-cache.js';

// A reader such as `head` may close the pipe early. The files that were asked for are still written.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', ({ code }: NodeJS.ErrnoException) => {
    if (code === 'EPIPE' || stream === process.stderr) return;
    process.stderr.write(`error: standard output cannot be written (${code}). Check where it goes.\n`);
    process.exit(2);
  });
}

const args = process.argv.slice(2);
// The list of commands and the version need too little code to repay the cache.
const cached = /^[^-]/.test(args[0] ?? '') ? cachedProgram(import.meta.url) : undefined;
const { runCommandLine } = cached ?? (await import('./program.js'));
// By default V8 starts to optimize GLPK within a tiny solve, and the process cannot end until it is done. This comes
// after the cache, which holds only under the flags that it was made with.
setFlagsFromString('--wasm-tiering-budget=50000000');
process.exitCode = await runCommandLine(args);
