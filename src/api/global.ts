export { gibbsModel, type GibbsForm, type GibbsModelOptions } from '../../formulations/gibbs/gibbs-model.js';
export { compareMixture, type MixtureCompareOptions, type MixtureRow } from '../analysis/certify/compare-mixture.js';
export {
  solveBiconvex,
  solveSeparableConcave,
  type BiconvexOptions,
  type SeparableConcaveOptions,
} from '../analysis/solve-globally.js';
