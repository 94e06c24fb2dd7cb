/** The tangent plane method: the examples, and growth with the number of components. */
import { fileURLToPath } from 'node:url';
import type { Liquid, Mixture } from '../formulations/thermo/mixture.js';
import { certify } from '../src/analysis/certify/certify.js';
import { loadMixture } from '../src/io/load-mixture.js';
import { seededRandom } from '../src/solvers/random.js';
import { verifyCertificate } from '../src/verify/verify.js';
import { bestSeconds, geometricMean, peakMegabytes, printTable, printTargets, type Target } from './measure.js';

/** Each example, with the cells recorded for a prototype that bounded the Hessian by intervals, where there are any. */
const EXAMPLES: Readonly<Record<string, number | undefined>> = {
  'butyl-acetate-water': 57,
  'toluene-water': undefined,
  'propanol-butanol-water': undefined,
  'propanol-butanol-water-plait': 379,
  'toluene-water-aniline': undefined,
  'glycol-lauryl-alcohol-nitromethane': undefined,
  'butanol-dibutyl-ether-water-vapor': undefined,
  esterification: undefined,
  'propanol-butanol-benzene-water-stable': undefined,
  'propanol-butanol-benzene-water': 965,
  'five-component-nrtl': 4989,
  'five-component-uniquac': 2803,
};
const RUNS = 20;
const SEEDS = [1, 2, 3, 4, 5];

function example(name: string): Promise<Mixture> {
  return loadMixture(fileURLToPath(new URL(`../examples/${name}.yaml`, import.meta.url)));
}

/** Equal moles of a water-like first component and of organics that mix well with one another. */
function aqueousMixture(model: 'nrtl' | 'uniquac', size: number, seed: number): Mixture {
  const random = seededRandom(seed);
  const between = ([low, high]: readonly number[]): number => low + (high - low) * random();
  const list = <T>(entry: (i: number) => T): T[] => Array.from({ length: size }, (_, i) => entry(i));
  const pairs = (withWater: number[], organic: number[]): number[][] =>
    list((i) => list((j) => (i === j ? 0 : between(i === 0 || j === 0 ? withWater : organic))));
  const r = list((i) => (i === 0 ? 0.92 : between([2, 5])));
  const liquid: Liquid =
    model === 'nrtl'
      ? { model, alpha: 0.3, a: pairs([1, 4], [-0.5, 1.5]) }
      : { model, r, q: r.map((volume, i) => (i === 0 ? 1.4 : 0.85 * volume)), a: pairs([-1.5, 0], [-0.8, 0.4]) };
  return { components: list((i) => `c${i}`), feed: list(() => 1), liquid };
}

async function examples(): Promise<Target[]> {
  const rows = [];
  const cellRatios = [];
  const verifyRatios = [];
  for (const [name, referenceCells] of Object.entries(EXAMPLES)) {
    const mixture = await example(name);
    const { status, nodes, certificate } = await certify(mixture);
    if (!verifyCertificate(certificate).valid) throw new Error(`${name} ended with the status ${status}`);
    const certifying = await bestSeconds(() => certify(mixture), RUNS);
    const verifying = await bestSeconds(() => verifyCertificate(certificate), RUNS);
    rows.push([
      name,
      nodes,
      referenceCells,
      1000 * certifying,
      1000 * verifying,
      JSON.stringify(certificate).length / 1000,
    ]);
    if (referenceCells) cellRatios.push(nodes / referenceCells);
    verifyRatios.push(verifying / certifying);
  }
  const header = ['example', 'cells', 'interval Hessian', 'certify ms', 'verify ms', 'certificate kB'];
  printTable(`The examples at a gap of 1e-9, best of ${RUNS} runs`, header, rows);
  return [
    ['cells / cells with an interval Hessian, worst', Math.max(...cellRatios), '<=', 2],
    ['verify time / certify time, worst', Math.max(...verifyRatios), '<=', 1],
  ];
}

async function growth(): Promise<void> {
  const rows = [];
  for (let size = 2; size <= 8; size++) {
    const row = [size];
    for (const model of ['nrtl', 'uniquac'] as const) {
      const results = [];
      for (const seed of SEEDS) results.push(await certify(aqueousMixture(model, size, seed)));
      if (results.some(({ status }) => status !== 'certified'))
        throw new Error(`${model} with ${size} is not certified`);
      const cells = results.map(({ nodes }) => nodes);
      row.push(
        Math.round(geometricMean(cells)),
        Math.max(...cells),
        1000 * geometricMean(results.map(({ seconds }) => seconds)),
      );
    }
    rows.push(row);
  }
  const header = ['components', 'NRTL cells', 'most', 'ms', 'UNIQUAC cells', 'most', 'ms'];
  printTable(`Growth: geometric means over ${SEEDS.length} seeded mixtures`, header, rows);
}

export default async function (): Promise<void> {
  const targets = await examples();
  await growth();
  printTargets([...targets, ['peak MB', peakMegabytes(), '<=', 300]]);
}
