export { analyzeStructure } from '../analysis/structure/analyze.js';
export type { StructureResult } from '../analysis/structure/result.js';
