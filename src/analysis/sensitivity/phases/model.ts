/** The Gibbs energy of a given set of phases as a model, with the mixture's data as its parameters. */
import { div, dot, exp, log } from '../../../../ad/functions.js';
import type { Operand } from '../../../../ad/graph.js';
import { eq } from '../../../../ad/relation.js';
import { add, scale, sub, sum } from '../../../../ad/sum.js';
import { Model } from '../../../../formulations/model/model.js';
import { idealEnergy, liquidEnergy, logAntoinePressure } from '../../../../formulations/thermo/activity.js';
import type { LiquidParameters } from '../../../../formulations/thermo/mixture-parameters.js';
import {
  balanceMatrix,
  GAS_CONSTANT,
  STANDARD_PRESSURE,
  temperatureDependentKey,
  type Mixture,
  type PairMatrix,
  type PhaseMoles,
} from '../../../../formulations/thermo/mixture.js';
import { nrtlWeight } from '../../../../formulations/thermo/nrtl.js';
import type { ByName } from '../result.js';

type Table = readonly (readonly Operand[])[];

const PAIR_KEYS = ['tau', 'G', 'alpha', 'a', 'b', 'energy'] as const;
type PairKey = (typeof PAIR_KEYS)[number];

interface MixtureData<T> {
  readonly feed: T[];
  readonly temperature?: T;
  readonly pressure?: T;
  readonly pairs: Partial<Record<PairKey, T | (T | number)[][]>>;
}

/**
 * The mixture with each number that can be a parameter passed through `visit`: `feed[i]`, `temperature` and `pressure`
 * where they have an effect, and each interaction as the file gives it, such as `tau[i,j]`.
 */
function mapData<T>(mixture: Mixture, visit: (name: string, value: number) => T): MixtureData<T> {
  const feed = mixture.feed.map((moles, i) => visit(`feed[${i}]`, moles));
  const temperature = temperatureDependentKey(mixture) ? visit('temperature', mixture.temperature ?? NaN) : undefined;
  const pressure = mixture.vapor ? visit('pressure', mixture.pressure ?? NaN) : undefined;
  const pairs: MixtureData<T>['pairs'] = {};
  for (const key of PAIR_KEYS) {
    const given = (mixture.liquid as Partial<Record<PairKey, number | PairMatrix>>)[key];
    if (typeof given === 'number') pairs[key] = visit(key, given);
    else if (given)
      pairs[key] = given.map((row, i) => row.map((v, j) => (i === j ? v : visit(`${key}[${i},${j}]`, v))));
  }
  return { feed, temperature, pressure, pairs };
}

/** The numbers that can be parameters, by name. */
export function mixtureData(mixture: Mixture): Map<string, number> {
  const data = new Map<string, number>();
  mapData(mixture, (name, value) => data.set(name, value));
  return data;
}

/** A copy with some of those numbers changed. */
export function withData(mixture: Mixture, values: ByName): Mixture {
  const data = mapData(mixture, (name, value) => (Object.hasOwn(values, name) ? values[name] : value));
  const { feed, temperature = mixture.temperature, pressure = mixture.pressure, pairs } = data;
  return { ...mixture, feed, temperature, pressure, liquid: { ...mixture.liquid, ...pairs } as Mixture['liquid'] };
}

/** `liquid1`, `liquid2` and so on, and `vapor`. */
export function phaseNames(phases: readonly PhaseMoles[]): string[] {
  return phases.map(({ kind }, k) => (kind === 'vapor' ? kind : `${kind}${k + 1}`));
}

/** The moles of the phases, as `phase.component`. */
export function molesByName({ components }: Mixture, phases: readonly PhaseMoles[]): ByName {
  const names = phaseNames(phases);
  return Object.fromEntries(
    phases.flatMap(({ moles }, k) => moles.map((amount, i) => [`${names[k]}.${components[i]}`.normalize(), amount])),
  );
}

/** The variables are those of `molesByName`. The expressions are each phase's amount and `phase.x[component]`. */
export function equilibriumModel(mixture: Mixture, phases: readonly PhaseMoles[]): Model {
  const { components, liquid, elements } = mixture;
  const model = new Model(mixture.name ?? 'mixture');
  const data = mapData<Operand>(mixture, (name, value) => model.parameter(name, value));
  const names = phaseNames(phases);
  const moles = phases.map((phase, k) =>
    components.map((name, i) => model.variable(`${names[k]}.${name}`, phase.moles[i] > 0 ? {} : { fixed: 0 })),
  );
  moles.forEach((amounts, k) => {
    const total = model.expression(names[k], sum(amounts));
    amounts.forEach((amount, i) => model.expression(`${names[k]}.x[${components[i]}]`, div(amount, total)));
  });

  const totals = components.map((_, i) => sum(moles.map((amounts) => amounts[i])));
  const conserved = elements ? Object.keys(elements) : components;
  balanceMatrix(mixture).forEach((row, r) => model.constraint(conserved[r], eq(dot(row, totals), dot(row, data.feed))));

  const formation = liquid.formation ?? components.map(() => 0);
  const parameters = liquidOf(mixture, data.pairs, data.temperature ?? Infinity);
  const energies = phases.map(({ kind }, k) =>
    kind === 'liquid'
      ? liquidEnergy(parameters, formation, moles[k])
      : idealEnergy(vaporFormation(mixture, formation, data), moles[k]),
  );
  model.minimize(sum(energies));
  return model;
}

function liquidOf(
  { liquid, components }: Mixture,
  pairs: MixtureData<Operand>['pairs'],
  temperature: Operand,
): LiquidParameters<Operand> {
  if (liquid.model === 'ideal') return liquid;
  const table = (entryOf: (i: number, j: number) => Operand): Table =>
    components.map((_, i) => components.map((_, j) => entryOf(i, j)));
  const entry = (key: PairKey, i: number, j: number): Operand => {
    const given = pairs[key] ?? 0;
    return Array.isArray(given) ? given[i][j] : given;
  };
  const perEnergy = (liquid.model === 'nrtl' ? 1 : -1) / GAS_CONSTANT[liquid.energyUnit ?? 'K'];
  const interaction = (i: number, j: number): Operand =>
    add(entry('a', i, j), div(add(entry('b', i, j), scale(perEnergy, entry('energy', i, j))), temperature));
  const tau = table((i, j) => {
    if (liquid.tau) return entry('tau', i, j);
    return liquid.model === 'nrtl' ? interaction(i, j) : exp(interaction(i, j));
  });
  if (liquid.model === 'uniquac')
    return { model: 'uniquac', r: liquid.r, q: liquid.q, qPrime: liquid.qPrime ?? liquid.q, tau };
  return {
    model: 'nrtl',
    tau,
    G: table((i, j) => (liquid.G ? entry('G', i, j) : nrtlWeight(entry('alpha', i, j), tau[i][j]))),
  };
}

function vaporFormation(
  { vapor }: Mixture,
  ofLiquid: readonly number[],
  { temperature = Infinity, pressure = STANDARD_PRESSURE }: MixtureData<Operand>,
): Operand[] {
  if (!vapor?.antoine)
    return (vapor?.formation ?? []).map((energy) => add(energy, log(div(pressure, STANDARD_PRESSURE))));
  return vapor.antoine.map((constants, i) =>
    sub(add(ofLiquid[i], log(pressure)), logAntoinePressure(constants, temperature)),
  );
}
