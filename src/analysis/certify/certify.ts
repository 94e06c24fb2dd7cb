import { InputError, suggest } from '../../../ad/errors.js';
import type { Mixture } from '../../../formulations/thermo/mixture.js';
import { checkMixture } from '../../../formulations/thermo/mixture-checks.js';
import { Budget } from '../../solvers/budget.js';
import { minimizeGibbs } from '../../solvers/global/tangent-plane/minimize.js';
import { Run } from '../../solvers/global/tangent-plane/run.js';
import type { solveByPaperMethod } from './paper-methods.js';
import { CERTIFY_METHODS, describePhases, type CertifyOptions, type CertifyResult } from './result.js';

/** Finds the phases of least Gibbs energy, and proves that no state has less. */
export async function certify(mixture: Mixture, options: CertifyOptions = {}): Promise<CertifyResult> {
  checkMixture(mixture);
  const { method = 'tangent-plane' } = options;
  if (!CERTIFY_METHODS.includes(method)) {
    throw new InputError(`there is no method "${method}"`, suggest(String(method), CERTIFY_METHODS));
  }
  const budget = new Budget(options);
  const run = new Run(options, budget);
  if (method !== 'tangent-plane') return byPaperMethod(mixture, method, options, budget);

  const result = await byTangentPlane(structuredClone(mixture), run, budget);
  const liquids = result.phases.filter(({ kind }) => kind === 'liquid').length;
  const isOverCap = liquids > (mixture.phases?.liquid ?? Infinity);
  return isOverCap ? byPaperMethod(mixture, undefined, options, budget) : result;
}

/** Loaded when needed, since these methods bring the expression graph and the other solvers with them. */
const byPaperMethod: typeof solveByPaperMethod = async (...problem) =>
  (await import('./paper-methods.js')).solveByPaperMethod(...problem);

/** A bound for any number of liquids also holds under a cap, so the cap is left out of the search. */
async function byTangentPlane(mixture: Mixture, run: Run, budget: Budget): Promise<CertifyResult> {
  const uncapped = mixture.phases?.liquid ? { ...mixture, phases: undefined } : mixture;
  const { objective, bound, phases, chemicalPotentials, certificate } = await minimizeGibbs(uncapped, run);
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
