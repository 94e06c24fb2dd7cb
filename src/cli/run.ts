/** What long work needs in a terminal: a progress display, and Ctrl-C that ends it with the best answer so far. */
import type { RunOptions } from '../solvers/budget.js';
import type { SharedFlags } from './flags.js';
import { watchForInterrupt } from './interrupt-watch.js';
import { isScreen } from './output.js';

type Run = Required<Pick<RunOptions, 'signal' | 'onProgress'>> & Pick<RunOptions, 'timeLimit'>;

/** Moves a progress bar, for work of a known size. */
type ShowCount = (done: number, total: number, label?: string) => void;

/** A script's many short runs should not each start a second process. */
const WATCH_DELAY_WITHOUT_TERMINAL = 1000;

/** Runs `work` with the time limit, an abort on Ctrl-C, and progress on standard error when that is a terminal. */
export async function runInTerminal<T>(
  { quiet, timeLimit }: SharedFlags,
  work: (run: Run, showCount: ShowCount) => Promise<T>,
): Promise<T> {
  const line = isScreen(process.stderr) && !quiet ? new (await import('./progress.js')).ProgressLine() : undefined;
  const controller = new AbortController();
  const delay = process.stderr.isTTY ? 0 : WATCH_DELAY_WITHOUT_TERMINAL;
  const endWatch = watchForInterrupt(controller, { delay, onLook: () => line?.draw() });
  const interrupt = (): void => controller.abort();
  // Heard once only, so that a second Ctrl-C ends the process.
  process.once('SIGINT', interrupt);
  // Nobody reads the rest of a sweep whose pipe is closed.
  process.stdout.once('error', interrupt);
  try {
    return await work(
      { timeLimit, signal: controller.signal, onProgress: (progress) => line?.showProgress(progress) },
      (...count) => line?.showCount(...count),
    );
  } finally {
    // A signal that came during a blocking call is still to be delivered, and must find its listener.
    await new Promise((resume) => setImmediate(() => setImmediate(resume)));
    process.off('SIGINT', interrupt);
    process.stdout.off('error', interrupt);
    endWatch();
    line?.close();
  }
}
