#!/usr/bin/env node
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
process.exitCode = await runCommandLine(args);
