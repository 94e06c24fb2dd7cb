import { InputError } from '../../ad/errors.js';
import { displayName, readText } from './files.js';
import { SourceDocument } from './yaml/document.js';

export const MODULE_PATH = /\.[cm]?[jt]s$/i;
export const NL_PATH = /\.nl$/i;

/** A YAML or JSON file. `-` is standard input. */
export async function loadDocument(path: string): Promise<SourceDocument> {
  if (MODULE_PATH.test(path) || NL_PATH.test(path))
    throw new InputError('this is a model, not a YAML or JSON file', 'Use "symopt solve"', { file: path });
  return new SourceDocument(await readText(path), displayName(path));
}
