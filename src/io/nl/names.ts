/** The names of rows and variables, which a .nl file leaves to the .row and .col files beside it. */
import { InputError } from '../../../ad/errors.js';

type NameFiles = Readonly<Partial<Record<'file' | 'row' | 'col', string>>>;

/** The path of the file with the same stem and another extension. */
export function besideNl(path: string, extension: string): string {
  return path.replace(/(\.nl)?$/i, `.${extension}`);
}

export function numbered(prefix: string, count: number): string[] {
  return Array.from({ length: count }, (_, i) => `${prefix}${i + 1}`);
}

/** One name a line. A list of another length was left over from another model. */
export function readNames(options: NameFiles, kind: 'row' | 'col', lengths: readonly number[]): string[] | undefined {
  const text = options[kind]?.trim().normalize();
  if (!text) return undefined;
  const names = text.split(/\s*[\r\n]\s*/);
  const origin = { file: options.file && besideNl(options.file, kind) };
  const remedy = 'Write it again with the .nl file, or delete it';
  if (!lengths.includes(names.length)) {
    throw new InputError(`the .${kind} file has ${names.length} names, not ${lengths[0]}`, remedy, origin);
  }
  const seen = new Set<string>();
  const repeated = names.find((name) => seen.size === seen.add(name).size);
  if (repeated !== undefined) throw new InputError(`the .${kind} file has "${repeated}" twice`, remedy, origin);
  return names;
}

export function unusedName(wanted: string, taken: { has(name: string): boolean }): string {
  let name = wanted;
  while (taken.has(name)) name += '_';
  return name;
}
