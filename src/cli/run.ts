/** What long work needs in a terminal: a progress display, and Ctrl-C that ends it with the best answer so far. */
import { formatNumber } from '../report/format.js';
import type { Progress, RunOptions } from '../solvers/budget.js';
import type { SharedFlags } from './flags.js';
import { isScreen } from './output.js';

export interface Run extends Required<Pick<RunOptions, 'signal' | 'onProgress'>> {
  readonly timeLimit?: number;
}

/** Moves a progress bar, for work of a known size. */
export type ShowCount = (done: number, total: number, label?: string) => void;

const MILLISECONDS_BEFORE_PROGRESS = 400;
const MILLISECONDS_BETWEEN_DRAWS = 100;

function describe({ iteration, objective, bound, violation }: Progress): string {
  const figures = Object.entries({ objective, bound, violation }).filter(([, value]) => Number.isFinite(value));
  return [
    `iteration ${iteration}`,
    ...figures.map(([name, value]) => `${name} ${formatNumber(value, name === 'violation' ? 2 : 8)}`),
  ].join('  ');
}

async function openDisplay(): Promise<{ onProgress: Run['onProgress']; showCount: ShowCount; close: () => void }> {
  const { SingleBar, Format } = (await import('cli-progress')).default;
  let [count, detail] = ['', ''];
  let [fraction, nextDraw] = [NaN, performance.now() + MILLISECONDS_BEFORE_PROGRESS];
  const bar = new SingleBar({
    format: (options) =>
      [Number.isNaN(fraction) ? '' : `[${Format.BarFormat(fraction, options)}]`, count, detail].join(' ').trim(),
    barsize: 20,
    clearOnComplete: true,
    gracefulExit: false,
  });
  const draw = (): void => {
    if (performance.now() < nextDraw) return;
    nextDraw = performance.now() + MILLISECONDS_BETWEEN_DRAWS;
    if (bar.isActive) bar.render();
    else bar.start(1, 0);
  };
  return {
    onProgress: (progress) => {
      if (performance.now() >= nextDraw) detail = describe(progress);
      draw();
    },
    showCount: (done, total, label = '') => {
      [fraction, count, detail] = [done / total, `${done}/${total} ${label}`, ''];
      draw();
    },
    close: () => bar.stop(),
  };
}

/** Runs `work` with the time limit, an abort on Ctrl-C, and progress on standard error when that is a terminal. */
export async function runInTerminal<T>(
  flags: SharedFlags,
  work: (run: Run, showCount: ShowCount) => Promise<T>,
): Promise<T> {
  const display = isScreen(process.stderr) && !flags.quiet ? await openDisplay() : undefined;
  const controller = new AbortController();
  const endWatch = process.stderr.isTTY
    ? (await import('./interrupt-watch.js')).watchForInterrupt(controller)
    : undefined;
  const interrupt = (): void => controller.abort();
  // Heard once only, so that a second Ctrl-C ends the process.
  process.once('SIGINT', interrupt);
  // Nobody reads the rest of a sweep whose pipe is closed.
  process.stdout.once('error', interrupt);
  try {
    const run = {
      timeLimit: flags.timeLimit,
      signal: controller.signal,
      onProgress: display?.onProgress ?? (() => {}),
    };
    return await work(run, display?.showCount ?? (() => {}));
  } finally {
    // A signal that came during a blocking call is still to be delivered, and must find its listener.
    await new Promise((resume) => setImmediate(() => setImmediate(resume)));
    process.off('SIGINT', interrupt);
    process.stdout.off('error', interrupt);
    endWatch?.();
    display?.close();
  }
}
