import { InputError, suggest } from '../../ad/errors.js';
import { temperatureDependentKey, type Mixture } from './mixture.js';

/** A copy with other conditions. The names are `temperature`, `pressure`, and `feed[0]`, `feed[1]` and so on. */
export function withSettings(mixture: Mixture, settings: ReadonlyMap<string, number>): Mixture {
  const feedNames = mixture.feed.map((_, i) => `feed[${i}]`);
  const names = ['temperature', 'pressure', ...feedNames];
  let changed = mixture;
  for (const [name, value] of settings) {
    if (!names.includes(name)) throw new InputError(`a mixture has no setting "${name}"`, suggest(name, names));
    const i = feedNames.indexOf(name);
    if (i >= 0 && !(value >= 0)) throw new InputError(`${name} is set to ${value}`, 'Give zero or more');
    changed = i < 0 ? { ...changed, [name]: value } : { ...changed, feed: changed.feed.with(i, value) };
  }
  return changed;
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
