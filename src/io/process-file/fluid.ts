/** The `properties` of a process file: the model, and the parameters of each pair of components. */
import {
  constantOf,
  findComponent,
  UNIQUAC_PAIRS,
  type Component,
  type ComponentPair,
} from '../../../formulations/thermo/components.js';
import type { Fluid } from '../../../formulations/thermo/fluid.js';
import { GAS_CONSTANT, type Liquid, type PairMatrix } from '../../../formulations/thermo/mixture.js';
import { indexOfComponent, readComponents } from './components.js';
import type { FluidEntry, PairEntry } from './schema.js';
import { pathText, type Path, type SourceDocument } from '../yaml/document.js';

type ModelName = FluidEntry['properties']['model'];

/** A pair whose `a` and `b` start with the value for (first, second). */
interface PlacedPair extends ComponentPair {
  readonly first: number;
  readonly second: number;
}

export interface FluidReading {
  readonly fluid: Fluid;
  /** The pairs whose parameters are estimates, each as two names. */
  readonly estimatedPairs: readonly (readonly string[])[];
  readonly warnings: readonly string[];
}

const PAIRS: Path = ['properties', 'pairs'];
const ACTIVITY_KEYS = ['tau', 'a', 'b', 'energy', 'energyUnit'] as const;
const KEYS: Readonly<Record<ModelName, readonly (keyof PairEntry)[]>> = {
  raoult: [],
  nrtl: [...ACTIVITY_KEYS, 'alpha'],
  uniquac: ACTIVITY_KEYS,
  srk: ['k'],
};

export function readFluid(document: SourceDocument, { components: entries, properties }: FluidEntry): FluidReading {
  const { model, vaporPressure, pairs: pairEntries = [] } = properties;
  const components = readComponents(document, entries);
  if (model === 'srk' && vaporPressure)
    throw document.error(['properties', 'vaporPressure'], 'SRK uses no vapor pressure correlation', 'Remove the key');
  const given = readPairs(document, model, components, pairEntries);
  const pairs = model === 'uniquac' ? [...given, ...shippedPairs(components, given)] : given;
  const missing = components.flatMap((a, i) =>
    components.filter((_, j) => j > i && !pairs.some(joins(i, j))).map((b) => `${a.name} / ${b.name}`),
  );
  if (missing.length > 0 && (model === 'nrtl' || model === 'uniquac')) {
    throw document.error(
      PAIRS,
      `${model.toUpperCase()} has no parameters for the pair ${missing.join(', ')}`,
      `Add {between: [${missing[0].replace(' / ', ', ')}], b: [b12, b21]${model === 'nrtl' ? ', alpha' : ''}} to properties.pairs`,
    );
  }
  const size = components.length;
  const fluid: Fluid =
    model === 'srk'
      ? { kind: 'srk', components, k: matrixOf(size, pairs, ({ k = 0 }) => [k, k]) }
      : {
          kind: 'activity',
          components,
          liquid: liquidOf(model, components, pairs),
          vaporPressure: vaporPressure ?? 'antoine',
        };
  const estimatedPairs = pairs.filter(({ estimated }) => estimated).map(({ between }) => between);
  const estimates = estimatedPairs.map((names) => names.join(' / ')).join(', ');
  const warnings = [
    ...(estimates ? [`the parameters of these pairs are estimates, not measurements: ${estimates}`] : []),
    ...(model === 'srk' && missing.length > 0 ? [`k is missing and taken as 0 for ${missing.join(', ')}`] : []),
  ];
  return { fluid, estimatedPairs, warnings };
}

function joins(i: number, j: number): (pair: PlacedPair) => boolean {
  return ({ first, second }) => (first === i && second === j) || (first === j && second === i);
}

function readPairs(
  document: SourceDocument,
  model: ModelName,
  components: readonly Component[],
  entries: readonly PairEntry[],
): PlacedPair[] {
  const pairs: PlacedPair[] = [];
  entries.forEach((entry, n) => {
    const path = [...PAIRS, n];
    const [first, second] = entry.between.map((name, k) =>
      indexOfComponent(document, [...path, 'between', k], components, name),
    );
    const between = [components[first].name, components[second].name];
    if (first === second || pairs.some(joins(first, second)))
      throw document.error(
        path,
        `the pair ${between.join(' / ')} is a repeat`,
        'Give each pair of two components once',
      );
    pairs.push({ first, second, between, estimated: entry.estimated, ...parametersOf(document, path, model, entry) });
  });
  return pairs;
}

/** Brings the three ways of giving an interaction to `a` and `b`. */
function parametersOf(
  document: SourceDocument,
  path: Path,
  model: ModelName,
  entry: PairEntry,
): Partial<ComponentPair> {
  const fault = (key: string, what: string, remedy: string): Error =>
    document.error([...path, key], `${pathText([...path, key])} ${what}`, remedy);
  const foreign = [...KEYS.nrtl, ...KEYS.srk].find((key) => entry[key] !== undefined && !KEYS[model].includes(key));
  if (foreign) throw fault(foreign, `is not a parameter of ${model}`, 'Remove it, or change properties.model');
  const { tau, a, b, energy, energyUnit, alpha, k } = entry;
  if (model === 'raoult') return {};
  if (model === 'srk') {
    if (k === undefined || k >= 1)
      throw fault('k', k === undefined ? 'is missing' : `is ${k}`, 'Give a number below 1');
    return { k };
  }
  const ways = 'Give one of: tau; a and b; energy with energyUnit';
  if ([tau, a ?? b, energy].filter(Boolean).length !== 1)
    throw document.error(path, `${pathText(path)} needs its interaction in exactly one form`, ways);
  if (!energy !== !energyUnit)
    throw fault(
      'energyUnit',
      energy ? 'is missing' : 'is given without energy',
      energy ? 'Give J/mol, cal/mol or K' : ways,
    );
  if (model === 'nrtl' && alpha === undefined) throw fault('alpha', 'is missing', 'Give the non-randomness, often 0.3');
  if (model === 'uniquac' && tau?.some((value) => value <= 0))
    throw fault('tau', 'is not positive', 'Give exp(a + b / T)');
  if (tau) return { alpha, a: model === 'nrtl' ? tau : tau.map(Math.log) };
  if (energy && energyUnit)
    return { alpha, b: energy.map((e) => (model === 'nrtl' ? e : -e) / GAS_CONSTANT[energyUnit]) };
  return { alpha, a, b };
}

/** Those of the shipped pairs that the file does not replace. They were fitted with the shipped r and q. */
function shippedPairs(components: readonly Component[], given: readonly PlacedPair[]): PlacedPair[] {
  return UNIQUAC_PAIRS.flatMap((pair) => {
    const [first, second] = pair.between.map((name) =>
      components.findIndex(({ uniquac }) => uniquac === findComponent(name)?.uniquac),
    );
    return first < 0 || second < 0 || given.some(joins(first, second)) ? [] : [{ ...pair, first, second }];
  });
}

function matrixOf(
  size: number,
  pairs: readonly PlacedPair[],
  entries: (pair: PlacedPair) => readonly number[] | undefined,
): PairMatrix {
  const matrix = Array.from({ length: size }, () => new Array<number>(size).fill(0));
  for (const pair of pairs)
    [matrix[pair.first][pair.second], matrix[pair.second][pair.first]] = entries(pair) ?? [0, 0];
  return matrix;
}

function liquidOf(
  model: Exclude<ModelName, 'srk'>,
  components: readonly Component[],
  pairs: readonly PlacedPair[],
): Liquid {
  if (model === 'raoult') return { model: 'ideal' };
  const size = components.length;
  const interactions = { a: matrixOf(size, pairs, ({ a }) => a), b: matrixOf(size, pairs, ({ b }) => b) };
  if (model === 'nrtl')
    return { model, ...interactions, alpha: matrixOf(size, pairs, ({ alpha = 0 }) => [alpha, alpha]) };
  const shapes = components.map((component) => constantOf(component, 'uniquac', 'UNIQUAC'));
  return {
    model,
    ...interactions,
    r: shapes.map(({ r }) => r),
    q: shapes.map(({ q }) => q),
    qPrime: shapes.map(({ q, qPrime = q }) => qPrime),
  };
}
