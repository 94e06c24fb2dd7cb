export {
  equilibriumSensitivity,
  type EquilibriumSensitivityOptions,
  type EquilibriumSensitivityResult,
} from '../analysis/sensitivity/equilibrium.js';
export type { Prediction, SensitivityOptions, SensitivityResult } from '../analysis/sensitivity/result.js';
export { sensitivity } from '../analysis/sensitivity/sensitivity.js';
