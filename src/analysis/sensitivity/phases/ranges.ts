/**
 * How far a setting can move before a phase vanishes, to first order. The true solution is not followed as a model's
 * is: with its phases held, it soon leads through states that are not stable.
 */
import type { Parameter } from '../../../../formulations/model/types.js';
import type { Mixture } from '../../../../formulations/thermo/mixture.js';
import type { ByName, ParameterLimit, ParameterRange } from '../result.js';

/** `amounts` has those of the phases, and `rates` their derivatives by the setting. */
export function settingRange(mixture: Mixture, setting: Parameter, amounts: ByName, rates: ByName): ParameterRange {
  const ends = Object.entries(amounts)
    .map(([name, amount]) => ({ name, move: -amount / rates[name] }))
    .filter(({ move }) => Number.isFinite(move))
    .sort((a, b) => Math.abs(a.move) - Math.abs(b.move));
  const [lower, upper] = [-1, 1].map((direction) => {
    const end = ends.find(({ move }) => Math.sign(move) === direction);
    return end ? boundaryAt(setting.value + end.move, end.name) : null;
  });
  const isCut = lower && lower.value < 0 && !mayBeNegative(mixture, setting.name);
  return { lower: isCut ? boundaryAt(0, setting.name) : lower, upper };
}

function boundaryAt(value: number, name: string): ParameterLimit {
  return { value, name, event: 'boundary', isExact: false };
}

function mayBeNegative({ liquid }: Mixture, setting: string): boolean {
  const [key] = setting.split('[');
  return key === 'tau' ? liquid.model === 'nrtl' : ['alpha', 'a', 'b', 'energy'].includes(key);
}
