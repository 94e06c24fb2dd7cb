import { InputError } from '../../ad/errors.js';
import { checkOptionKeys, checkTable } from '../../ad/option-checks.js';
import { setValue } from '../../formulations/model/changes.js';
import type { Model } from '../../formulations/model/model.js';
import type { ProcessForm } from '../../formulations/process/cases.js';
import { kindOf } from './file-kind.js';
import { displayName, readText } from './files.js';
import { MODULE_PATH, NL_PATH } from './load-document.js';
import { modelOfDocument } from './model-file/read.js';
import { SourceDocument } from './yaml/document.js';

export interface LoadOptions {
  /** For a flash or a column: `disjunctive`, the default, or `pseudo-pressure`. */
  readonly form?: ProcessForm;
  /** New values of parameters and fixed variables. A flash or a column also makes its start from them. */
  readonly set?: Readonly<Record<string, number>>;
}

/** As the command line holds them. `set` goes only into a flash or a column, for its start; the caller applies it. */
interface InputOptions extends Pick<LoadOptions, 'form'> {
  readonly set?: ReadonlyMap<string, number>;
}

export type Input =
  { readonly kind: 'model'; readonly model: Model } | { readonly kind: 'mixture'; readonly document: SourceDocument };

const NL_FIRST_LINE = /^g\d[-+\d.e \t]*(#.*)?\n/;

function asWritten(model: Model, { form }: InputOptions): Input {
  if (form !== undefined) throw new InputError('only a flash or a column has a form', 'Leave out --form');
  return { kind: 'model', model };
}

async function inputOfDocument(document: SourceDocument, options: InputOptions): Promise<Input> {
  const kind = kindOf(document);
  if (kind === 'flash' || kind === 'column' || (document.has('components') && document.has('properties'))) {
    const { processModel } = await import('./process-file/model.js');
    const set = Object.fromEntries(options.set ?? []);
    return { kind: 'model', model: processModel(document, { form: options.form, set }) };
  }
  if (kind === 'mixture' || document.has('components')) return { kind: 'mixture', document };
  return asWritten(modelOfDocument(document), options);
}

/** A model of any kind, or a mixture. `given` is the text of standard input, if that has been read already. */
export async function loadInput(path: string, options: InputOptions = {}, given?: string): Promise<Input> {
  if (MODULE_PATH.test(path))
    return asWritten(await (await import('./model-module.js')).importModel(path, loadModel), options);
  if (NL_PATH.test(path)) return asWritten(await (await import('./nl/load.js')).loadNlFile(path), options);
  const [text, file] = [given ?? (await readText(path)), displayName(path)];
  if (!NL_FIRST_LINE.test(text)) return inputOfDocument(new SourceDocument(text, file), options);
  const { readNl } = await import('./nl/read.js');
  return asWritten(readNl(new TextEncoder().encode(text), { file }), options);
}

/** As `loadInput`, for a command that takes no mixture. */
export async function loadModelInput(path: string, options: InputOptions): Promise<Model> {
  const input = await loadInput(path, options);
  if (input.kind === 'model') return input.model;
  throw new InputError('this is a mixture, not a model', 'Use "symopt certify"', { file: displayName(path) });
}

/** Reads a model, flash or column file, an AMPL `.nl` file, or a module. A module is a program, and is run. */
export async function loadModel(path: string, options: LoadOptions = {}): Promise<Model> {
  checkOptionKeys(options, ['form', 'set']);
  checkTable('set', options.set);
  const set = new Map(Object.entries(options.set ?? {}));
  const model = await loadModelInput(path, { form: options.form, set });
  for (const [name, value] of set) setValue(model, name, value);
  return model;
}
