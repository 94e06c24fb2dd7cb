/** The library with the parts that need Node: reading files. */
export * from './index.js';
export { loadModel } from './io/load-model.js';
export * from './api/gibbs.node.js';
