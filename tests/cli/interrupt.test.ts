import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';

// It never returns to its event loop, and sends Ctrl-C to its own process group as a terminal would.
// A watcher that is still starting dies of the signal, so each round starts another and waits longer.
const BUSY = `
  const { watchForSecondInterrupt } = await import('${new URL('../../src/cli/interrupt-watch.ts', import.meta.url)}');
  const block = (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
  process.on('SIGINT', () => {});
  for (let wait = 200; wait < 10_000; wait *= 2) {
    watchForSecondInterrupt();
    for (const press of [1, 2]) {
      block(wait);
      process.kill(-process.pid, 'SIGINT');
    }
    block(wait);
  }
  process.exit();`;

test.skipIf(process.platform === 'win32')('a second Ctrl-C ends a process that is too busy to hear it', async () => {
  const child = spawn(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', BUSY], {
    detached: true,
    stdio: 'ignore',
  });
  onTestFinished(() => void child.kill());
  expect(await once(child, 'exit')).toEqual([null, 'SIGTERM']);
});
