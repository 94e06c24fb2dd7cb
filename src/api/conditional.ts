export { complementarity } from '../../formulations/disjunctive/complementarity.js';
export type { Lifted } from '../../formulations/disjunctive/complementarity/lifting.js';
export { mcp } from '../../formulations/disjunctive/mcp.js';
