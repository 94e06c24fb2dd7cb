import { resolve } from 'node:path';
import { InputError, SymoptError, type Origin } from '../../ad/errors.js';
import { Model } from '../../formulations/model/model.js';
import { readBytes } from './files.js';
import { loadMixture } from './load-mixture.js';

/** Where in the module an error arose, as far as its stack tells. */
function originIn(file: string, error: Error): Origin {
  const [, place = ''] = `${error.message}\n${error.stack}`.split(`${resolve(file)}:`);
  return { file, line: Number.parseInt(place) || undefined };
}

/** Runs a `.ts` or `.js` module whose default export is a model, or a function that returns one. */
export async function importModel(file: string, loadModel: (path: string) => Promise<Model>): Promise<Model> {
  await readBytes(file);
  const [{ createJiti }, library] = await Promise.all([import('jiti'), import('../index.js')]);
  // The module gets this very copy of the library, wherever it lies and whether or not symopt is installed there.
  const jiti = createJiti(import.meta.url, {
    virtualModules: { symopt: library, 'symopt/node': { ...library, loadModel, loadMixture } },
    fsCache: false,
    moduleCache: false,
    tryNative: false,
  });
  let exported: unknown;
  try {
    exported = await jiti.import(resolve(file), { default: true });
    if (typeof exported === 'function') exported = await (exported as () => unknown)();
  } catch (thrown) {
    const error = thrown instanceof Error ? thrown : new Error(String(thrown));
    if (error instanceof SymoptError)
      throw new InputError(error.reason, error.remedy, error.origin ?? originIn(file, error));
    throw new InputError(
      `the module failed (${error.message.split('\n')[0].trim()})`,
      'Correct it',
      originIn(file, error),
    );
  }
  if (exported instanceof Model) return exported;
  throw new InputError('the default export is not a model', 'End the module with "export default model"', { file });
}
