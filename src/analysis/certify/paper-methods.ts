/**
 * The two methods of McDonald and Floudas on a mixture. Their bound holds for a fixed number of phases, so the
 * tangent plane method first finds how many form.
 */
import { NotApplicableError } from '../../../ad/errors.js';
import type { GibbsForm } from '../../../formulations/gibbs/gibbs-model.js';
import { liquidCount, type Mixture, type PhaseMoles } from '../../../formulations/thermo/mixture.js';
import type { Budget, Progress } from '../../solvers/budget.js';
import type { SearchOutcome } from '../../solvers/global/boxes/box-search.js';
import { runFalkSoland } from '../../solvers/global/falk-soland/falk-soland.js';
import { runGop } from '../../solvers/global/gop/gop.js';
import { minimizeGibbs, type GibbsMinimum } from '../../solvers/global/tangent-plane/minimize.js';
import { DEFAULT_GAP, Run, type IterationBounds } from '../../solvers/global/tangent-plane/run.js';
import { PhaseModel, type Equilibrium } from './phase-model.js';
import { describePhases, type CertifyOptions, type CertifyResult } from './result.js';

export type PaperMethod = 'gop' | 'falk-soland';

export const FORM_OF: Readonly<Record<PaperMethod, GibbsForm>> = {
  gop: 'biconvex',
  'falk-soland': 'difference-of-convex',
};

/** In G/RT per mole of feed. */
const PAPER_GAP = 1e-4;
/** The search aims a little inside the gap, so that the final polish cannot round the result out of it. */
const SEARCH_SHARE = 0.999;
/** Per mole of feed, states whose G/RT differs by less are the same. */
const SAME_ENERGY = 1e-11;

/** Without a `method`, the one for the mixture's liquid model. */
export async function solveByPaperMethod(
  mixture: Mixture,
  method: PaperMethod | undefined,
  { gap = PAPER_GAP, maxCells, lp }: CertifyOptions,
  budget: Budget,
): Promise<CertifyResult> {
  const chosen = chooseMethod(mixture, method);
  const free = await unrestrictedMinimum(mixture, gap, budget);
  const liquids = liquidsToPostulate(mixture, free.phases);
  const phaseModel = new PhaseModel(mixture, FORM_OF[chosen], liquids);
  phaseModel.breakSymmetry();
  const { model, totalFeed } = phaseModel;

  const inMoles = ({ iteration, objective = Infinity, bound = -Infinity }: Progress): IterationBounds => ({
    iteration,
    objective: objective * totalFeed,
    bound: bound * totalFeed,
  });
  const settings = {
    absoluteGap: SEARCH_SHARE * gap,
    maxSubproblems: maxCells,
    lp,
    localSearch: (point: Float64Array) => phaseModel.descend(point),
  };
  const own = budget.child({ onProgress: (progress) => budget.report(inMoles(progress)) });
  const outcome = await (chosen === 'gop' ? runGop : runFalkSoland)(model, settings, own);
  const found = outcome.x && phaseModel.equilibriumAt(outcome.x);
  if (!found)
    throw new NotApplicableError(`${chosen} found no state of finite energy`, 'Use tangent-plane, without a cap');

  return {
    ...conclude({ mixture, liquids, gap, totalFeed, free }, outcome, found),
    method: chosen,
    nodes: outcome.nodes ?? 0,
    seconds: budget.seconds,
    history: outcome.history.map(inMoles),
  };
}

function chooseMethod({ liquid: { model } }: Mixture, method?: PaperMethod): PaperMethod {
  const own = model === 'nrtl' ? 'gop' : 'falk-soland';
  if (method === undefined || method === own || model === 'ideal') return method ?? own;
  throw new NotApplicableError(
    `${method} needs the ${FORM_OF[method]} form, which the liquid model ${model} does not have`,
    `Use ${own} or tangent-plane`,
  );
}

export function describeLimit(liquids: number): string {
  return `at most ${liquids} ${liquids === 1 ? 'liquid' : 'liquids'}`;
}

/** As in the paper, room for two phases, or for all the liquids that are known to form; but no more than the cap. */
export function liquidsToPostulate({ phases, vapor }: Mixture, known: readonly PhaseMoles[]): number {
  return Math.min(phases?.liquid ?? Infinity, Math.max(liquidCount(known), vapor ? 1 : 2));
}

/** For any number of liquids, unless the mixture allows none. */
export function unrestrictedMinimum(mixture: Mixture, gap: number, budget: Budget): Promise<GibbsMinimum> {
  return minimizeGibbs(mixture, new Run({ gap: Math.min(gap, DEFAULT_GAP) }, budget.child()));
}

/** What was searched, and the minimum without a cap. */
interface SearchScope {
  readonly mixture: Mixture;
  readonly liquids: number;
  readonly gap: number;
  readonly totalFeed: number;
  readonly free: GibbsMinimum;
}

/** What may be claimed for the mixture as the user gave it, with its cap or without one. */
function conclude(
  { mixture, liquids, gap, totalFeed, free }: SearchScope,
  outcome: SearchOutcome,
  found: Equilibrium,
): Omit<CertifyResult, 'method' | 'nodes' | 'seconds' | 'history'> {
  const isAtCap = liquids === mixture.phases?.liquid;
  const searched = (outcome.bound ?? -Infinity) * totalFeed;
  const isCapBinding = liquidCount(free.phases) > liquids;
  // The tangent plane's bound holds for any number of liquids. It stands in where the search has none as good.
  const ownBound = isCapBinding || searched === -Infinity ? Math.max(searched, free.bound) : searched;
  const bound = isAtCap ? ownBound : Math.min(ownBound, free.bound);
  const isClosed = (outcome.status === 'optimal' || isCapBinding) && found.objective - bound <= gap * totalFeed;
  const gain = found.objective - free.objective;
  const isOutdone = isClosed && !isCapBinding && gain > SAME_ENERGY * (totalFeed + Math.abs(found.objective));
  const state = isOutdone ? { ...free, phases: describePhases(free.phases) } : found;

  const shortfall =
    outcome.status === 'limit' ? outcome.reason : 'the bound could not be shown for any number of liquids';
  const scope = describeLimit(liquids);
  const reasons = [
    isClosed ? `within a gap of ${gap} per mole of feed` : `${shortfall}, short of a gap of ${gap} per mole of feed`,
    isAtCap ? `the bound holds only for ${scope}, which is the cap` : `the search was over ${scope}`,
    isCapBinding && `without the cap, ${liquidCount(free.phases)} liquids lower G/RT by ${gain.toPrecision(3)}`,
    !isAtCap && free.certificate && 'tangent-plane proved that no more form',
    isOutdone && `the state is that of tangent-plane, which is ${gain.toPrecision(2)} lower than the search's own`,
  ];
  const { objective, phases, chemicalPotentials } = state;
  return {
    status: isClosed ? 'optimal' : 'limit',
    reason: reasons.filter(Boolean).join('; '),
    objective,
    bound: Math.min(bound, objective),
    phases,
    chemicalPotentials,
  };
}
