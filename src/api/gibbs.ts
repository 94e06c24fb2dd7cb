export { tangentPlaneModel } from '../../formulations/gibbs/tangent-plane.js';
export {
  excessEnergy,
  idealEnergy,
  liquidEnergy,
  liquidParametersAt,
  logActivityCoefficients,
} from '../../formulations/thermo/activity.js';
export type { Liquid, Mixture, PhaseKind, Vapor } from '../../formulations/thermo/mixture.js';
export type { LiquidParameters } from '../../formulations/thermo/mixture-parameters.js';
export { certify } from '../analysis/certify/certify.js';
export type { CertifyOptions, CertifyResult, EquilibriumPhase } from '../analysis/certify/result.js';
export { stability, type StabilityOptions, type StabilityResult } from '../analysis/certify/stability.js';
export type { Certificate } from '../verify/certificate.js';
export { verifyCertificate, type Verdict } from '../verify/verify.js';
export { phaseDiagram, type DiagramOptions } from '../analysis/diagram/diagram.js';
export type { PhaseDiagram } from '../analysis/diagram/types.js';
export { phaseDiagramSvg } from '../report/phase-diagram.js';
export { parseMixture } from '../io/mixture-file.js';
