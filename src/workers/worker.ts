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

export async function runTask(task: TaskName, input: unknown, signal?: AbortSignal): Promise<unknown> {
  const { run }: { run: (input: never, signal?: AbortSignal) => unknown } = await TASKS[task]();
  return run(input as never, signal);
}

/** The signal reads the flag itself, so that it also reaches a solver that never returns to the event loop. */
export default function runInThread({ task, input, stopFlag }: Request): Promise<unknown> {
  const get = (): boolean => Atomics.load(stopFlag, 0) === 1;
  return runTask(task, input, Object.defineProperty(new AbortController().signal, 'aborted', { get }));
}
