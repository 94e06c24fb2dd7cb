/** The library with the parts that need Node: reading files. */
export * from './index.js';
export { loadModel, type LoadOptions } from './io/load-model.js';
export { loadMixture, type LoadMixtureOptions } from './io/load-mixture.js';
