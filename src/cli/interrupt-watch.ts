/**
 * A process hears no signal while it is inside an LP or MILP back-end, which can take hours. A terminal sends Ctrl-C to
 * child processes too, so a small one listens in its place. It marks the first with a file, and ends the run at the second.
 */
import { spawn } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const MILLISECONDS_BEFORE_NOTICE = 1000;
const MILLISECONDS_BETWEEN_LOOKS = 100;
const NOTICE = '\nStopping once the step in hand is done. Press Ctrl-C again to quit without an answer.\n';

/** It ends with its standard input, which closes when the parent ends. */
const WATCHER = `
  const fs = require('node:fs');
  const marker = process.argv[1];
  process.stdin.resume().on('end', () => {
    fs.rmSync(marker, { force: true });
    process.exit();
  });
  process.once('SIGINT', () => {
    process.on('SIGINT', () => process.kill(${process.pid}));
    fs.writeFile(marker, '', { flag: 'wx' }, () => {});
    setTimeout(() => process.stderr.write(${JSON.stringify(NOTICE)}), ${MILLISECONDS_BEFORE_NOTICE});
  });`;

interface Watcher {
  hasHeard(): boolean;
  end(): void;
}

function startWatcher(): Watcher {
  const marker = join(tmpdir(), `symopt-interrupt-${crypto.randomUUID()}`);
  const child = spawn(process.execPath, ['-e', WATCHER, marker], {
    stdio: ['pipe', 'ignore', 'inherit'],
    env: { ...process.env, NODE_OPTIONS: '' },
  });
  // Without a watcher the run goes on, and only hears Ctrl-C later.
  child.on('error', () => {});
  return {
    hasHeard: () => existsSync(marker),
    end: () => {
      child.kill();
      rmSync(marker, { force: true });
    },
  };
}

interface WatchOptions {
  /** Milliseconds before the child is started, which spares a short run its cost. */
  readonly delay?: number;
  /** Called several times a second while the signal is being read, even inside a back-end. */
  readonly onLook?: () => void;
}

/** Lets whoever reads `controller.signal.aborted` learn of Ctrl-C, however busy this process is. Returns what ends the watch. */
export function watchForInterrupt(controller: AbortController, { delay = 0, onLook }: WatchOptions = {}): () => void {
  const { signal } = controller;
  let watcher = delay === 0 ? startWatcher() : undefined;
  let nextLook = performance.now() + delay;
  Object.defineProperty(signal, 'aborted', {
    get(): boolean {
      if (performance.now() >= nextLook) {
        nextLook = performance.now() + MILLISECONDS_BETWEEN_LOOKS;
        watcher ??= startWatcher();
        if (watcher.hasHeard()) controller.abort();
        onLook?.();
      }
      return Reflect.get(AbortSignal.prototype, 'aborted', signal);
    },
  });
  return () => {
    nextLook = Infinity;
    watcher?.end();
  };
}
