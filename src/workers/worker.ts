/** The entry of a pool thread. Each task is a module with a function `run(input, signal)`, loaded when first needed. */
const TASKS = {
  diagram: () => import('./diagram-task.js'),
  sweep: () => import('./sweep-task.js'),
};

export type TaskName = keyof typeof TASKS;
type Task<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>['run'];
export type TaskInput<Name extends TaskName> = Parameters<Task<Name>>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<Task<Name>>>;

interface Request {
  readonly task: TaskName;
  readonly input: unknown;
  /** Shared with the main thread, which sets it to 1 to abort. */
  readonly stopFlag: Int32Array;
}

const MILLISECONDS_BETWEEN_LOOKS = 50;

export default async function runTask({ task, input, stopFlag }: Request): Promise<unknown> {
  const { run }: { run: (input: never, signal: AbortSignal) => unknown } = await TASKS[task]();
  const controller = new AbortController();
  const watch = setInterval(() => Atomics.load(stopFlag, 0) === 1 && controller.abort(), MILLISECONDS_BETWEEN_LOOKS);
  try {
    return await run(input as never, controller.signal);
  } finally {
    clearInterval(watch);
  }
}
