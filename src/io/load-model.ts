import { InputError } from '../../ad/errors.js';
import type { Model } from '../../formulations/model/model.js';
import type { ProcessForm } from '../../formulations/process/cases.js';
import { displayName, readText } from './files.js';
import { modelOfDocument } from './model-file/read.js';
import { SourceDocument } from './yaml/document.js';

/** A YAML or JSON file. `-` is standard input. `text` is its content, if that has been read already. */
export async function loadDocument(path: string, text?: string): Promise<SourceDocument> {
  return new SourceDocument(text ?? (await readText(path)), displayName(path));
}

export type Input =
  { readonly kind: 'model'; readonly model: Model } | { readonly kind: 'mixture'; readonly document: SourceDocument };

export interface LoadOptions {
  /** For a flash or a column: `disjunctive`, the default, or `pseudo-pressure`. */
  readonly form?: ProcessForm;
  /** For a flash or a column: new values of its parameters, from which it also makes its start. */
  readonly set?: ReadonlyMap<string, number>;
}

function isProcess(document: SourceDocument): boolean {
  return document.has('flash') || document.has('column') || (document.has('components') && document.has('properties'));
}

function asWritten(model: Model, { form }: LoadOptions): Input {
  if (form !== undefined) throw new InputError('only a flash or a column has a form', 'Leave out --form');
  return { kind: 'model', model };
}

/** For commands that take a model or a mixture. The file is read once, so it may be standard input. */
export async function loadInput(path: string, options: LoadOptions = {}, text?: string): Promise<Input> {
  if (/\.[cm]?[jt]s$/i.test(path))
    return asWritten(await (await import('./model-module.js')).importModel(path), options);
  if (/\.nl$/i.test(path)) return asWritten(await (await import('./nl/load.js')).loadNlFile(path), options);
  const document = await loadDocument(path, text);
  if (isProcess(document)) {
    const { processModelOf } = await import('./process-file.js');
    return { kind: 'model', model: processModelOf(document, options.form, Object.fromEntries(options.set ?? [])) };
  }
  if (document.has('components') || document.has('liquid')) return { kind: 'mixture', document };
  return asWritten(modelOfDocument(document), options);
}

/** Reads a model, flash or column file, an AMPL `.nl` file, or a module. A module is a program, and is run. */
export async function loadModel(path: string, options?: LoadOptions): Promise<Model> {
  const input = await loadInput(path, options);
  if (input.kind === 'model') return input.model;
  throw new InputError('this is a mixture, not a model', 'Use "symopt certify"', { file: displayName(path) });
}
