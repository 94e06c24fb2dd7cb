export { bigM } from '../../formulations/disjunctive/big-m.js';
export { hull } from '../../formulations/disjunctive/hull.js';
