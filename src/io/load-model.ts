import { InputError } from '../../ad/errors.js';
import type { Model } from '../../formulations/model/model.js';
import { displayName, readText } from './files.js';
import { modelOfDocument } from './model-file/read.js';
import { SourceDocument } from './yaml/document.js';

/** A YAML or JSON file. `-` is standard input. */
export async function loadDocument(path: string): Promise<SourceDocument> {
  return new SourceDocument(await readText(path), displayName(path));
}

export type Input =
  { readonly kind: 'model'; readonly model: Model } | { readonly kind: 'mixture'; readonly document: SourceDocument };

/** For commands that take a model or a mixture. The file is read once, so it may be standard input. */
export async function loadInput(path: string): Promise<Input> {
  if (/\.[cm]?[jt]s$/i.test(path))
    return { kind: 'model', model: await (await import('./model-module.js')).importModel(path) };
  if (/\.nl$/i.test(path)) return { kind: 'model', model: await (await import('./nl/load.js')).loadNlFile(path) };
  const document = await loadDocument(path);
  if (document.has('components') || document.has('liquid')) return { kind: 'mixture', document };
  return { kind: 'model', model: modelOfDocument(document) };
}

/** Reads a model file, an AMPL `.nl` file, or a module. A module is a program, and is run. */
export async function loadModel(path: string): Promise<Model> {
  const input = await loadInput(path);
  if (input.kind === 'model') return input.model;
  throw new InputError('this is a mixture, not a model', 'Use "symopt certify"', { file: displayName(path) });
}
