/** The library with the parts that need Node: files and the worker pool. */
export * from './index.js';
export { loadModel } from './io/load-model.js';
export * from './api/gibbs.node.js';
