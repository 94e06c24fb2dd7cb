/** The cost of all sensitivities beside that of the solve, on models of 10,000 variables and 20 parameters. */
import { exp, mul, pow, sin } from '../ad/functions.js';
import type { Sym } from '../ad/graph.js';
import { eq } from '../ad/relation.js';
import { add, scale, sub, sum } from '../ad/sum.js';
import { Model } from '../formulations/model/model.js';
import { sensitivity } from '../src/analysis/sensitivity/sensitivity.js';
import { solve } from '../src/analysis/solve.js';
import { cpuSeconds, peakMegabytes, printTable, printTargets, type Target } from './measure.js';

const PARAMETERS = 20;
const RUNS = 4;

function parametersOf(model: Model): Sym[] {
  return Array.from({ length: PARAMETERS }, (_, k) => model.parameter(`p${k}`, 1 + k / PARAMETERS));
}

/** Steers x' = u - p sin x along a wave with a bounded control. Every constraint holds a parameter. */
function control(steps = 5000): Model {
  const model = new Model('control');
  const p = parametersOf(model);
  const h = 20 / steps;
  const x = Array.from({ length: steps }, (_, i) => model.variable(`x${i}`));
  const costs = x.map((state, i) => {
    const u = model.variable(`u${i}`, { lower: -1, upper: 1 });
    const slope = sub(u, mul(p[Math.floor((i * PARAMETERS) / steps)], sin(state)));
    model.constraint(eq(sub(state, x[i - 1] ?? 0), scale(h, slope)));
    return add(pow(sub(state, Math.sin(i * h)), 2), scale(0.1, pow(u, 2)));
  });
  model.minimize(sum(costs));
  return model;
}

/** Heats a plate with an exponential loss towards a target, with a bounded source at each node. */
function plate(side = 71): Model {
  const model = new Model('plate');
  const p = parametersOf(model);
  const h = 1 / (side + 1);
  const indices = [...Array(side).keys()];
  const y = indices.map((i) => indices.map((j) => model.variable(`y${i}_${j}`)));
  const costs = indices.flatMap((i) =>
    indices.map((j) => {
      const u = model.variable(`u${i}_${j}`, { lower: 0, upper: 20 });
      const neighbours = sum(y[i - 1]?.[j] ?? 0, y[i + 1]?.[j] ?? 0, y[i][j - 1] ?? 0, y[i][j + 1] ?? 0);
      const loss = mul(p[Math.floor((i * PARAMETERS) / side)], exp(y[i][j]));
      model.constraint(eq(sub(scale(4, y[i][j]), neighbours), scale(h * h, sub(u, loss))));
      return add(pow(sub(y[i][j], 1), 2), scale(1e-3, pow(u, 2)));
    }),
  );
  model.minimize(sum(costs));
  return model;
}

/** A string under a load, pressed against a ceiling. Near the points of contact, slacks and multipliers both fade. */
function obstacle(nodes = 10000): Model {
  const model = new Model('obstacle');
  const p = parametersOf(model);
  const x = Array.from({ length: nodes }, (_, i) => model.variable(`x${i}`, { upper: 0.05 }));
  const energies = x.map((height, i) => {
    const work = mul(p[Math.floor((i * PARAMETERS) / nodes)], height);
    return sub(scale(nodes, pow(sub(height, x[i - 1] ?? 0), 2)), scale(1 / nodes, work));
  });
  model.minimize(sum(energies));
  return model;
}

async function cpuOf<T>(work: () => Promise<T>): Promise<[T, number]> {
  const started = cpuSeconds();
  const result = await work();
  return [result, cpuSeconds() - started];
}

export default async function (): Promise<void> {
  const rows = [];
  const targets: Target[] = [];
  for (const build of [control, plate, obstacle]) {
    let [solving, analysing, naming, iterations, variables] = [Infinity, Infinity, Infinity, 0, 0];
    for (let run = 0; run < RUNS; run++) {
      // A fresh model each time, so that both sides compile their derivatives.
      const model = build();
      const [solution, first] = await cpuOf(() => solve(model));
      const [result, second] = await cpuOf(() => sensitivity(model, { solution }));
      if (!Object.values(result.objectiveSensitivity).every(Number.isFinite)) throw new Error(result.warnings.join());
      [solving, analysing] = [Math.min(solving, first), Math.min(analysing, second)];
      // Long tables are written by name when they are first read.
      const [, third] = await cpuOf(async () => [{ ...result.sensitivity }, { ...result.multiplierSensitivity }]);
      naming = Math.min(naming, third);
      [iterations, variables] = [solution.iterations, model.variables.length];
    }
    rows.push([
      build.name,
      variables,
      iterations,
      solving,
      analysing,
      analysing / solving,
      (analysing + naming) / solving,
    ]);
    targets.push([`${build.name}: sensitivities / solve`, analysing / solving, '<=', 0.5]);
  }
  const header = [
    'model',
    'variables',
    'iterations',
    'solve (CPU s)',
    'sensitivities (CPU s)',
    'ratio',
    'with all tables read',
  ];
  printTable(`All sensitivities, best of ${RUNS}; peak memory ${Math.round(peakMegabytes())} MB`, header, rows);
  printTargets(targets);
}
