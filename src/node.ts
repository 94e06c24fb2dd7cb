/** The library with the parts that need Node: reading files. */
export * from './index.js';
export { loadModel, type LoadOptions } from './io/load-model.js';
export { loadMixture } from './io/mixture-load.js';
