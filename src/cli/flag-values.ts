/** Reading the values of flags. Each reader that takes `earlier` is for a flag that may be repeated. */
import { InvalidArgumentError } from 'commander';
import { parseNumber } from '../io/numbers.js';

export function numberFlag(text: string): number {
  const value = parseNumber(text);
  if (value === undefined) throw new InvalidArgumentError('Give a finite number, with a point for decimals.');
  return value;
}

export function countFlag(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}

/** `a,b`. A comma inside brackets belongs to a name such as tau[0,1]. */
export function listFlag(text: string, earlier: readonly string[] = []): string[] {
  const items = text.normalize().split(/,(?![^[]*\])/);
  return [...earlier, ...items.map((item) => item.trim().replace(/\[[\d, ]*\]/, (index) => index.replaceAll(' ', '')))];
}

/** `p=1,q=2` */
export function assignmentsFlag(text: string, earlier: ReadonlyMap<string, number> = new Map()): Map<string, number> {
  const assignments = new Map(earlier);
  for (const item of listFlag(text)) {
    const [name, value, ...rest] = item.split('=').map((part) => part.trim());
    if (!name || value === undefined || rest.length > 0)
      throw new InvalidArgumentError('Write NAME=NUMBER, with a point for decimals.');
    if (assignments.has(name)) throw new InvalidArgumentError(`It gives ${name} twice.`);
    assignments.set(name, numberFlag(value));
  }
  return assignments;
}
