import { checkChoice, checkOptionKeys } from '../../../ad/option-checks.js';
import { liquidCount, type Mixture } from '../../../formulations/thermo/mixture.js';
import { checkMixture } from '../../../formulations/thermo/mixture-checks.js';
import { Budget, RUN_OPTION_KEYS } from '../../solvers/budget.js';
import { minimizeGibbs } from '../../solvers/global/tangent-plane/minimize.js';
import { Run, SEARCH_LIMIT_KEYS } from '../../solvers/global/tangent-plane/run.js';
import { checkLinearBackend } from '../../solvers/linear/program.js';
import type { solveByPaperMethod } from './paper-methods.js';
import { CERTIFY_METHODS, describePhases, type CertifyOptions, type CertifyResult } from './result.js';

/** Finds the phases of least Gibbs energy, and proves that no state has less. */
export async function certify(given: Mixture, options: CertifyOptions = {}): Promise<CertifyResult> {
  checkMixture(given);
  checkOptionKeys(options, ['method', 'lp', ...SEARCH_LIMIT_KEYS, ...RUN_OPTION_KEYS]);
  const { method = 'tangent-plane', lp } = options;
  checkChoice('method', method, CERTIFY_METHODS);
  checkLinearBackend(lp);
  const mixture = structuredClone(given);
  const budget = new Budget(options);
  const run = new Run(options, budget);
  if (method !== 'tangent-plane') return byPaperMethod(mixture, method, options, budget);

  const result = await byTangentPlane(mixture, run, budget);
  const isOverCap = liquidCount(result.phases) > (mixture.phases?.liquid ?? Infinity);
  return isOverCap ? byPaperMethod(mixture, undefined, options, budget) : result;
}

/** Loaded when needed, since these methods bring the expression graph and the other solvers with them. */
const byPaperMethod: typeof solveByPaperMethod = async (...problem) =>
  (await import('./paper-methods.js')).solveByPaperMethod(...problem);

async function byTangentPlane(mixture: Mixture, run: Run, budget: Budget): Promise<CertifyResult> {
  const { objective, bound, phases, chemicalPotentials, certificate } = await minimizeGibbs(mixture, run);
  return {
    status: certificate ? 'certified' : 'limit',
    method: 'tangent-plane',
    objective,
    bound,
    phases: describePhases(phases),
    chemicalPotentials,
    nodes: run.cells,
    seconds: budget.seconds,
    history: run.history,
    ...(certificate ? { certificate: { ...certificate, mixture } } : { reason: run.shortfall }),
  };
}
