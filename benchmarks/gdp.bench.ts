/** The default route against each formulation and solver, on the disjunctive examples and on convex families. */
import { readFileSync, readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expr, rel } from '../ad/parser.js';
import { sum } from '../ad/sum.js';
import { Model } from '../formulations/model/model.js';
import { solve, type SolveOptions } from '../src/analysis/solve.js';
import { loadModel } from '../src/io/load-model.js';
import { seededRandom } from '../src/solvers/random.js';
import { cpuSeconds, printTable, printTargets } from './measure.js';

const SECONDS_PER_RUN = 10;

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const range = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

/** Units that are on or off, each fed by earlier ones. */
function network(count: number, random: () => number): Model {
  const model = new Model(`network of ${count}`);
  const feeds = range(count).map((i) => model.variable(`feed${i}`, { lower: 0, upper: 10 }));
  const products = range(count).map((i) => model.variable(`product${i}`, { lower: 0, upper: 10 }));
  const profits = range(count).map((i) => {
    const [feed, product] = [feeds[i], products[i]];
    const { on } = model.disjunction(`unit${i}`, {
      on: { constraints: [rel`${product} <= ${0.8 + 0.8 * random()} * log(1 + ${feed})`] },
      off: { constraints: [rel`${feed} = 0`, rel`${product} = 0`] },
    });
    if (i >= 5) model.constraint(rel`${feed} <= ${products[i - 5]} + ${products[i - 4]} + 0.2`);
    return expr`${3 + 9 * random()} * ${product} - ${1 + random()} * ${feed} - ${2 + 6 * random()} * ${on}`;
  });
  model.constraint(rel`${sum(feeds)} <= ${count}`);
  model.maximize(sum(profits));
  return model;
}

/** The best point of a ball, with half of the coordinates whole numbers. */
function ball(count: number, random: () => number): Model {
  const model = new Model(`ball of ${count}`);
  const x = range(count).map((i) =>
    model.variable(`x${i}`, { type: i % 2 ? 'integer' : 'continuous', lower: 0, upper: 5 }),
  );
  model.constraint(rel`sqrt(1e-4 + ${sum(x.map((each) => expr`${each}^2`))}) <= 10`);
  model.maximize(sum(x.map((each) => expr`${0.1 + random()} * ${each}`)));
  return model;
}

async function measure(
  model: Model,
  options: SolveOptions,
): Promise<{ status: string; objective: number | null; seconds: number }> {
  const began = cpuSeconds();
  const { status, objective } = await solve(model, { ...options, timeLimit: SECONDS_PER_RUN });
  return { status, objective, seconds: cpuSeconds() - began };
}

/** A row of the table: the default route's time, and each other's as a multiple of it. */
async function race(model: Model, rivals: readonly SolveOptions[]): Promise<(string | number)[]> {
  await measure(model, {});
  const { status, seconds } = await measure(model, {});
  const row: (string | number)[] = [model.name, status, 1000 * seconds];
  for (const options of rivals) {
    const rival = await measure(model, options);
    row.push(rival.status === 'limit' ? `> ${Math.floor(rival.seconds / seconds)}` : rival.seconds / seconds);
  }
  return row;
}

/** The optimization examples are those whose expected file says whether they are convex. */
async function countRight(): Promise<{ right: number; runs: number }> {
  let [right, runs] = [0, 0];
  for (const file of readdirSync(here('../tests/expected'))) {
    const expected = JSON.parse(readFileSync(here(`../tests/expected/${file}`), 'utf8'));
    if (!('convex' in expected)) continue;
    const name = file.replace('.expected.json', '');
    for (const formulation of ['big-m', 'hull'] as const) {
      runs++;
      const { status, objective } = await solve(await loadModel(here(`../examples/${name}.yaml`)), { formulation });
      const error =
        Math.abs((objective ?? 0) - (expected.objective ?? 0)) / Math.max(1, Math.abs(expected.objective ?? 0));
      right += Number(error <= 1e-6 && (status === expected.status || (status === 'local' && !expected.convex)));
    }
  }
  return { right, runs };
}

export default async function (): Promise<void> {
  const { right, runs } = await countRight();
  const solvers = ['branch-and-bound', 'outer-approximation'];
  const rivals = (['big-m', 'hull'] as const).flatMap((formulation) =>
    solvers.map((solver) => ({ formulation, solver })),
  );
  const models = [
    await loadModel(here('../examples/eight-process.yaml')),
    await loadModel(here('../examples/clay0203.yaml')),
  ];
  const rows = [];
  for (const model of [...models, network(20, seededRandom(1)), ball(20, seededRandom(1))])
    rows.push(await race(model, rivals));
  const header = [
    'model',
    'status',
    'default ms',
    ...rivals.map(({ formulation, solver }) => `${formulation} ${solver}`),
  ];
  printTable("CPU time of each route over the default route's", header, rows);
  printTargets([['examples right under big-M and under the hull', right, '>=', runs]]);
}
