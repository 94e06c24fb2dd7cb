/** Conditional equations: growth with the size of a network, iterations on the thesis's examples, and random starts. */
import { fileURLToPath } from 'node:url';
import type { Model } from '../formulations/model/model.js';
import { randomPoint, startedAt } from '../formulations/model/starts.js';
import { runRoute } from '../src/analysis/run-route.js';
import { solve } from '../src/analysis/solve.js';
import { loadModel } from '../src/io/load-model.js';
import { Budget } from '../src/solvers/budget.js';
import { EQUATION_ROUTES } from '../src/solvers/conditional/routes.js';
import { seededRandom } from '../src/solvers/random.js';
import { cpuSeconds, peakMegabytes, printTable, printTargets, type Target } from './measure.js';
import { pipeNetwork } from './pipe-network.js';

export const CASES = [
  'sonic-flow',
  'three-phase-flash',
  'heat-exchanger',
  'pipe-network',
  'rachford-rice',
  'mass-balance',
  'friction',
];
const STARTS = 100;
const PIPE_COUNTS = [380, 3800];
const NETWORK_SEEDS = [1, 2, 3];

function example(name: string): Promise<Model> {
  return loadModel(fileURLToPath(new URL(`../examples/${name}.yaml`, import.meta.url)));
}

/** The CPU time of `solve`, with compiling and the final check, summed over the seeds. */
async function solveNetworks(pipeCount: number): Promise<{ seconds: number; iterations: number[] }> {
  let seconds = 0;
  const iterations: number[] = [];
  for (const seed of NETWORK_SEEDS) {
    const model = pipeNetwork(pipeCount, seed);
    const started = cpuSeconds();
    const result = await solve(model);
    seconds += cpuSeconds() - started;
    if (result.status !== 'solved') throw new Error(`${model.name} ended as ${result.status}`);
    iterations.push(result.iterations);
  }
  return { seconds, iterations };
}

async function networkGrowth(): Promise<Target[]> {
  // Without a warm-up the smaller size would bear the cost of the just-in-time compiler, and flatter the ratio.
  for (let round = 0; round < 3; round++) await solveNetworks(PIPE_COUNTS[0]);
  const runs = [await solveNetworks(PIPE_COUNTS[0]), await solveNetworks(PIPE_COUNTS[1])];
  const rows = runs.map(({ seconds, iterations }, i) => [
    PIPE_COUNTS[i],
    iterations.join(', '),
    seconds / NETWORK_SEEDS.length,
  ]);
  printTable('Pipe networks by the default route', ['pipes', 'iterations', 'CPU seconds each'], rows);
  return [
    ['time for 10 times the pipes', runs[1].seconds / runs[0].seconds, '<=', 20],
    ['peak memory in MB', peakMegabytes(), '<=', 1024],
  ];
}

async function iterationCounts(): Promise<void> {
  const models = await Promise.all(CASES.map(example));
  const rows = [];
  for (const route of EQUATION_ROUTES) {
    const row: (string | number)[] = [`${route.formulation.name}, ${route.solver.name}`];
    for (const model of models) {
      const { status, iterations } = (await runRoute(model, route, {}, new Budget())).result;
      row.push(status === 'solved' ? iterations : status);
    }
    rows.push(row);
  }
  printTable("Iterations from the files' starts", ['route', ...CASES], rows);
}

async function randomStarts(): Promise<Target[]> {
  const rows: [string, number, number, number][] = [];
  for (const name of CASES) {
    const [model, random] = [await example(name), seededRandom(1)];
    let [solved, solvedAtOnce, iterations] = [0, 0, 0];
    for (let start = 0; start < STARTS; start++) {
      const result = await solve(startedAt(model, randomPoint(model, random)));
      if (result.status === 'solved') solved++;
      if (result.attempts[0].status !== 'solved') continue;
      solvedAtOnce++;
      iterations += result.iterations;
    }
    rows.push([name, solved, solvedAtOnce, iterations / solvedAtOnce]);
  }
  printTable(`${STARTS} random starts`, ['case', 'solved', 'without a fallback', 'mean iterations'], rows);
  return [['fewest starts solved', Math.min(...rows.map(([, solved]) => solved)), '>=', 95]];
}

export default async function (): Promise<void> {
  const targets = await networkGrowth();
  await iterationCounts();
  printTargets([...targets, ...(await randomStarts())]);
}
