import { availableParallelism } from 'node:os';
import { checkCount } from '../../ad/option-checks.js';
import { runTask, type TaskInput, type TaskName, type TaskOutput } from './worker.js';

export interface PoolOptions {
  /** By default one for each core. With 1, the tasks run in this thread. */
  readonly workers?: number;
  /** Once it aborts, no more tasks start, and those that run are told. */
  readonly signal?: AbortSignal;
}

/** A thread cannot load TypeScript, so only the built package has a worker file. */
const WORKER_FILE = import.meta.url.endsWith('.ts') ? undefined : new URL('worker.js', import.meta.url).href;

/** Runs a task on each input, and hands over each output as it comes. Both must survive structured cloning. */
export async function runOnPool<Name extends TaskName>(
  task: Name,
  inputs: readonly TaskInput<Name>[],
  onOutput: (output: TaskOutput<Name>, index: number) => void,
  { workers = availableParallelism(), signal }: PoolOptions = {},
): Promise<void> {
  checkCount('the number of workers', workers, 1);
  const threads = WORKER_FILE ? Math.min(workers, inputs.length) : 1;
  const pool =
    threads > 1
      ? new (await import('piscina')).Piscina({ filename: WORKER_FILE, minThreads: threads, maxThreads: threads })
      : undefined;
  const stopFlag = new Int32Array(new SharedArrayBuffer(4));
  const raiseFlag = (): number => Atomics.store(stopFlag, 0, 1);
  signal?.addEventListener('abort', raiseFlag);
  let next = 0;
  const work = async (): Promise<void> => {
    while (next < inputs.length && !signal?.aborted) {
      const index = next++;
      const input = inputs[index];
      onOutput(
        (await (pool ? pool.run({ task, input, stopFlag }) : runTask(task, input, signal))) as TaskOutput<Name>,
        index,
      );
      // Lets a signal arrive between tasks that run in this thread.
      if (!pool) await new Promise(setImmediate);
    }
  };
  try {
    await Promise.all(Array.from({ length: threads }, work));
  } finally {
    next = inputs.length;
    signal?.removeEventListener('abort', raiseFlag);
    await pool?.destroy();
  }
}
