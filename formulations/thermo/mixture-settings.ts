/** The numbers of a mixture that can be set, swept or differentiated by, and their names. */
import { InputError, suggest } from '../../ad/errors.js';
import type { Operand } from '../../ad/graph.js';
import { temperatureDependentKey, type Mixture, type PairMatrix, type Symbolic } from './mixture.js';
import type { KeyPath } from './mixture-checks.js';

const PAIR_KEYS = ['tau', 'G', 'alpha', 'a', 'b', 'energy'] as const;
const CONDITIONS = ['temperature', 'pressure'];

/** `feed[1]` for the key feed.1, and `tau[0,1]` for liquid.tau.0.1. */
export function settingName(path: KeyPath): string {
  const [key, ...indices] = path[0] === 'liquid' ? path.slice(1) : path;
  return indices.length > 0 ? `${key}[${indices.join()}]` : String(key);
}

/**
 * A copy with each setting passed through `visit`: the feed, the temperature and pressure where they have an effect,
 * and the interactions off the diagonal, in the form that the mixture gives them.
 */
export function mapSettings(mixture: Mixture, visit: (name: string, value: number) => Operand): Symbolic<Mixture> {
  const at = (value: number, ...path: KeyPath): Operand => visit(settingName(path), value);
  const { temperature = NaN, pressure = NaN } = mixture;
  const feed = mixture.feed.map((moles, i) => at(moles, 'feed', i));
  const conditions = {
    ...(temperatureDependentKey(mixture) && { temperature: at(temperature, 'temperature') }),
    ...(mixture.vapor && { pressure: at(pressure, 'pressure') }),
  };
  const pairs = PAIR_KEYS.flatMap((key): [string, unknown][] => {
    const given = (mixture.liquid as Partial<Record<typeof key, number | PairMatrix>>)[key];
    if (typeof given !== 'object') return given === undefined ? [] : [[key, at(given, key)]];
    return [[key, given.map((row, i) => row.map((entry, j) => (i === j ? entry : at(entry, key, i, j))))]];
  });
  return { ...mixture, feed, ...conditions, liquid: { ...mixture.liquid, ...Object.fromEntries(pairs) } };
}

/** The settings that have an effect, with their values. */
export function settingsOf(mixture: Mixture): Map<string, number> {
  const settings = new Map<string, number>();
  mapSettings(mixture, (name, value) => {
    settings.set(name, value);
    return value;
  });
  return settings;
}

/** A copy with some settings changed. A temperature or a pressure is taken even where it has no effect. */
export function withSettings(mixture: Mixture, settings: ReadonlyMap<string, number>): Mixture {
  const names = new Set([...CONDITIONS, ...settingsOf(mixture).keys()]);
  const unknown = [...settings.keys()].find((name) => !names.has(name));
  if (unknown !== undefined) throw new InputError(`the mixture has no setting "${unknown}"`, remedyFor(unknown, names));
  const { feed, liquid } = mapSettings(mixture, (name, value) => settings.get(name) ?? value) as Mixture;
  const conditions = [...settings].filter(([name]) => CONDITIONS.includes(name));
  return { ...mixture, feed, liquid, ...Object.fromEntries(conditions) };
}

/** The nearest name to a wrong index is another parameter, so it is not suggested. */
function remedyFor(unknown: string, names: ReadonlySet<string>): string {
  if (!unknown.includes('[')) return suggest(unknown, names);
  const forms = new Set([...names].map((name) => name.replace(/\[\d+\]/, '[i]').replace(/\[\d+,\d+\]/, '[i,j]')));
  return `Choose from ${[...forms].join(', ')}. Components count from 0, and the diagonal of a matrix is fixed`;
}

/** Warnings for settings that do less than they seem to. */
export function settingWarnings(mixture: Mixture, names: Iterable<string>): string[] {
  return [...names].flatMap((name) => {
    if (name === 'pressure' && !mixture.vapor) return 'the pressure changes nothing, since the mixture has no vapor';
    if (name !== 'temperature') return [];
    if (!temperatureDependentKey(mixture)) return 'the temperature changes nothing, since no parameter depends on it';
    return mixture.vapor?.formation || mixture.elements ? 'the formation energies do not follow the temperature' : [];
  });
}
