/** The entry of a pool thread. Each task is a module with a function `run(input)`, loaded when first needed. */
const TASKS = {
  diagram: () => import('./diagram-task.js'),
  sweep: () => import('./sweep-task.js'),
};

export type TaskName = keyof typeof TASKS;
type Task<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>['run'];
export type TaskInput<Name extends TaskName> = Parameters<Task<Name>>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<Task<Name>>>;

export default async function runTask({ task, input }: { task: TaskName; input: unknown }): Promise<unknown> {
  return (await TASKS[task]()).run(input as never);
}
