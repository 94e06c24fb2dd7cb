/** The stability test: the least distance of any phase from the tangent plane at one composition. */
import { moleFractions, type Mixture, type PhaseKind } from '../../../../formulations/thermo/mixture.js';
import { idealMinimum } from '../../../verify/duality.js';
import { expand } from '../../../verify/expansion.js';
import { around, exact } from '../../../verify/interval.js';
import { readProblem, restrict, type Energy } from '../../../verify/problem.js';
import { CellTree, leastTolerance } from './cell-tree.js';
import { SMALLEST_FRACTION } from './descent.js';
import type { Run } from './run.js';
import type { Surface } from './surface.js';
import { overAllComponents, surfacesOf } from './system.js';
import { bestTrial, lowestTrial } from './trial-phases.js';
import { enclose, outOfRange } from './witness.js';

export interface LeastDistance {
  /** The kind of phase that was tested. */
  readonly phase: PhaseKind;
  readonly chemicalPotentials: readonly number[];
  /** The lowest phase found; the tested one itself if none lies below the plane. */
  readonly trial: { readonly kind: PhaseKind; readonly moleFractions: number[] };
  /** At least the trial's tangent plane distance, and at most 0. */
  readonly distance: number;
  /** No phase has a lower distance. */
  readonly bound: number;
}

/** One kind of phase, in floating point and in the checker's intervals. */
interface Kind {
  readonly kind: PhaseKind;
  readonly surface: Surface;
  readonly enclosure: Energy;
}

/** Without `phase`, the composition is tested as the kind of phase that has the lower energy. */
export async function leastDistance(
  mixture: Mixture,
  amounts: readonly number[],
  phase: PhaseKind | undefined,
  run: Run,
): Promise<LeastDistance> {
  const held = [...amounts.keys()].filter((i) => amounts[i] > 0);
  const z = Float64Array.from(moleFractions(held.map((i) => amounts[i])));
  const kinds = kindsOf(mixture, held);
  const tested = kinds
    .filter(({ kind }) => kind === (phase ?? kind))
    .reduce((best, other) => (other.surface.evaluate(z) < best.surface.evaluate(z) ? other : best));
  const potentials = expand(
    tested.enclosure,
    held.map((i) => around(amounts[i])),
  ).gradient;
  const plane = Float64Array.from(potentials, ({ lo, hi }) => (lo + hi) / 2);
  if (!plane.every(Number.isFinite)) throw outOfRange('a chemical potential is not finite');

  let lowest = { kind: tested.kind, x: z, value: 0 };
  let bound = 0;
  // The vapor comes first: it takes no search, and its distance can spare the liquid's search some cells.
  for (const { kind, surface, enclosure } of kinds.toReversed()) {
    const distance = {
      kind,
      surface: surface.above(plane),
      enclosure: restrict(enclosure, [...held.keys()], potentials),
    };
    const found = await minimizeDistance(distance, z, lowest.value, run);
    const x = found.x.map((fraction) => Math.max(fraction, SMALLEST_FRACTION));
    const value = expand(distance.enclosure, Array.from(x, exact)).value.hi;
    if (value < lowest.value) lowest = { kind, x, value };
    bound = Math.min(bound, Number.isNaN(found.bound) ? -Infinity : found.bound);
  }
  run.record(lowest.value, bound);
  return {
    phase: tested.kind,
    chemicalPotentials: overAllComponents(mixture, held, plane, -Infinity),
    trial: { kind: lowest.kind, moleFractions: overAllComponents(mixture, held, lowest.x, 0) },
    distance: lowest.value,
    bound,
  };
}

function kindsOf(mixture: Mixture, held: readonly number[]): Kind[] {
  const problem = enclose(() => readProblem(mixture));
  const surfaces = surfacesOf(mixture, held);
  return (['liquid', 'vapor'] as const).flatMap((kind) => {
    const [surface, energy] = [surfaces[kind], problem[kind]];
    return surface && energy ? { kind, surface, enclosure: restrict(energy, held) } : [];
  });
}

/** The lowest point found, and a bound that is close to the lesser of its distance and `known`. */
async function minimizeDistance(
  { surface, enclosure }: Kind,
  z: Float64Array,
  known: number,
  run: Run,
): Promise<{ x: Float64Array; bound: number }> {
  const trial = bestTrial(surface);
  if (surface.terms.length === 0) return { x: trial.x, bound: idealMinimum(enclosure) };
  const tree = new CellTree(surface, enclosure);
  const tolerance = Math.max(run.gap, leastTolerance(enclosure, [z]));
  const level = (): number => Math.min(known, trial.value, tree.lowest.value);
  await run.search(tree, {
    examine: () => tree.examineCell(level(), tolerance),
    bounds: () => [level(), Math.min(level(), tree.estimatedMinimum())],
  });
  return { x: lowestTrial(surface, [trial.x, tree.lowest.x]).x, bound: tree.provedMinimum() };
}
