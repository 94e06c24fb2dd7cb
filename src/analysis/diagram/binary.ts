import type { Mixture } from '../../../formulations/thermo/mixture.js';
import { mixtureParameters } from '../../../formulations/thermo/mixture-parameters.js';
import { binaryEnergies, crowdedGrid } from './binary-slice.js';
import { separation } from './geometry.js';
import type { Perform } from './task.js';
import type { Coexistence, DiagramGeometry, TieLine } from './types.js';

const CURVE_STEPS = 240;
/** How often a step in temperature may be halved where the phases change. */
const MOST_HALVINGS = 14;
/** Across a change of phases, ends within this of each other are taken for the same phase. */
const SAME_PHASE = 5e-3;

interface Slice {
  readonly temperature: number;
  readonly ties: readonly Coexistence[];
}

/** The energy of mixing at the mixture's temperature, with the common tangents. */
export async function gibbsCurve(mixture: Mixture, perform: Perform): Promise<DiagramGeometry> {
  const [{ ties }] = await perform([{ kind: 'slice', pair: [0, 1] }]);
  const [first, second] = mixtureParameters(mixture).liquidFormation;
  const ends = ties.flat().map(({ moleFractions }) => moleFractions[0]);
  const grid = [...crowdedGrid(CURVE_STEPS), ...ends].sort((a, b) => a - b);
  const curves = binaryEnergies(mixture, [0, 1]).map(({ kind, at }) => ({
    kind,
    points: grid.map((x) => [x, at(x) - x * first - (1 - x) * second] as const),
  }));
  return { kind: 'gibbs-curve', regions: ties.map((phases) => [{ phases }]), threePhase: [], curves };
}

/** Slices at even steps in temperature, with more wherever the phases change or move fast. */
export async function temperatureDiagram(
  perform: Perform,
  temperatureRange: readonly [number, number],
  resolution: number,
): Promise<DiagramGeometry> {
  const [from, to] = temperatureRange;
  const slices: Slice[] = [];
  let pending = Array.from({ length: resolution + 1 }, (_, k) => from + ((to - from) * k) / resolution);
  for (let halvings = 0; halvings <= MOST_HALVINGS && pending.length > 0; halvings++) {
    const parts = await perform(pending.map((temperature) => ({ kind: 'slice', pair: [0, 1], temperature })));
    slices.push(
      ...pending.flatMap((temperature, k) => (parts[k].isComplete ? { temperature, ties: parts[k].ties } : [])),
    );
    slices.sort((a, b) => a.temperature - b.temperature);
    pending = neighbours(slices)
      .filter(([below, above]) => sliceSeparation(below, above) > 1 / resolution)
      .map(([below, above]) => (below.temperature + above.temperature) / 2);
  }
  const threePhase = neighbours(slices).flatMap(([a, b]) => [...threePhaseLines(a, b), ...threePhaseLines(b, a)]);
  return {
    kind: 'temperature-composition',
    regions: joinRegions(slices, 1 / resolution),
    threePhase,
    temperatureRange,
  };
}

function neighbours<T>(list: readonly T[]): [T, T][] {
  return list.slice(1).map((entry, k) => [list[k], entry]);
}

function sliceSeparation(a: Slice, b: Slice): number {
  return a.ties.length === b.ties.length
    ? Math.max(0, ...a.ties.map((tie, k) => separation(tie, b.ties[k])))
    : Infinity;
}

/** Each tie line continues the nearest one of the slice below, or else starts a region. */
function joinRegions(slices: readonly Slice[], spacing: number): TieLine[][] {
  const regions: TieLine[][] = [];
  let open: TieLine[][] = [];
  for (const { temperature, ties } of slices) {
    const unmatched = [...open];
    open = ties.map((phases) => {
      const gaps = unmatched.map((region) => separation(region[region.length - 1].phases, phases));
      const least = Math.min(...gaps);
      const region = least <= spacing ? unmatched.splice(gaps.indexOf(least), 1)[0] : [];
      if (region.length === 0) regions.push(region);
      region.push({ phases, temperature });
      return region;
    });
  }
  return regions;
}

/** Three phases coexist where one tie line of a slice is two in the next. They are taken from the latter. */
function threePhaseLines(whole: Slice, split: Slice): TieLine[] {
  return neighbours(split.ties)
    .filter(([left, right]) => separation([left[1]], [right[0]]) < SAME_PHASE)
    .filter(([left, right]) => whole.ties.some((tie) => separation(tie, [left[0], right[1]]) < SAME_PHASE))
    .filter(() => whole.ties.length < split.ties.length)
    .map(([left, right]) => ({ phases: [...left, right[1]], temperature: split.temperature }));
}
