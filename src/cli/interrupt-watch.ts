/**
 * A process hears no signal while it is inside an LP or MILP back-end, which can take hours. A terminal sends Ctrl-C to
 * child processes too, so a small one listens in its place.
 */
import { spawn } from 'node:child_process';

const MILLISECONDS_BEFORE_NOTICE = 1000;
const NOTICE = '\nStopping once the step in hand is done. Press Ctrl-C again to quit without an answer.\n';

/** It ends with its standard input, which closes when the parent ends. */
const WATCHER = `
  process.stdin.resume().on('end', () => process.exit());
  process.once('SIGINT', () => {
    process.on('SIGINT', () => process.kill(${process.pid}));
    setTimeout(() => process.stderr.write(${JSON.stringify(NOTICE)}), ${MILLISECONDS_BEFORE_NOTICE});
  });`;

/** Makes a second Ctrl-C end this process, however busy it is. Returns the function that ends the watch. */
export function watchForSecondInterrupt(): () => void {
  const watcher = spawn(process.execPath, ['-e', WATCHER], {
    stdio: ['pipe', 'ignore', 'inherit'],
    env: { ...process.env, NODE_OPTIONS: '' },
  });
  // Without a watcher the run goes on, and only hears Ctrl-C later.
  watcher.on('error', () => {});
  return () => watcher.kill();
}
