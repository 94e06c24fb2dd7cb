/** GOP and Falk-Soland on the examples of McDonald and Floudas (1994), and the tangent plane method beside them. */
import { fileURLToPath } from 'node:url';
import { gibbsModel } from '../formulations/gibbs/gibbs-model.js';
import type { Mixture } from '../formulations/thermo/mixture.js';
import { certify } from '../src/analysis/certify/certify.js';
import { FORM_OF, type PaperMethod } from '../src/analysis/certify/paper-methods.js';
import { solveBiconvex, solveSeparableConcave } from '../src/analysis/solve-globally.js';
import { loadMixture } from '../src/io/load-mixture.js';
import type { Cell } from '../src/report/format.js';
import { LIMITS } from '../src/verify/certificate.js';
import { bestSeconds, peakMegabytes, printTable, printTargets, timed, type Target } from './measure.js';

/**
 * The paper states no tolerance. Its tables 2 and 6 end at gaps of 1e-5 and 2e-5. The ternaries get the first one's
 * relative tolerance, 5e-4, times the G that the paper prints for them.
 */
const PAPER_RUNS = [
  { name: 'butyl-acetate-water', gap: 1e-5, iterations: 106 },
  { name: 'propanol-butanol-water', gap: 6e-4, iterations: 268 },
  { name: 'propanol-butanol-water-plait', gap: 6e-4, iterations: 932 },
  { name: 'toluene-water', gap: 2e-5, iterations: 343 },
];
const RACE = { gap: 1e-6, timeLimit: 60 };
const RACED = [...PAPER_RUNS.map(({ name }) => name), 'toluene-water-aniline', 'glycol-lauryl-alcohol-nitromethane'];

function load(name: string): Promise<Mixture> {
  return loadMixture(fileURLToPath(new URL(`../examples/${name}.yaml`, import.meta.url)));
}

function methodFor({ liquid }: Mixture): PaperMethod {
  return liquid.model === 'nrtl' ? 'gop' : 'falk-soland';
}

async function countIterations(): Promise<void> {
  const rows: Cell[][] = [];
  for (const { name, gap, iterations } of PAPER_RUNS) {
    const mixture = await load(name);
    const method = methodFor(mixture);
    const model = gibbsModel(mixture, { form: FORM_OF[method] });
    const plain = await (method === 'gop'
      ? solveBiconvex(model, { gap })
      : solveSeparableConcave(model, { gap, hyperplanes: 2 }));
    const { history, nodes, status } = await certify(mixture, { method, gap });
    const error = (history.at(-1)?.objective ?? NaN) - (await certify(mixture)).objective;
    rows.push([name, method, gap, iterations, history.length, nodes, status, error, plain.iterations]);
  }
  const header = ['example', 'method', 'gap', 'paper', 'certify', 'subproblems', 'status', 'error in G', 'plain model'];
  printTable('Iterations from the trivial start', header, rows);
}

async function race(): Promise<void> {
  const rows: Cell[][] = [];
  const targets: Target[] = [];
  for (const name of RACED) {
    const mixture = await load(name);
    const method = methodFor(mixture);
    const own = await bestSeconds(() => certify(mixture, RACE), 10);
    const { result, seconds } = await timed(() => certify(mixture, { ...RACE, method, maxCells: LIMITS.cells }));
    const { status, history, objective, bound } = result;
    rows.push([name, method, status, objective - bound, history.length, seconds, 1000 * own, seconds / own]);
    targets.push([`speed-up on ${name}`, seconds / own, '>=', mixture.components.length > 2 ? 10 : 1]);
  }
  const header = ['example', 'method', 'status', 'gap left', 'iterations', 'seconds', 'tangent-plane ms', 'ratio'];
  printTable(`At a gap of ${RACE.gap}, stopped after ${RACE.timeLimit} s`, header, rows);
  console.log(`Peak memory: ${Math.round(peakMegabytes())} MB`);
  printTargets(targets);
}

export default async function (): Promise<void> {
  await countIterations();
  await race();
}
