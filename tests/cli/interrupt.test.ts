import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, onTestFinished, test } from 'vitest';

// It never returns to its event loop, and sends Ctrl-C to its own process group as a terminal would.
// A watcher that is still starting dies of the signal, so each round starts another and waits longer.
const busy = (presses) => `
  const { watchForInterrupt } = await import('${new URL('../../src/cli/interrupt-watch.ts', import.meta.url)}');
  const block = (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
  process.on('SIGINT', () => {});
  for (let wait = 200; wait < 10_000; wait *= 2) {
    const controller = new AbortController();
    const endWatch = watchForInterrupt(controller, { delay: ${presses === 1 ? 1 : 0} });
    block(2);
    void controller.signal.aborted;
    for (let press = 0; press < ${presses}; press++) {
      block(wait);
      process.kill(-process.pid, 'SIGINT');
    }
    block(wait);
    const isAborted = controller.signal.aborted;
    endWatch();
    if (${presses === 1} && isAborted) process.exit(0);
  }
  process.exit(1);`;

function exitOf(presses) {
  const child = spawn(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', busy(presses)], {
    detached: true,
    stdio: 'ignore',
  });
  onTestFinished(() => void child.kill());
  return once(child, 'exit');
}

describe.skipIf(process.platform === 'win32')('in a process that is too busy to hear it', () => {
  test('Ctrl-C shows in the abort signal, with a watcher that starts late', async () => {
    expect(await exitOf(1)).toEqual([0, null]);
  });

  test('a second Ctrl-C ends the run', async () => {
    expect(await exitOf(2)).toEqual([null, 'SIGTERM']);
  });
});
