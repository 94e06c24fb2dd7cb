/** The library. It uses none of Node's own modules, so it also runs in a browser. */
export * from './api/expressions.js';
export * from './api/model.js';
export { VERSION } from './version.js';
export * from './api/gibbs.js';
export * from './api/nl.js';
