export type { FormulationName, FormulationOptions, Reformulation } from '../../formulations/formulation.js';
export type { ModelBuilder, TermOptions, VariableOptions } from '../../formulations/model/builder.js';
export {
  and,
  atleast,
  atmost,
  exactly,
  iff,
  implies,
  not,
  or,
  xor,
  type Proposition,
} from '../../formulations/model/logic.js';
export { Model } from '../../formulations/model/model.js';
export { compare, type CompareOptions, type CompareRow, type Comparison } from '../analysis/compare.js';
export type { RouteResult } from '../analysis/result.js';
export { solve, type SolveOptions, type SolveResult } from '../analysis/solve.js';
export { parseModel } from '../io/model-file/read.js';
export type { Progress, RunOptions } from '../solvers/budget.js';
export type { Status } from '../solvers/status.js';
