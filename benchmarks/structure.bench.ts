/** How structural analysis grows with the size of a model. */
import type { Sym } from '../ad/graph.js';
import { eq } from '../ad/relation.js';
import { sum } from '../ad/sum.js';
import type { TermOptions } from '../formulations/model/builder.js';
import { Model } from '../formulations/model/model.js';
import { analyzeStructure } from '../src/analysis/structure/analyze.js';
import { diagnoseSpecification } from '../src/analysis/structure/diagnose.js';
import { seededRandom } from '../src/solvers/random.js';
import { cpuSeconds, printTable, printTargets, type Target } from './measure.js';

const GROWTH = 10;

function termOf(...rows: Sym[][]): TermOptions {
  return { constraints: rows.map((row) => eq(sum(row), 1)) };
}

/** Each equation has four variables, and nothing in their order gives the matching away. */
function scattered(size: number): Model {
  const random = seededRandom(1);
  const model = new Model();
  const x = Array.from({ length: size }, (_, j) => model.variable(`x${j}`));
  for (const own of x)
    model.constraint(
      eq(
        sum(
          own,
          [1, 2, 3].map(() => x[Math.floor(random() * size)]),
        ),
        1,
      ),
    );
  return model;
}

/** A row of units with a recycle, each with a variable of its own that only some of its terms have. */
function units(size: number): Model {
  const model = new Model();
  const flows = Array.from({ length: size + 1 }, (_, i) => model.variable(`F${i}`));
  model.constraint(eq(flows[0], sum(model.variable('feed'), flows[size])));
  flows.slice(1).forEach((outlet, i) => {
    const [setting, limit] = [model.variable(`s${i}`), model.variable(`m${i}`)];
    model.disjunction(`unit${i}`, { open: termOf([flows[i], outlet, setting]), choked: termOf([outlet, limit]) });
  });
  return model;
}

/** Pipes on a grid that is five nodes wide. Every rung has a check valve. */
function network(size: number): Model {
  const WIDTH = 5;
  const model = new Model();
  const heads = Array.from({ length: size / 2 }, (_, i) => model.variable(`P${i}`, i === 0 ? { fixed: 0 } : {}));
  const flowsAt = heads.map((): Sym[] => []);
  for (let from = 0; from < heads.length; from++) {
    for (const to of [from + 1, from + WIDTH].filter((node) => node < heads.length)) {
      const flow = model.variable(`Q${from}_${to}`);
      const open = termOf([flow, heads[from], heads[to]]);
      model.disjunction(`pipe${from}_${to}`, { open, other: to === from + 1 ? open : termOf([flow]) });
      for (const node of [from, to]) flowsAt[node].push(flow);
    }
  }
  for (const flows of flowsAt.slice(1)) model.constraint(eq(sum(flows), 1));
  return model;
}

const FAMILIES: [name: string, build: (size: number) => Model, size: number][] = [
  ['scattered equations', scattered, 10_000],
  ['units in a row', units, 200],
  ['pipes, half with valves', network, 380],
];

export default async function (): Promise<void> {
  const rows: (string | number)[][] = [];
  const targets: Target[] = [];
  for (const [name, build, size] of FAMILIES) {
    const seconds: number[] = [];
    for (const each of [size, GROWTH * size]) {
      const model = build(each);
      const started = cpuSeconds();
      const { status } = await analyzeStructure(model, { timeLimit: 600 });
      const analyzed = cpuSeconds();
      diagnoseSpecification(model);
      rows.push([name, each, status, analyzed - started, cpuSeconds() - analyzed]);
      seconds.push(analyzed - started);
    }
    targets.push([`${name}: time for ${GROWTH} times the size`, seconds[1] / seconds[0], '<=', 2 * GROWTH]);
  }
  printTable('Structural analysis', ['model', 'size', 'status', 'analysis (CPU s)', 'diagnosis (CPU s)'], rows);
  printTargets(targets);
}
