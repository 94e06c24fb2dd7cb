#!/usr/bin/env node
import { runCommandLine } from './program.js';

// A reader such as `head` may close the pipe early. The files that were asked for are still written.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', ({ code }: NodeJS.ErrnoException) => {
    if (code === 'EPIPE' || stream === process.stderr) return;
    process.stderr.write(`error: standard output cannot be written (${code}). Check where it goes.\n`);
    process.exit(2);
  });
}

process.exitCode = await runCommandLine(process.argv.slice(2));
