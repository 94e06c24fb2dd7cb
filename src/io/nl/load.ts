import { existsSync } from 'node:fs';
import { parse } from 'node:path';
import type { Model } from '../../../formulations/model/model.js';
import { readBytes, readText } from '../files.js';
import { besideNl } from './names.js';
import { type NlOptions, type NlProblem, readNlProblem } from './read.js';

/** Programs write .nl files, so they may be far larger than a typed model. */
const LARGEST_NL_FILE = 500 * 2 ** 20;

export async function loadNlProblem(path: string, options: NlOptions = {}): Promise<NlProblem> {
  return readNlProblem(await readBytes(path, LARGEST_NL_FILE), { file: path, name: parse(path).name, ...options });
}

/** Reads a .nl file, with the names in the .row and .col files beside it if they exist. */
export async function loadNlFile(path: string): Promise<Model> {
  const paths = [besideNl(path, 'row'), besideNl(path, 'col')];
  const [row, col] = await Promise.all(paths.map((each) => (existsSync(each) ? readText(each) : undefined)));
  return (await loadNlProblem(path, { row, col })).model;
}
