/** Timing and printing for the benchmarks. Every figure that matters is a ratio within one run. */
import { formatNumber, formatTable, type Cell } from '../src/report/format.js';

/** The CPU time of this process, compiler and collector threads included. */
export function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** One run, and its wall time in seconds. */
export async function timed<T>(work: () => T | Promise<T>): Promise<{ result: T; seconds: number }> {
  const started = performance.now();
  const result = await work();
  return { result, seconds: (performance.now() - started) / 1000 };
}

/** The least of several runs' times, which is the one least disturbed by other work. */
export async function bestSeconds(work: () => unknown, runs = 3): Promise<number> {
  let best = Infinity;
  for (let run = 0; run < runs; run++) best = Math.min(best, (await timed(work)).seconds);
  return best;
}

/** The median seconds per call of each short task, after a warm-up. */
export async function secondsPerCall<Name extends string>(
  tasks: Record<Name, () => unknown>,
  milliseconds = 300,
): Promise<Record<Name, number>> {
  const { Bench } = await import('tinybench');
  const bench = new Bench({
    time: milliseconds,
    iterations: 10,
    warmupTime: milliseconds,
    warmupIterations: 5,
    throws: true,
  });
  for (const [name, task] of Object.entries<() => unknown>(tasks)) bench.add(name, task);
  await bench.run();
  const medians = bench.tasks.map(({ name, result }) => [
    name,
    result.state === 'completed' ? result.latency.p50 / 1000 : NaN,
  ]);
  return Object.fromEntries(medians) as Record<Name, number>;
}

/** The most memory that this process has held. Each benchmark runs in a process of its own. */
export function peakMegabytes(): number {
  return process.resourceUsage().maxRSS / 1024;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((total, value) => total + Math.log(value), 0) / values.length);
}

export function printTable(title: string, header: readonly string[], rows: readonly (readonly Cell[])[]): void {
  const rounded = rows.map((row) =>
    row.map((cell) => (typeof cell === 'number' && !Number.isInteger(cell) ? formatNumber(cell, 3) : cell)),
  );
  console.log(`\n${title}\n${formatTable(header, rounded)}`);
}

export type Target = [figure: string, measured: number, relation: '<=' | '>=', target: number];

export function printTargets(targets: readonly Target[]): void {
  const rows = targets.map(([figure, measured, relation, target]) => {
    const isMet = relation === '<=' ? measured <= target : measured >= target;
    return [figure, measured, `${relation} ${target}`, isMet ? 'met' : 'MISSED'];
  });
  printTable('Targets', ['figure', 'measured', 'target', 'verdict'], rows);
}
