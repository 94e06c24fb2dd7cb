/** The library. It uses none of Node's own modules, so it also runs in a browser. */
export * from './api/conditional.js';
export * from './api/convert.js';
export * from './api/derivatives.js';
export * from './api/disjunctive.js';
export * from './api/expressions.js';
export * from './api/gibbs.js';
export * from './api/global.js';
export * from './api/model.js';
export * from './api/nl.js';
export * from './api/process.js';
export * from './api/sensitivity.js';
export * from './api/structure.js';
export { VERSION } from './version.js';
