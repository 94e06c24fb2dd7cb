import { readFile } from 'node:fs/promises';
import { parse } from 'node:path';
import type { Model } from '../../../formulations/model/model.js';
import { readNl } from './read.js';

/** Reads a .nl file, with the names in the .row and .col files beside it if they exist. */
export async function loadNlFile(path: string): Promise<Model> {
  const [row, col] = await Promise.all(
    ['row', 'col'].map((kind) => readFile(path.replace(/(\.nl)?$/i, `.${kind}`), 'utf8').catch(() => undefined)),
  );
  return readNl(await readFile(path), { file: path, name: parse(path).name, row, col });
}
